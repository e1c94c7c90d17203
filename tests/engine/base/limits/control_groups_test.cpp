#include "engine/base/limits/control_groups.hpp"

#include <gmock/gmock.h>

#include "tests/support/paths.hpp"

namespace retort::test {
namespace {

struct Groups : testing::Test {
  ControlGroups found(std::string_view memberships, std::string_view mounts) const {
    root.write("proc/self/cgroup", memberships);
    root.write("proc/self/mountinfo", "22 1 8:1 / / rw - ext4 /dev/sda1 rw\n" + std::string(mounts));
    return ControlGroups(root.path());
  }

  const char* const unified = "30 22 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw,nsdelegate\n";
  Scratch root;
};

TEST_F(Groups, TheTightestOfAGroupAndItsParentsHolds) {
  root.write("sys/fs/cgroup/slice/memory.max", "1000\n");
  root.write("sys/fs/cgroup/slice/cpu.max", "800000 100000\n");
  root.write("sys/fs/cgroup/slice/a:job/memory.max", "2000\n");
  root.write("sys/fs/cgroup/slice/a:job/cpu.max", "250000 100000\n");
  root.write("sys/fs/cgroup/slice/a:job/step/memory.max", "max\n");
  root.write("sys/fs/cgroup/slice/a:job/step/cpu.max", "max 100000\n");
  root.write("sys/fs/cgroup/slice/neighbour/memory.max", "1\n");
  const ControlGroups groups = found("0::/slice/a:job/step\n", unified);
  EXPECT_EQ(groups.memory_limit(), 1000);
  EXPECT_EQ(groups.core_limit(), 3);
  root.write("sys/fs/cgroup/slice/a:job/step/memory.max", "500\n");
  EXPECT_EQ(groups.memory_limit(), 500);
}

TEST_F(Groups, VersionOneHasAHierarchyForEachController) {
  root.write("cg/memory/memory.limit_in_bytes", "9223372036854771712\n");
  root.write("cg/memory/job/memory.limit_in_bytes", "4096\n");
  root.write("cg/memory/other/memory.limit_in_bytes", "1\n");
  root.write("cg/cpu,cpuacct/cpu.cfs_quota_us", "-1\n");
  root.write("cg/cpu,cpuacct/cpu.cfs_period_us", "100000\n");
  root.write("cg/cpu,cpuacct/other/cpu.cfs_quota_us", "5000\n");
  root.write("cg/cpu,cpuacct/other/cpu.cfs_period_us", "100000\n");
  const ControlGroups groups = found("5:cpuset:/other\n4:memory:/job\n3:cpu,cpuacct:/other\n0::/other\n",
                                     "31 22 0:27 / /cg/memory rw - cgroup cgroup rw,memory\n"
                                     "32 22 0:28 / /cg/cpu,cpuacct rw - cgroup cgroup rw,cpu,cpuacct\n"
                                     "33 22 0:29 / /cg/unified rw - cgroup2 cgroup2 rw\n");
  EXPECT_EQ(groups.memory_limit(), 4096);
  EXPECT_EQ(groups.core_limit(), 1);
}

TEST_F(Groups, AContainerSeesItsOwnGroupAtTheTop) {
  root.write("my groups/memory.max", "3000\n");
  root.write("my groups/inner/memory.max", "2000\n");
  const char* mount = "30 22 0:26 /pods/a\\134b /my\\040groups ro - cgroup2 cgroup rw\n";
  EXPECT_EQ(found("0::/pods/a\\b\n", mount).memory_limit(), 3000);
  EXPECT_EQ(found("0::/pods/a\\b/inner\n", mount).memory_limit(), 2000);
  EXPECT_EQ(found("0::/pods/another\n", mount).memory_limit(), std::nullopt);
  root.write("sys/fs/cgroup/memory.max", "700\n");
  EXPECT_EQ(found("0::/\n", unified).memory_limit(), 700);
}

TEST_F(Groups, MissingOrGarbledFilesSetNoLimit) {
  EXPECT_EQ(ControlGroups(root.path()).memory_limit(), std::nullopt);
  root.write("sys/fs/cgroup/memory.max", "");
  root.write("sys/fs/cgroup/cpu.max", "100000 0\n");
  const ControlGroups groups = found("0::/gone\nnonsense", std::string(unified) + " - cgroup\n");
  EXPECT_EQ(groups.memory_limit(), std::nullopt);
  EXPECT_EQ(groups.core_limit(), std::nullopt);
}

}  // namespace
}  // namespace retort::test
