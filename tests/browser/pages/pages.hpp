// The fixture that opens a page of `--report`. With RETORT_SCREENSHOTS=FOLDER, pictures are saved there.
#pragma once

#include <cstdlib>

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "tests/browser/pages/browser.hpp"
#include "tests/support/process.hpp"

namespace retort::test {

constexpr int wide = 1200;
constexpr int narrow = 375;

class Pages : public testing::Test {
 protected:
  static Browser& browser() {
    static Browser shared;
    return shared;
  }

  void open(const std::string& command, int status = 0) {
    const std::string path = scratch.path(fmt::format("page{}.html", ++pages_));
    const Outcome outcome = retort(command + " --report " + path);
    EXPECT_EQ(outcome.status, status) << outcome.err;
    browser().resize(wide);
    browser().open(path);
  }

  /// Every page ends its test by fitting a wide light window and a narrow dark one, with no fault so far.
  void TearDown() override {  // NOLINT(readability-identifier-naming)
    std::vector<nlohmann::json> papers;
    for (const int width : {wide, narrow}) {
      browser().resize(width, width == narrow);
      EXPECT_EQ(browser().evaluate("document.documentElement.scrollWidth"), width);
      EXPECT_EQ(browser().evaluate("/NaN|undefined|Infinity/.test(document.querySelector('main').innerHTML)"),
                false);
      papers.push_back(browser().evaluate("getComputedStyle(document.body).backgroundColor"));
      if (const char* folder = std::getenv("RETORT_SCREENSHOTS"))
        browser().save_screenshot(fmt::format(
            "{}/{}-{}.png", folder, testing::UnitTest::GetInstance()->current_test_info()->name(), width));
    }
    EXPECT_NE(papers[0], papers[1]);
    EXPECT_THAT(browser().take_faults(), testing::IsEmpty());
  }

  static std::vector<std::string> texts(const std::string& selector) { return browser().texts(selector); }

  Scratch scratch;

 private:
  int pages_ = 0;
};

}  // namespace retort::test
