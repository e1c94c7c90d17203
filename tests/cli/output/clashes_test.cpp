// No output replaces an input, or another output.

#include "tests/cli/output/fixture.hpp"

namespace retort::test {
namespace {

struct Clashes : OutputFolder {
  void expect_refused(const std::string& arguments, const std::string& cause) const {
    const std::string before = snapshot();
    for (const char* form : {"", " --json"}) {
      const Outcome outcome = run("retort " + arguments + form);
      EXPECT_EQ(outcome.status, 2) << arguments << form;
      EXPECT_THAT(outcome.err, testing::HasSubstr(cause)) << arguments << form;
      EXPECT_EQ(snapshot(), before) << arguments << form;
    }
  }
};

TEST_F(Clashes, AnInputOnTheCommandLineIsRefusedUnderAnyName) {
  run("ln -s sum.yaml soft; ln sum.yaml hard; ln -s . here; seq 3 > table; echo go > steps\n"
      "retort plan yes.yaml --certificate proof");
  for (const char* arguments :
       {"gamma sum.yaml -o sum.yaml", "gamma sum.yaml -o soft", "gamma soft -o sum.yaml",
        "gamma sum.yaml -o hard", "gamma sum.yaml -o here/./sum.yaml", "gamma sum.yaml --report soft",
        "gamma - -o sum.yaml < sum.yaml", "gamma sum.yaml -o /dev/fd/3 3>> sum.yaml",
        "gamma sum.yaml --input table -o table", "gamma sum.yaml --input Row=table -o table",
        "gamma sum.yaml --input - -o table < table", "gamma sum.yaml --input /dev/stdin -o table < table",
        "plan yes.yaml --certificate yes.yaml", "validate yes.yaml --plan steps -o steps",
        "validate yes.yaml --certificate proof -o proof", "check main.acrwl -o main.acrwl",
        "bench sum.yaml --input table -o table", "repl main.acrwl -o main.acrwl"})
    expect_refused(arguments, "would overwrite");
}

TEST_F(Clashes, AnInputThatAnotherFileNamesIsRefusedThere) {
  run("ln domain.yaml page.html");
  for (const char* arguments : {"plan yes.yaml -o domain.yaml", "check yes.yaml -o domain.yaml",
                                "plan yes.yaml --certificate domain.yaml", "bench yes.yaml -o domain.yaml"})
    expect_refused(arguments, "would overwrite 'domain.yaml'");
  expect_refused("plan yes.yaml --report page.html", "yes.yaml:1:9: error: --report would overwrite");
  for (const std::string command : {"solve", "check", "bench"})
    expect_refused(command + " main.acrwl -o from.acrwl", "main.acrwl:1:");
}

TEST_F(Clashes, AFileLoadedAtThePromptStays) {
  const std::string before = snapshot();
  EXPECT_THAT(run("printf ':load main.acrwl\\n1 + 1\\n' | retort repl -o from.acrwl").err,
              testing::HasSubstr("'from.acrwl' was not written, as it is an input"));
  EXPECT_EQ(snapshot(), before);
}

TEST_F(Clashes, AStopBeforeAnImportIsReachedSparesIt) {
  const std::string before = text_of("from.acrwl");
  EXPECT_EQ(run("mkfifo slow.acrwl; retort solve slow.acrwl --json --timeout 0.1 -o from.acrwl").status, 3);
  EXPECT_EQ(text_of("from.acrwl"), before);
}

TEST_F(Clashes, AnErrorBeforeADomainIsReachedSparesIt) {
  folder.write("domain.json", R"({"actions": {"go": {"takes": "a", "gives": "b"}}})");
  folder.write("broken.yaml", "domain: domain.json\ninitial: [a\n");
  const std::string before = snapshot();
  EXPECT_EQ(run("retort plan broken.yaml --json -o domain.json").status, 2);
  EXPECT_EQ(snapshot(), before);
}

TEST_F(Clashes, AForgottenFileNameOverwritesNothing) {
  expect_refused("plan --certificate no.yaml yes.yaml", "would overwrite 'no.yaml'");
  expect_refused("plan yes.yaml -o --stats", "-o needs a file");
}

TEST_F(Clashes, TwoOutputsMayNotBeOneFile) {
  run("ln out hard; ln -s new dangling; ln -s . here");
  for (const char* outputs : {"-o out --certificate out", "-o out --certificate hard",
                              "-o new --certificate ./new", "-o new --report dangling",
                              "--report new --certificate here/new", "-o out --report /dev/fd/3 3>> out"})
    expect_refused(std::string("plan yes.yaml ") + outputs, "name the same file");
  EXPECT_THAT(run("retort plan yes.yaml --certificate out >> out").err,
              testing::HasSubstr("--certificate and standard output name the same file"));
  EXPECT_EQ(text_of("out"), "old\n");
}

TEST_F(Clashes, OutputsThatAreApartAreAllWritten) {
  EXPECT_EQ(run("retort plan yes.yaml -o /dev/null --report /dev/null --certificate /dev/null").status, 0);
  EXPECT_EQ(run("mkdir a b; retort plan yes.yaml -o new --certificate a/new --report b/new").status, 0);
  EXPECT_EQ(run("retort validate yes.yaml --plan new && retort validate yes.yaml --certificate a/new").status,
            0);
  EXPECT_THAT(text_of("b/new"), testing::HasSubstr("<html"));
}

}  // namespace
}  // namespace retort::test
