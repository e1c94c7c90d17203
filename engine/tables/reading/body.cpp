// The text is cut into chunks at line ends, and each is read into its own stretch of the columns. A line end
// may lie inside quotes, so a chunk counts only if the one before it ended where it began. If not, it is
// read again from the true place.

#include "engine/tables/reading/body.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "engine/tables/reading/row_parser.hpp"

namespace retort::tables {
namespace {

constexpr std::size_t chunk_bytes = std::size_t{1} << 18;

struct Chunk {
  std::size_t begin;
  std::size_t end;
  std::size_t lines = 0;
  std::size_t first_row = 0;

  std::size_t reached = 0;
  std::size_t rows = 0;
  std::vector<std::uint8_t> seen;
  std::vector<std::size_t> remarks;
  std::optional<Fault> fault;
};

std::vector<Chunk> cut_into_chunks(std::string_view text, std::size_t begin) {
  std::vector<Chunk> chunks;
  for (; begin < text.size(); begin = chunks.back().end)
    chunks.push_back({begin, std::min(text.find('\n', begin + chunk_bytes), text.size() - 1) + 1});
  return chunks;
}

/// A block of fixed size and a one-byte counter let the compiler use vector instructions.
std::size_t count_lines(std::string_view text) {
  constexpr std::size_t block = 128;
  std::size_t lines = text.ends_with('\n') ? 0 : 1;
  for (; text.size() >= block; text.remove_prefix(block)) {
    std::uint8_t found = 0;
    for (std::size_t i = 0; i < block; ++i) found += text[i] == '\n' ? 1 : 0;
    lines += found;
  }
  return lines + std::ranges::count(text, '\n');
}

void parse_chunk(Chunk& chunk, std::string_view text, const Layout& layout, Body& body) {
  RowParser parser(text, layout, body.columns, chunk.first_row);
  chunk.fault.reset();
  try {
    chunk.reached = parser.parse(chunk.begin, chunk.end);
  } catch (Fault& fault) {
    chunk.fault = std::move(fault);
  }
  chunk.rows = parser.rows();
  chunk.seen = parser.seen();
  chunk.remarks = parser.remarks();
}

}  // namespace

Body parse_body(const Source& source, const Layout& layout, Context& context) {
  const std::string_view text = source.text;
  std::vector<Chunk> chunks = cut_into_chunks(text, layout.body);
  const auto for_each_chunk = [&](auto work) {
    context.workers.run(chunks.size(), [&](std::size_t index) {
      if (!context.budget.stopped()) work(chunks[index]);
    });
    context.budget.check();
  };

  for_each_chunk(
      [&](Chunk& chunk) { chunk.lines = count_lines(text.substr(chunk.begin, chunk.end - chunk.begin)); });
  std::size_t lines = 0;
  for (Chunk& chunk : chunks) lines = (chunk.first_row = lines) + chunk.lines;
  const std::size_t width = layout.columns.size();
  context.budget.reserve(lines * width * sizeof(Term));
  Body body{std::vector<Table::Column>(width), std::vector<std::uint8_t>(width)};
  for (Table::Column& column : body.columns) column.resize(lines);
  for_each_chunk([&](Chunk& chunk) { parse_chunk(chunk, text, layout, body); });

  std::size_t rows = 0;
  std::size_t reached = layout.body;
  for (Chunk& chunk : polled(chunks, context.budget)) {
    if (std::exchange(chunk.begin, reached) != reached) parse_chunk(chunk, text, layout, body);
    if (chunk.fault) refuse(place_in(source, chunk.fault->offset), chunk.fault->cause);
    for (std::size_t column = 0; column < width; ++column) {
      Term* const cells = body.columns[column].data();
      if (rows != chunk.first_row) std::copy_n(cells + chunk.first_row, chunk.rows, cells + rows);
      body.seen[column] |= chunk.seen[column];
    }
    body.remarks.insert(body.remarks.end(), chunk.remarks.begin(), chunk.remarks.end());
    rows += chunk.rows;
    reached = chunk.reached;
  }
  for (Table::Column& column : body.columns) column.resize(rows);
  return body;
}

}  // namespace retort::tables
