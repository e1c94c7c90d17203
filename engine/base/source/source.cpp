#include "engine/base/source/source.hpp"

#include <algorithm>

#include "engine/base/source/decoding.hpp"
#include "engine/base/source/reading.hpp"
#include "engine/base/source/typography.hpp"

namespace retort {

void Excerpt::append(std::string_view piece, const Source* source, std::uint32_t origin) {
  if (text_.empty()) {
    source_ = source;
    origin_ = origin;
  } else if (origin_of(text_.size()) != origin) {
    later_pieces_.push_back({static_cast<std::uint32_t>(text_.size()), origin});
  }
  text_ += piece;
}

void Excerpt::append(const Excerpt& other) {
  const std::string_view text = other.text_;
  Piece current{0, other.origin_};
  for (const Piece next : other.later_pieces_) {
    append(text.substr(current.offset, next.offset - current.offset), other.source_, current.origin);
    current = next;
  }
  append(text.substr(current.offset), other.source_, current.origin);
}

Excerpt Excerpt::trimmed(std::size_t begin, std::size_t end) const {
  constexpr std::string_view blanks = " \t\n";
  while (begin < end && blanks.find(text_[begin]) != std::string_view::npos) ++begin;
  while (begin < end && blanks.find(text_[end - 1]) != std::string_view::npos) --end;
  return slice(begin, end);
}

Excerpt Excerpt::slice(std::size_t begin, std::size_t end) const {
  Excerpt part;
  part.append(std::string_view(text_).substr(begin, end - begin), source_, origin_of(begin));
  auto piece = std::ranges::upper_bound(later_pieces_, begin, {}, &Piece::offset);
  for (; piece != later_pieces_.end() && piece->offset < end; ++piece)
    part.later_pieces_.push_back({static_cast<std::uint32_t>(piece->offset - begin), piece->origin});
  return part;
}

Span Excerpt::span(std::size_t begin, std::size_t end) const {
  return {source_, origin_of(begin), end > begin ? origin_of(end - 1) + 1 : origin_of(begin)};
}

std::uint32_t Excerpt::origin_of(std::size_t offset) const {
  const auto after = std::ranges::upper_bound(later_pieces_, offset, {}, &Piece::offset);
  const Piece piece = after == later_pieces_.begin() ? Piece{0, origin_} : after[-1];
  return static_cast<std::uint32_t>(piece.origin + offset - piece.offset);
}

const Source& Sources::load(const std::string& path, Span asked) {
  return add_bytes(display_name(path), read_bytes(path, largest_source, budget_, asked));
}

const Source& Sources::add_bytes(std::string name, std::string bytes) {
  Source source = decode(std::move(name), std::move(bytes), budget_, diagnostics_);
  if (!is_ascii(source.text)) source.text = straighten(Excerpt(source), budget_).text();
  return sources_.emplace_back(std::move(source));
}

const Source& Sources::add(std::string name, std::string text) {
  return sources_.emplace_back(Source{std::move(name), std::move(text)});
}

}  // namespace retort
