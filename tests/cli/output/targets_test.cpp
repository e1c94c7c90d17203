// What an output's path may lead to: links, descriptors, pipes, and files with more to them than contents.

#include <array>
#include <cstdint>

#include <sys/xattr.h>
#include <unistd.h>

#include "tests/cli/output/fixture.hpp"

namespace retort::test {
namespace {

struct Targets : OutputFolder {
  std::string attribute(const std::string& file, const char* name) const {
    std::array<char, 256> bytes{};
    const ssize_t size = getxattr(folder.path(file).c_str(), name, bytes.data(), bytes.size());
    return size < 0 ? "none" : std::string(bytes.data(), size);
  }
  bool set_attribute(const std::string& file, const char* name, const std::string& value) const {
    return setxattr(folder.path(file).c_str(), name, value.data(), value.size(), 0) == 0;
  }

  const std::string sum_to = "retort gamma sum.yaml -o ";
  /// Without its capabilities, root is bound by permissions as any owner is.
  const std::string unprivileged = geteuid() == 0 ? "setpriv --bounding-set=-all --inh-caps=-all " : "";
};

/// In the kernel's form: the owner and user 1234 may read and write, and the group may read.
std::string acl_for_a_guest() {
  struct Entry {
    std::uint16_t tag, permissions;
    std::uint32_t id = UINT32_MAX;
  };
  const struct {
    std::uint32_t version = 2;
    std::array<Entry, 5> entries{{{0x01, 6}, {0x02, 6, 1234}, {0x04, 4}, {0x10, 6}, {0x20, 0}}};
  } acl;
  return {reinterpret_cast<const char*>(&acl), sizeof acl};
}

TEST_F(Targets, SymbolicLinksStayAndTheirTargetIsWritten) {
  EXPECT_EQ(run("mkdir sub; ln -s future sub/link; ln -s sub/link first; ln -s out second\n" + sum_to +
                "first; " + sum_to + "second; readlink first sub/link second; cat sub/future out")
                .out,
            "sub/link\nfuture\nout\n10\n10\n");
}

TEST_F(Targets, HardLinksStayOneFile) {
  EXPECT_EQ(run("ln out twin; " + sum_to + "out; cat twin; stat -c %h out").out, "10\n2\n");
  EXPECT_EQ(run("retort solve from.acrwl --goal '1 / (3 - from(0)) == x' -o out; cat twin").out, "10\n");
}

TEST_F(Targets, APathThatLeadsNowhereIsRefusedBeforeTheWork) {
  run("ln -s loop loop; mkdir sub");
  for (const std::string& path : std::vector<std::string>{"loop", "sub", "none/", "none/out", "out/x", "''",
                                                          "/dev/fd/77", std::string(256, 'n')}) {
    const Outcome outcome = run("retort solve from.acrwl --goal 'spin(0) == x' --timeout 20 -o " + path);
    EXPECT_EQ(outcome.status, 2) << path;
    EXPECT_THAT(outcome.err, testing::HasSubstr("cannot write")) << path;
  }
}

TEST_F(Targets, TheLongestNameIsWrittenAndReplaced) {
  const std::string name(255, 'n');
  EXPECT_EQ(run(sum_to + name + " && " + sum_to + name + " && cat " + name).out, "10\n");
}

TEST_F(Targets, ALogBehindADescriptorKeepsWhatItHadAndTheSummary) {
  for (const char* target : {"/dev/stderr 2>> log", "/proc/self/fd/2 2>> log", "/dev/fd/3 3>> log 2>&3",
                             "log 2>> log", "log >> log 2>&1", "link 2>> log"})
    EXPECT_EQ(run("echo earlier > log; ln -sf /dev/stderr link; " + sum_to + target + "; cat log").out,
              "earlier\n10\nstable after 3 reactions: 1 element\n")
        << target;
  EXPECT_EQ(run("exec 3>> out; " + sum_to + "/proc/$$/fd/3; cat out").out, "old\n10\n");
}

TEST_F(Targets, ANamedPipeIsWaitedForUntilALimit) {
  run("mkfifo pipe");
  EXPECT_EQ(run("(sleep 0.2; cat pipe) & " + sum_to + "pipe; wait").out, "10\n");
  EXPECT_EQ(run(sum_to + "pipe --timeout 0.1 --json").json()["status"], "limit");
  EXPECT_EQ(run("retort plan yes.yaml --certificate pipe --timeout 0.1").status, 3);
  EXPECT_EQ(run("timeout --preserve-status -k 20 -s INT 0.5 " + sum_to + "pipe").status, 130);
}

TEST_F(Targets, AClosedStandardStreamDoesNotBecomeTheFile) {
  for (const char* closed : {"2>&-", ">&-", "<&- >&- 2>&-"}) {
    EXPECT_EQ(run(sum_to + "out " + closed).status, 0);
    EXPECT_EQ(text_of("out"), "10\n") << closed;
  }
  EXPECT_EQ(run("retort gamma sum.yaml >&-").status, 2);
  EXPECT_EQ(run("retort gamma sum.yaml --input - <&-").status, 2);
}

TEST_F(Targets, AnOldFileKeepsItsModeAndANewOneFollowsTheUmask) {
  EXPECT_EQ(run("umask 027; chmod 666 out; " + sum_to + "out; " + sum_to + "new; stat -c %a out new").out,
            "666\n640\n");
}

TEST_F(Targets, AnOldFileKeepsItsOwner) {
  if (geteuid() != 0) GTEST_SKIP() << "only root can make another user's file";
  for (const std::string& user : {std::string(), unprivileged})
    EXPECT_EQ(run("echo old > out; chown 1234:1235 out; chmod 666 out; " + user + sum_to +
                  "out; cat out; stat -c %u:%g out")
                  .out,
              "10\n1234:1235\n");
}

TEST_F(Targets, AnOldFileKeepsItsAclAndExtendedAttributesAndGainsNone) {
  const char* acl = "system.posix_acl_access";
  folder.write("plain", "old\n");
  if (!set_attribute("out", acl, acl_for_a_guest()) || !set_attribute("out", "user.note", "mine"))
    GTEST_SKIP() << "the file system has none";
  ASSERT_TRUE(set_attribute("", "system.posix_acl_default", acl_for_a_guest()));
  EXPECT_EQ(run(sum_to + "out; " + sum_to + "plain; cat out plain").out, "10\n10\n");
  EXPECT_EQ(attribute("out", acl), acl_for_a_guest());
  EXPECT_EQ(attribute("out", "user.note"), "mine");
  EXPECT_EQ(attribute("plain", acl), "none");
}

TEST_F(Targets, AReadOnlyFileIsRefused) {
  EXPECT_THAT(run("chmod 444 out; " + unprivileged + sum_to + "out").err,
              testing::HasSubstr("Permission denied"));
  EXPECT_EQ(text_of("out"), "old\n");
}

TEST_F(Targets, AWritableFileInAReadOnlyFolderIsWritten) {
  run("chmod 555 .");
  EXPECT_EQ(run(unprivileged + "retort plan no.yaml -o out; cat out").out, "old\n");
  EXPECT_EQ(run(unprivileged + sum_to + "out; cat out").out, "10\n");
  EXPECT_THAT(run(unprivileged + sum_to + "new").err, testing::HasSubstr("Permission denied"));
  run("chmod 755 .");
}

}  // namespace
}  // namespace retort::test
