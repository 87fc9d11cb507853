/* Limits of control groups, on mock trees of /proc and /sys. */
#include "support/program.h"

#include "base/control_group.h"

#include <stdio.h>

static void put(const char *path, const char *text)
{
    run_expecting(0, "mkdir -p \"$(dirname '%s')\"", path);
    FILE *file = fopen(path, "w");
    require(file && fprintf(file, "%s\n", text) > 0 && fclose(file) == 0, "cannot write %s", path);
}

static void assert_limits(double bytes, double processors)
{
    const irf_group_limits limits = irf_read_group_limits(".");
    require(limits.bytes == bytes && limits.processors == processors, "%g bytes and %g processors",
            limits.bytes, limits.processors);
}

static void version_2_takes_the_least_on_the_way_up(void **state)
{
    (void)state;
    put("proc/self/cgroup", "0::/batch/job:7/step");
    put("proc/self/mountinfo", "22 1 8:1 / / rw - ext4 /dev/sda1 rw\n"
                               "30 22 0:26 / /groups rw,nosuid shared:4 - cgroup2 cgroup2 rw");
    put("groups/batch/job:7/step/memory.max", "max");
    put("groups/batch/job:7/step/cpu.max", "max 100000");
    put("groups/batch/other/memory.max", "1000");
    assert_limits(INFINITY, INFINITY);
    put("groups/batch/memory.max", "8000000000");
    put("groups/batch/cpu.max", "400000 100000");
    assert_limits(8e9, 4);
    put("groups/batch/job:7/memory.max", "9000000000");
    put("groups/batch/job:7/cpu.max", "75000 50000");
    assert_limits(8e9, 1.5);
    put("groups/batch/job:7/step/memory.high", "500000000");
    assert_limits(5e8, 1.5);
}

static void version_1_has_a_group_for_each_controller(void **state)
{
    (void)state;
    put("proc/self/cgroup", "5:cpuset:/small\n4:memory:/slurm/job\n2:cpu,cpuacct:/user\n0::/");
    put("proc/self/mountinfo", "31 22 0:27 / /g/set rw - cgroup cgroup rw,cpuset\n"
                               "32 22 0:28 / /g/my\\040memory rw - cgroup cgroup rw,memory\n"
                               "33 22 0:29 / /g/cpu,cpuacct rw - cgroup cgroup rw,cpu,cpuacct");
    put("g/my memory/slurm/job/memory.limit_in_bytes", "9223372036854771712");
    put("g/my memory/slurm/memory.limit_in_bytes", "2000000000");
    put("g/my memory/small/memory.limit_in_bytes", "1000");
    put("g/cpu,cpuacct/user/cpu.cfs_quota_us", "-1");
    put("g/cpu,cpuacct/user/cpu.cfs_period_us", "100000");
    put("g/cpu,cpuacct/small/cpu.cfs_quota_us", "1000");
    put("g/cpu,cpuacct/small/cpu.cfs_period_us", "100000");
    assert_limits(2e9, INFINITY);
    put("g/cpu,cpuacct/user/cpu.cfs_quota_us", "300000");
    assert_limits(2e9, 3);
}

static void a_container_mounts_only_its_own_subtree(void **state)
{
    (void)state;
    put("proc/self/cgroup", "4:memory:/docker/abc/inner");
    put("proc/self/mountinfo", "32 22 0:28 /docker/abc /mine rw - cgroup cgroup rw,memory\n"
                               "33 22 0:28 /docker/ab /theirs rw - cgroup cgroup rw,memory");
    put("theirs/memory.limit_in_bytes", "1000");
    put("mine/memory.limit_in_bytes", "3000000000");
    assert_limits(3e9, INFINITY);
    put("mine/inner/memory.limit_in_bytes", "1000000000");
    assert_limits(1e9, INFINITY);
}

static void missing_and_broken_files_set_no_limit(void **state)
{
    (void)state;
    assert_limits(INFINITY, INFINITY);
    put("proc/self/cgroup", "nonsense\n\n0::/job");
    put("proc/self/mountinfo", " - cgroup2 a b\n1 2 - cgroup2");
    put("sys/fs/cgroup/job/cpu.max", "100000");
    put("sys/fs/cgroup/job/memory.max", "");
    assert_limits(INFINITY, INFINITY);
    put("sys/fs/cgroup/job/memory.max", "4000000");
    assert_limits(4e6, INFINITY);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        IN_SCRATCH_FOLDER(version_2_takes_the_least_on_the_way_up),
        IN_SCRATCH_FOLDER(version_1_has_a_group_for_each_controller),
        IN_SCRATCH_FOLDER(a_container_mounts_only_its_own_subtree),
        IN_SCRATCH_FOLDER(missing_and_broken_files_set_no_limit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
