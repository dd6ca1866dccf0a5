/* Interrupts each warp at each of its allocations: by refusing it, by a fork, and by exit.
 * Every trial is a process that has built no weights yet, and that must end with no block left.
 * It prints TAP without cmocka, so that it also runs with musl. */
#include "algorithms/core/counts.h"
#include "algorithms/reference/supersample/kernels.h"
#include "tests/algorithms/guest/heap.h"
#include "tests/algorithms/guest/scenes.h"

#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

/* Only a hang comes near this. */
#define TIMEOUT_SECONDS 60

#define require(condition) ((condition) ? (void)0 : fail(#condition, __LINE__))

/* What the undisturbed warp did, in memory that all the processes share. */
static struct {
    warp_status status;
    long requests;
    _Alignas(4) char pixels[SCENE_MAX_BYTES];
} * expected;

static const warp_algorithm *algorithm;
static const scene *current;
static long interrupted_request;
static void (*after_the_library_ends)(void);
static bool in_trial;

static _Noreturn void fail(const char *condition, int line)
{
    fprintf(stderr, "# line %d: %s\n", line, condition);
    _exit(1);
}

/* The lowest priority runs last, and so after the library's own destructor. */
__attribute__((destructor(101))) static void end_trial(void)
{
    if (!in_trial)
        return;
    if (after_the_library_ends)
        after_the_library_ends();
    require(heap_blocks == 0);
    _exit(0);
}

static bool succeeds(pid_t child)
{
    int status;
    require(child > 0 && waitpid(child, &status, 0) == child);
    if (WIFSIGNALED(status))
        fprintf(stderr, "# %s\n", strsignal(WTERMSIG(status)));
    return status == 0;
}

static bool passes(void (*trial)(void))
{
    fflush(stdout);
    pid_t child = fork();
    if (child == 0) {
        alarm(TIMEOUT_SECONDS);
        in_trial = true;
        trial();
        exit(0);
    }
    return succeeds(child);
}

/* Plans, unless there is a plan already, and runs. */
static warp_status draw(warp_plan **plan, void *pixels, warp_message *message)
{
    warp_counts counts = {0};
    warp_counting = current->counts ? &counts : NULL;
    warp_image source = scene_source(current), destination = scene_destination(current, pixels);
    memset(pixels, 0xa5, SCENE_MAX_BYTES);
    warp_status status =
        *plan ? WARP_OK : warp_plan_create(algorithm, &current->request, plan, message);
    if (status == WARP_OK)
        status = warp_run(*plan, &source, &destination, current->threads, message);
    warp_counting = NULL;
    return status;
}

static void record_expected(void)
{
    warp_plan *plan = NULL;
    expected->status = draw(&plan, expected->pixels, NULL);
    expected->requests = heap_requests;
    warp_plan_destroy(plan);
}

/* Draws the expected pixels, or else says that memory ran out. */
static bool draws(warp_plan **plan)
{
    _Alignas(4) char pixels[SCENE_MAX_BYTES];
    warp_message message = {""};
    warp_status status = draw(plan, pixels, &message);
    if (status == WARP_OK)
        require(memcmp(pixels, expected->pixels, sizeof pixels) == 0);
    else
        require(status == WARP_NO_MEMORY && strstr(message.text, "memory"));
    return status == WARP_OK;
}

static void *must_draw(void *plan_so_far)
{
    warp_plan *plan = plan_so_far;
    require(draws(&plan));
    warp_plan_destroy(plan);
    return NULL;
}

static bool grant_the_others(long request)
{
    return request != interrupted_request;
}

static bool grant_the_earlier(long request)
{
    return request < interrupted_request;
}

static void draw_and_recover(bool (*grants)(long))
{
    warp_plan *plan = NULL;
    heap_grants = grants;
    draws(&plan);
    heap_grants = NULL;
    must_draw(plan);
}

static void one_allocation_may_fail(void)
{
    draw_and_recover(grant_the_others);
}

static void memory_may_run_out(void)
{
    draw_and_recover(grant_the_earlier);
}

static pthread_t other_thread;
static sem_t paused, resumed;

static bool grant_after_a_pause(long request)
{
    if (request == interrupted_request) {
        sem_post(&paused);
        sem_wait(&resumed);
    }
    return true;
}

static void pause_another_thread_in_the_warp(void)
{
    sem_init(&paused, 0, 0);
    sem_init(&resumed, 0, 0);
    heap_grants = grant_after_a_pause;
    interrupted_request++; /* the thread itself is the first request */
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, 1 << 20);
    require(pthread_create(&other_thread, &attributes, must_draw, NULL) == 0);
    sem_wait(&paused);
}

static void finish_the_other_thread(void)
{
    sem_post(&resumed);
    pthread_join(other_thread, NULL);
}

/* The parent then overtakes the paused thread, which finds its weights already there. */
static void a_forked_child_may_warp(void)
{
    pause_another_thread_in_the_warp();
    pid_t child = fork();
    if (child == 0) {
        alarm(TIMEOUT_SECONDS / 2);
        must_draw(NULL);
        _exit(0);
    }
    require(succeeds(child));
    must_draw(NULL);
    finish_the_other_thread();
}

static void finish_and_draw_again(void)
{
    finish_the_other_thread();
    must_draw(NULL);
}

static void warps_may_go_on_during_exit(void)
{
    pause_another_thread_in_the_warp();
    after_the_library_ends = finish_and_draw_again;
}

static void *compute_kernels(void *unused)
{
    sem_post(&paused);
    warp_supersample_kernels();
    return unused;
}

/* They allocate nothing, so the fork is merely timed to fall while they are being computed. */
static void a_forked_child_gets_whole_kernels(void)
{
    _Static_assert(sizeof(supersample_kernels) <= SCENE_MAX_BYTES,
                   "they are handed back as pixels");
    sem_init(&paused, 0, 0);
    require(pthread_create(&other_thread, NULL, compute_kernels, NULL) == 0);
    sem_wait(&paused);
    usleep(2000);
    pid_t child = fork();
    if (child == 0) {
        alarm(TIMEOUT_SECONDS / 2);
        memcpy(expected->pixels, warp_supersample_kernels(), sizeof(supersample_kernels));
        _exit(0);
    }
    require(succeeds(child));
    pthread_join(other_thread, NULL);
    const char *own = (const char *)warp_supersample_kernels();
    require(memcmp(expected->pixels, own, sizeof(supersample_kernels)) == 0);
}

typedef struct test {
    const char *name;
    void (*trial)(void);
    size_t scenes; /* at most */
} test;

static bool passes_in_every_scene(const test *chosen, long *trials)
{
    for (size_t i = 0; i < chosen->scenes && (current = scene_at(i)); i++) {
        interrupted_request = 0;
        if (!passes(record_expected))
            return false;
        if (expected->status != WARP_OK && (current->request.variant || current->request.filter))
            continue;
        if (expected->status != WARP_OK)
            return false;
        for (interrupted_request = 1; interrupted_request <= expected->requests;
             interrupted_request++, ++*trials)
            if (!passes(chosen->trial))
                return false;
    }
    return *trials > 0;
}

int main(void)
{
    static const test tests[] = {
        {"one allocation may fail", one_allocation_may_fail, SIZE_MAX},
        {"memory may run out", memory_may_run_out, SCENES_OF_THE_BANK},
        {"a forked child may warp", a_forked_child_may_warp, SCENES_OF_THE_BANK},
        {"warps may go on during exit", warps_may_go_on_during_exit, SCENES_OF_THE_BANK}};
    expected =
        mmap(NULL, sizeof *expected, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    require(expected != MAP_FAILED);
    int number = 1, failures = !passes(a_forked_child_gets_whole_kernels);
    printf("%s 1 - a forked child gets the whole of supersample's kernels\n",
           failures ? "not ok" : "ok");
    warp_supersample_kernels(); /* too slow to repeat in every trial */
    for (size_t i = 0; (algorithm = warp_algorithm_at(i)); i++)
        for (const test *each = tests; each < tests + sizeof tests / sizeof *tests; each++) {
            long trials = 0;
            bool ok = passes_in_every_scene(each, &trials);
            printf("%s %d - %s: %s (%ld trials)\n", ok ? "ok" : "not ok", ++number, algorithm->name,
                   each->name, trials);
            if (!ok && current)
                printf("# %s, at request %ld\n", current->name, interrupted_request);
            failures += !ok;
        }
    printf("1..%d\n", number);
    return failures > 0;
}
