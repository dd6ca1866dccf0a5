/* Made-up /proc and /sys trees, laid out as the kernel's documents describe them. */
#include "datasets/files/cgroup.h"
#include "datasets/files/memory.h"
#include "harness/run/environment.h"
#include "tests/support/sandbox.h"

#include <stdio.h>
#include <sys/stat.h>

#define OTHER_MOUNT "22 1 8:1 / / rw,relatime shared:1 - ext4 /dev/sda1 rw\n"
#define VERSION_2_MOUNT "30 22 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw,nsdelegate\n"
#define VERSION_1_UNLIMITED "9223372036854771712\n"

extern __typeof__(cgroup_read_limits) __real_cgroup_read_limits, __wrap_cgroup_read_limits;

/* The linker sends every caller here, and so to the made-up tree. */
cgroup_limits __wrap_cgroup_read_limits(const char *root)
{
    assert_string_equal(root, "");
    return __real_cgroup_read_limits(".");
}

static void put(const char *folder, const char *name, const char *text)
{
    char path[256];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    for (char *slash = strchr(path, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(path, 0777);
        *slash = '/';
    }
    sandbox_write(path, text, strlen(text));
}

static void describe_process(const char *groups, const char *mounts)
{
    put("proc/self", "cgroup", groups);
    put("proc/self", "mountinfo", mounts);
}

/* On a machine with 64 GB of memory, 8 GB of swap and 48 cores. */
static void assert_usable(double bytes, int cores)
{
    cgroup_limits limits = cgroup_read_limits("");
    assert_near(cgroup_usable_bytes(&limits, 64e9, 8e9), bytes, 0);
    assert_int_equal(cgroup_usable_cores(&limits, 48), cores);
}

TEST(without_groups_or_limits_the_whole_machine_is_usable)
{
    assert_usable(72e9, 48);
    describe_process("0::/user.slice\n", OTHER_MOUNT VERSION_2_MOUNT);
    put("sys/fs/cgroup/user.slice", "memory.max", "max\n");
    put("sys/fs/cgroup/user.slice", "cpu.max", "max 100000\n");
    assert_usable(72e9, 48);
    put("sys/fs/cgroup/user.slice", "memory.max", "100000000000\n");
    put("sys/fs/cgroup/user.slice", "cpu.max", "6400000 100000\n");
    assert_usable(72e9, 48);
}

TEST(version_2_takes_each_lowest_limit_above_the_process)
{
    describe_process("0::/a.slice/b:c.scope/task\n", OTHER_MOUNT VERSION_2_MOUNT);
    put("sys/fs/cgroup/a.slice", "memory.max", "2000000000\n");
    put("sys/fs/cgroup/a.slice", "cpu.max", "800000 100000\n");
    put("sys/fs/cgroup/a.slice/b:c.scope", "memory.max", "3000000000\n");
    put("sys/fs/cgroup/a.slice/b:c.scope", "cpu.max", "125000 50000\n");
    put("sys/fs/cgroup/a.slice/b:c.scope/task", "memory.max", "max\n");
    put("sys/fs/cgroup/a.slice/sibling", "memory.max", "4096\n");
    put("sys/fs", "memory.max", "4096\n");
    assert_usable(10e9, 3);
    put("sys/fs/cgroup/a.slice/b:c.scope/task", "memory.swap.max", "0\n");
    put("sys/fs/cgroup/a.slice/b:c.scope/task", "cpu.max", "1000 100000\n");
    assert_usable(2e9, 1);
}

TEST(a_container_sees_its_group_as_the_top)
{
    describe_process("0::/\n", VERSION_2_MOUNT);
    put("sys/fs/cgroup", "memory.max", "1000000000\n");
    put("sys/fs/cgroup", "cpu.max", "200000 100000\n");
    assert_usable(9e9, 2);
    describe_process("0::/../elsewhere\n", VERSION_2_MOUNT);
    assert_usable(72e9, 48);
}

TEST(version_1_has_a_group_for_each_controller)
{
    describe_process("5:cpuset:/other\n4:memory:/slurm/job_7/step_0\n3:cpu,cpuacct:/jobs/7\n0::/\n",
                     "31 22 0:27 / /cg/cpuset rw - cgroup cgroup rw,cpuset\n"
                     "32 22 0:28 / /cg/memory rw - cgroup cgroup rw,memory\n"
                     "33 22 0:29 / /cg/cpu,cpuacct rw - cgroup cgroup rw,cpu,cpuacct\n"
                     "34 22 0:30 / /cg/unified rw - cgroup2 cgroup2 rw\n");
    put("cg/memory", "memory.limit_in_bytes", VERSION_1_UNLIMITED);
    put("cg/memory/slurm/job_7", "memory.limit_in_bytes", "4000000000\n");
    put("cg/memory/slurm/job_7/step_0", "memory.limit_in_bytes", VERSION_1_UNLIMITED);
    put("cg/memory/jobs/7", "memory.limit_in_bytes", "4096\n");
    put("cg/cpu,cpuacct/jobs", "cpu.cfs_quota_us", "400000\n");
    put("cg/cpu,cpuacct/jobs", "cpu.cfs_period_us", "100000\n");
    put("cg/cpu,cpuacct/jobs/7", "cpu.cfs_quota_us", "-1\n");
    put("cg/cpu,cpuacct/jobs/7", "cpu.cfs_period_us", "100000\n");
    put("cg/cpu,cpuacct/other", "cpu.cfs_quota_us", "100000\n");
    put("cg/cpu,cpuacct/other", "cpu.cfs_period_us", "100000\n");
    assert_usable(12e9, 4);
    put("cg/memory/slurm/job_7", "memory.memsw.limit_in_bytes", "5000000000\n");
    assert_usable(5e9, 4);
    put("cg/memory/slurm/job_7", "memory.use_hierarchy", "0\n");
    assert_usable(72e9, 4);
}

TEST(a_mount_may_start_below_the_top_and_have_escapes)
{
    const char *mounts = "32 22 0:28 /pod\\134x2d1 /my\\040groups ro - cgroup cgroup rw,memory\n";
    describe_process("4:memory:/pod\\x2d1/inner\n", mounts);
    put("my groups/inner", "memory.limit_in_bytes", "3000000000\n");
    assert_usable(11e9, 48);
    put("my groups/inner", "memory.stat",
        "cache 12\nhierarchical_memory_limit 2000000000\nrss 7\n");
    assert_usable(10e9, 48);
    put("my groups", "memory.limit_in_bytes", "4096\n");
    describe_process("4:memory:/pod\\x2d12\n", mounts);
    assert_usable(72e9, 48);
}

TEST(damaged_files_limit_nothing)
{
    describe_process("\n0\n0:\n0::/a\n",
                     "\n - cgroup2\n1 2 - cgroup2 a b\n1 2 3 / /x rw - cgroup\n" VERSION_2_MOUNT);
    put("sys/fs/cgroup/a", "memory.max", "");
    put("sys/fs/cgroup/a", "memory.swap.max", "1x\n");
    put("sys/fs/cgroup/a", "cpu.max", "100000\n");
    put("sys/fs/cgroup", "cpu.max", "100000 0\n");
    assert_usable(72e9, 48);
}

TEST(the_command_keeps_to_the_limits)
{
    describe_process("0::/job/step\n", VERSION_2_MOUNT);
    put("sys/fs/cgroup/job", "memory.max", "50000000\n");
    put("sys/fs/cgroup/job", "memory.swap.max", "0\n");
    put("sys/fs/cgroup/job", "cpu.max", "50000 100000\n");
    warp_message message;
    assert_int_equal(memory_check(49e6, &message), WARP_OK);
    assert_int_not_equal(memory_check(51e6, &message), WARP_OK);
    assert_non_null(strstr(message.text, "50 MB"));
    assert_int_equal(environment_cores(), 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        sandboxed_test(without_groups_or_limits_the_whole_machine_is_usable),
        sandboxed_test(version_2_takes_each_lowest_limit_above_the_process),
        sandboxed_test(a_container_sees_its_group_as_the_top),
        sandboxed_test(version_1_has_a_group_for_each_controller),
        sandboxed_test(a_mount_may_start_below_the_top_and_have_escapes),
        sandboxed_test(damaged_files_limit_nothing),
        sandboxed_test(the_command_keeps_to_the_limits)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
