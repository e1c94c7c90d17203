// Drives yaml-cpp's parser, and puts its errors in words that name the cause.

#include <algorithm>
#include <istream>
#include <streambuf>

#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include "engine/base/yaml/builder.hpp"
#include "engine/base/yaml/nulls.hpp"
#include "engine/base/yaml/yaml.hpp"

namespace retort::yaml {
namespace {

/// yaml-cpp may read far ahead without an event, so the budget is asked as it reads.
class StoppableBuffer : public std::streambuf {
 public:
  StoppableBuffer(std::string& text, const Budget& budget) : budget_(budget) {
    setg(text.data(), text.data(), text.data() + text.size());
  }

 private:
  std::streamsize xsgetn(char* to, std::streamsize bytes) override {
    budget_.check();
    return std::streambuf::xsgetn(to, bytes);
  }

  const Budget& budget_;
};

std::size_t offset_of(const YAML::Mark& mark, const Shielded& file) {
  return std::min<std::size_t>(mark.pos, file.masked.size());
}

/// The name after `!!`, which yaml-cpp gives in full.
std::string_view short_name(std::string_view tag) {
  constexpr std::string_view prefix = "tag:yaml.org,2002:";
  return tag.starts_with(prefix) ? tag.substr(prefix.size()) : std::string_view();
}

class Events : public YAML::EventHandler {
 public:
  Events(const Shielded& file, const Budget& budget) : file_(file), builder_(file, budget) {}

  Node take_document() { return std::move(document_); }

 private:
  using Mark = YAML::Mark;
  using Anchor = YAML::anchor_t;
  using Style = YAML::EmitterStyle::value;

  // Text that yaml-cpp cannot place starts a new document, again and again if it is a comma.
  void OnDocumentStart(const Mark& mark) override {
    const bool is_marked = file_.masked.compare(at(mark), 3, "---") == 0 && at(mark) != start_;
    if (start_ && !is_marked)
      refuse(file_.text.span(at(mark), at(mark)),
             "this does not belong to what is above it; check the indentation");
    start_ = at(mark);
  }

  void OnDocumentEnd() override {
    Node root = builder_.take_root();
    if (root.kind == Node::Kind::empty) return;
    if (document_.kind != Node::Kind::empty)
      refuse(file_.text.span(*start_, *start_), "a second document starts here, but a file holds only one");
    document_ = std::move(root);
  }

  void OnNull(const Mark& mark, Anchor anchor) override { builder_.add_empty(at(mark), anchor); }
  void OnAlias(const Mark& mark, Anchor anchor) override { builder_.add_alias(at(mark), anchor); }
  void OnScalar(const Mark& mark, const std::string& tag, Anchor anchor, const std::string& value) override {
    builder_.add_scalar(at(mark), anchor, short_name(tag), value);
  }
  void OnSequenceStart(const Mark& mark, const std::string& tag, Anchor anchor, Style) override {
    builder_.open(Node::Kind::list, at(mark), anchor, short_name(tag));
  }
  void OnMapStart(const Mark& mark, const std::string& tag, Anchor anchor, Style) override {
    builder_.open(Node::Kind::map, at(mark), anchor, short_name(tag));
  }
  void OnSequenceEnd() override { builder_.close(); }
  void OnMapEnd() override { builder_.close(); }

  std::size_t at(const Mark& mark) const { return offset_of(mark, file_); }

  const Shielded& file_;
  Builder builder_;
  std::optional<std::size_t> start_;
  Node document_{.span = file_.text.span(0, 0)};
};

std::string explain(const std::string& complaint) {
  namespace said = YAML::ErrorMsg;
  if (complaint == said::MAP_VALUE)
    return "YAML reads ': ' as the end of a key, and no key can stand here; check the indentation and the "
           "': ' of the line above, or put the value in quotes";
  if (complaint == said::BLOCK_ENTRY)
    return "YAML reads '- ' as an item of a list, which must start its own line; put an expression in quotes";
  if (complaint == said::END_OF_MAP)
    return "expected a key that lines up with those above; check the indentation";
  if (complaint == said::END_OF_SEQ)
    return "expected a '- ' that lines up with those above; check the indentation";
  if (complaint == said::END_OF_MAP_FLOW) return "expected ',' or '}' here; put an expression in quotes";
  if (complaint == said::END_OF_SEQ_FLOW) return "expected ',' or ']' here; put an expression in quotes";
  if (complaint == said::UNKNOWN_TOKEN)
    return "a YAML value cannot start with this character; put it in quotes";
  if (complaint == said::UNKNOWN_ANCHOR) return "YAML reads '*' as an alias, and no '&' above has this name";
  if (complaint == said::CHAR_IN_BLOCK)
    return "YAML reads a leading '|' or '>' as the start of text on the lines below; put the value in quotes";
  std::string shown = complaint;
  std::erase_if(shown, [](char byte) { return static_cast<unsigned char>(byte) >= 0x80; });
  return "this is not valid YAML: " + shown;
}

}  // namespace

Node read(const Source& source, Context& context) {
  Shielded file = shield(source, context.budget);
  StoppableBuffer buffer(file.masked, context.budget);
  std::istream stream(&buffer);
  Events events(file, context.budget);
  try {
    YAML::Parser parser(stream);
    while (parser.HandleNextDocument(events)) continue;
  } catch (const YAML::Exception& error) {
    const std::size_t at = offset_of(error.mark, file);
    refuse(file.text.span(at, at), explain(error.msg));
  }
  Node root = events.take_document();
  if (source.text.find("null") != std::string::npos) resolve_nulls(root, context);
  return root;
}

}  // namespace retort::yaml
