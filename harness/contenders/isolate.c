#include "harness/contenders/isolate.h"

#include "harness/support/memory.h"
#include "metrics/timing.h"

#include <errno.h>
#include <math.h>
#include <poll.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

outcome outcome_named(const char *status, const char *format, ...)
{
    outcome result = {0};
    snprintf(result.status, sizeof result.status, "%s", status);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(result.note.text, sizeof result.note.text, format, arguments);
    va_end(arguments);
    return result;
}

outcome outcome_of(warp_status status, const warp_message *message)
{
    static const char *const names[] = {"ok",        "invalid",   "unsupported",
                                        "too-large", "no-memory", "failed"};
    const char *name = names[(unsigned)status <= WARP_FAILED ? status : WARP_FAILED];
    return outcome_named(name, "%.*s", (int)sizeof message->text - 1, message ? message->text : "");
}

bool outcome_is_ok(const outcome *result)
{
    return strcmp(result->status, "ok") == 0;
}

bool status_is_fault(const char *status)
{
    return strcmp(status, "ok") != 0 && strstr(status, "unsupported") != status;
}

pid_t isolate_fork(void)
{
    fflush(NULL);
    pid_t parent = getpid(), child = fork();
    if (child != 0)
        return child;
#ifdef __linux__
    prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
    if (getppid() != parent)
        _exit(1);
    return 0;
}

static bool send_all(int channel, const void *bytes, size_t size)
{
    for (size_t sent = 0; sent < size;) {
        ssize_t count = send(channel, (const char *)bytes + sent, size - sent, MSG_NOSIGNAL);
        if (count < 0 && errno != EINTR)
            return false;
        sent += count > 0 ? (size_t)count : 0;
    }
    return true;
}

typedef enum arrival { ARRIVED, CLOSED, LATE } arrival;

static arrival receive_all(int channel, void *bytes, size_t size, double deadline_ms)
{
    for (size_t received = 0; received < size;) {
        struct pollfd waiting = {.fd = channel, .events = POLLIN};
        double left = deadline_ms - timing_wall_ms();
        int ready = poll(&waiting, 1, (int)ceil(fmin(fmax(left, 0), 60000)));
        if (ready == 0 && left <= 0)
            return LATE;
        if (ready <= 0)
            continue;
        ssize_t count = recv(channel, (char *)bytes + received, size - received, 0);
        if (count == 0 || (count < 0 && errno != EINTR))
            return CLOSED;
        received += count > 0 ? (size_t)count : 0;
    }
    return ARRIVED;
}

static _Noreturn void serve(int channel, isolated_work *work, void *context, size_t answer_size)
{
    /* A crash must end the child at once, whatever handlers it inherited, and leave no core. */
    static const int faults[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL};
#ifndef __SANITIZE_ADDRESS__
    for (size_t i = 0; i < sizeof faults / sizeof *faults; i++)
        signal(faults[i], SIG_DFL);
#endif
    (void)faults;
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    dup2(STDERR_FILENO, STDOUT_FILENO);

    void *answer = must_allocate_zeroed(answer_size, 1);
    for (char go; receive_all(channel, &go, 1, INFINITY) == ARRIVED;) {
        outcome result = work(context, answer);
        if (!send_all(channel, &result, sizeof result) || !send_all(channel, answer, answer_size))
            break;
    }
    _exit(0);
}

outcome isolate_start(isolated *worker, isolated_work *work, void *context, size_t answer_size)
{
    *worker = (isolated){.answer_size = answer_size};
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        return outcome_named("failed", "cannot start a process: %s", strerror(errno));
    pid_t child = isolate_fork();
    if (child == 0) {
        close(ends[0]);
        serve(ends[1], work, context, answer_size);
    }
    int cause = errno;
    close(ends[1]);
    if (child < 0) {
        close(ends[0]);
        return outcome_named("failed", "cannot start a process: %s", strerror(cause));
    }
    worker->child = child;
    worker->channel = ends[0];
    return outcome_of(WARP_OK, NULL);
}

/* Returns the child's wait status. */
static int end_child(isolated *worker)
{
    int status = 0;
    kill(worker->child, SIGKILL);
    while (waitpid(worker->child, &status, 0) < 0 && errno == EINTR)
        continue;
    close(worker->channel);
    worker->child = 0;
    return status;
}

outcome isolate_call(isolated *worker, void *answer, double timeout_seconds)
{
    if (!worker->child)
        return outcome_named("failed", "its process has gone");
    double deadline = timing_wall_ms() + 1000 * timeout_seconds;
    outcome result;
    arrival got = send_all(worker->channel, "!", 1) ? ARRIVED : CLOSED;
    if (got == ARRIVED)
        got = receive_all(worker->channel, &result, sizeof result, deadline);
    if (got == ARRIVED)
        got = receive_all(worker->channel, answer, worker->answer_size, deadline);
    if (got == ARRIVED)
        return result;

    int status = end_child(worker);
    if (got == LATE)
        return outcome_named("timed-out", "no answer in %g seconds", timeout_seconds);
    if (WIFSIGNALED(status))
        return outcome_named("crashed", "signal %d: %s", WTERMSIG(status),
                             strsignal(WTERMSIG(status)));
    return outcome_named("crashed", "it exited with status %d", WEXITSTATUS(status));
}

void isolate_stop(isolated *worker)
{
    if (worker->child)
        end_child(worker);
}

outcome isolate_run(isolated_work *work, void *context, void *answer, size_t answer_size,
                    double timeout_seconds)
{
    isolated worker;
    outcome result = isolate_start(&worker, work, context, answer_size);
    if (outcome_is_ok(&result))
        result = isolate_call(&worker, answer, timeout_seconds);
    isolate_stop(&worker);
    return result;
}
