#include "engine/base/source/decoding.hpp"

#include <gmock/gmock.h>
#include <sys/stat.h>

#include "engine/base/context.hpp"
#include "engine/base/source/reading.hpp"
#include "tests/support/paths.hpp"

namespace retort {
namespace {

using testing::HasSubstr;

std::string decoded(std::string bytes) {
  return Context().sources.add_bytes("t", std::move(bytes)).text;
}

template <typename Unit>
std::string wide_bytes(std::basic_string_view<Unit> text, bool big_endian) {
  std::string bytes;
  for (const Unit unit : text)
    for (std::size_t i = 0; i < sizeof unit; ++i)
      bytes += static_cast<char>(unit >> 8 * (big_endian ? sizeof unit - 1 - i : i));
  return bytes;
}

std::string load_refusal(const std::string& path) {
  try {
    Context().sources.load(path);
  } catch (const Error& error) {
    return error.what();
  }
  return "accepted";
}

TEST(Decoding, ReadsEveryUnicodeEncodingWithOrWithoutAMark) {
  EXPECT_EQ(decoded("\xEF\xBB\xBFKöln"), "Köln");
  for (const bool big_endian : {false, true}) {
    for (const std::size_t skipped : {0, 1}) {
      EXPECT_EQ(
          decoded(wide_bytes(std::u16string_view(u"\uFEFFKöln 東京 𝄞\r\n").substr(skipped), big_endian)),
          "Köln 東京 𝄞\n");
      EXPECT_EQ(decoded(wide_bytes(std::u32string_view(U"\uFEFFKöln 𝄞").substr(skipped), big_endian)),
                "Köln 𝄞");
    }
  }
}

TEST(Decoding, ReadsStrayBytesAsWindows1252AndSaysWhere) {
  Context context;
  EXPECT_EQ(context.sources.add_bytes("t", "東京\r\nK\xF6ln \x80").text, "東京\nKöln €");
  const std::vector<Diagnostic> warnings = context.diagnostics.take_warnings();
  ASSERT_EQ(warnings.size(), 1);
  EXPECT_THAT(warnings[0].render(), HasSubstr("t:2:2: warning: this is not UTF-8"));
}

TEST(Decoding, MendsLineEndsAtEveryOffset) {
  for (std::size_t length = 0; length < 20; ++length) {
    const std::string line(length, 'x');
    EXPECT_EQ(decoded(line + "\r\ny\rz\n\r"), line + "\ny\nz\n\n");
  }
}

TEST(Decoding, ComposesAccents) {
  EXPECT_EQ(decoded("Ko\u0308ln \"e\u0323\u0302\" \u1112\u1161\u11AB"), "Köln \"\u1EC7\" \uD55C");
  EXPECT_EQ(decoded("\xEA\u0323"), "\u1EC7") << "after a byte of Windows-1252";
}

TEST(Decoding, StraightensCodeAndSparesStrings) {
  EXPECT_EQ(decoded("f(“a\u00A0b”,\u00A0x\u200B − 1 – 2)"), "f(\"a\u00A0b\", x - 1 - 2)");
  EXPECT_EQ(decoded("\"say \\\" “hi”\u00A0\" 1–5"), "\"say \\\" “hi”\u00A0\" 1–5");
}

TEST(Decoding, BlanksOutAMarkdownFence) {
  EXPECT_EQ(decoded("```yaml\r\na: 1\r\n```\r\n"), "       \na: 1\n");
  EXPECT_EQ(decoded("```\n```"), "   \n");
  EXPECT_EQ(decoded("```\na"), "```\na");
}

TEST(Reading, NamesWhatWasGivenByMistake) {
  const test::Scratch scratch;
  scratch.write("primes.yaml", "");
  EXPECT_THAT(load_refusal(scratch.path("prime.yaml")), HasSubstr("did you mean 'primes.yaml'?"));
  EXPECT_THAT(load_refusal(scratch.path()), HasSubstr("it is a folder"));
  EXPECT_THAT(load_refusal(scratch.write("book.xlsx", "PK\x03\x04...")), HasSubstr("save it as CSV"));
  EXPECT_THAT(load_refusal("/proc/self/exe"), HasSubstr("binary file"));
  EXPECT_THAT(load_refusal("/dev/zero"), HasSubstr("binary file"));
  EXPECT_EQ(load_refusal(scratch.write("a.pddl", std::string("(define) ; \0\0\n", 14))), "accepted");
}

TEST(Reading, RefusesAFileOverTheLimitUnread) {
  const test::Scratch scratch;
  std::filesystem::resize_file(scratch.write("huge", ""), largest_source + 1);
  EXPECT_THAT(load_refusal(scratch.path("huge")), HasSubstr("larger than the limit of 256 MiB"));
}

TEST(Reading, ReadsAFileOfSeveralBlocks) {
  const test::Scratch scratch;
  const std::string text = std::string(2'500'000, 'x') + "end";
  EXPECT_TRUE(Context().sources.load(scratch.write("long", text)).text == text);
}

TEST(Reading, ASilentPipeStopsAtTheTimeLimit) {
  const test::Scratch scratch;
  ASSERT_EQ(mkfifo(scratch.path("pipe").c_str(), 0600), 0);
  EXPECT_THROW(Context({.seconds = 0.02}).sources.load(scratch.path("pipe")), Stopped);
}

}  // namespace
}  // namespace retort
