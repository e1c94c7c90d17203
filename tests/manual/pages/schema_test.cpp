// Holds the JSON Schemas to the examples, and to the keys that the readers take.

#include <set>
#include <sstream>

#include <fmt/format.h>
#include <gtest/gtest.h>

#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"

namespace retort::test {
namespace {

Outcome validate(const std::string& format, const std::string& files) {
  return shell(fmt::format(R"(/usr/bin/python3 - packaging/schemas/{}.schema.json {} <<'END'
import json, sys, jsonschema, yaml
for path in sys.argv[2:]:
    print(path, file=sys.stderr)
    jsonschema.validate(json.loads(json.dumps(yaml.safe_load(open(path, "rb")))), json.load(open(sys.argv[1])))
END)",
                           format, files));
}

std::set<std::string> keys_in_schema(const std::string& format, const std::string& pointer) {
  const auto schema =
      nlohmann::json::parse(read_file(project_path("packaging/schemas/" + format + ".schema.json")));
  std::set<std::string> keys;
  for (const auto& entry : schema.at(nlohmann::json::json_pointer(pointer + "/properties")).items())
    keys.insert(entry.key());
  return keys;
}

/// A reader lists its keys when it meets one that is like none of them.
std::set<std::string> keys_in_reader(const std::string& command, const std::string& yaml) {
  const std::string message =
      shell(fmt::format("echo '{}' | retort {} - --json", yaml, command)).json()["errors"][0]["message"];
  std::istringstream list(message.substr(message.find("its keys are") + 12));
  std::set<std::string> keys;
  for (std::string key; std::getline(list >> std::ws, key, ',');) keys.insert(key);
  return keys;
}

TEST(Schemas, AcceptTheExamplesOfTheirOwnFormatAlone) {
  for (const std::string format : {"planner", "gamma"}) {
    const Outcome outcome = validate(format, "$(find configs/" + format + " -name '*.yaml')");
    EXPECT_EQ(outcome.status, 0) << outcome.err;
  }
  EXPECT_NE(validate("planner", "configs/gamma/primes.yaml").status, 0);
  EXPECT_NE(validate("gamma", "configs/planner/sussman.yaml").status, 0);
}

TEST(Schemas, HaveTheKeysThatTheReadersTake) {
  EXPECT_EQ(keys_in_schema("planner", ""), keys_in_reader("plan", "zzz: 1"));
  EXPECT_EQ(keys_in_schema("planner", "/$defs/action"),
            keys_in_reader("plan", "{actions: {go: {zzz: 1}}, initial: a, goal: a}"));
  EXPECT_EQ(keys_in_schema("gamma", ""), keys_in_reader("gamma", "zzz: 1"));
  EXPECT_EQ(keys_in_schema("gamma", "/$defs/reaction"), keys_in_reader("gamma", "reactions: {r: {zzz: 1}}"));
  EXPECT_EQ(keys_in_schema("gamma", "/$defs/loop"),
            keys_in_reader("gamma", "stages: [{repeat: 1, stages: [], zzz: 1}]"));
  EXPECT_EQ(keys_in_schema("gamma", "/$defs/table"),
            keys_in_reader("gamma", "{reactions: {}, tables: {A: {zzz: 1}}}"));
}

}  // namespace
}  // namespace retort::test
