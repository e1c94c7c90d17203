#include "cli/gamma/result_format.hpp"

#include <fmt/format.h>

#include "cli/options/command.hpp"
#include "engine/base/source/wording.hpp"
#include "engine/tables/reading/options.hpp"

namespace retort::cli {

ResultFormat::ResultFormat(const Arguments& arguments)
    : is_csv(arguments.choice<Format>("--format", format_names) == Format::csv),
      with_counts(arguments.has("--counts")) {
  const bool has_folder = arguments.has("--output-dir");
  for (const char* name : {"--json", "--all", "--emit"})
    if (is_csv && arguments.has(name) && !has_folder)
      refuse({}, fmt::format("--format csv and {} cannot be used together", name));
  arguments.exclude("--output-dir", "--all");
  arguments.exclude("--output-dir", "--emit");
  if (!arguments.has("--json")) arguments.exclude("--output-dir", "--output");
  is_csv = is_csv || (has_folder && !arguments.has("--format"));

  for (const char* name : {"--write-header", "--column-names"}) {
    if (!arguments.has(name)) continue;
    if (!is_csv) refuse({}, fmt::format("{} is for tables: add --format csv", name));
    header.emplace();
  }
  for (const std::string& text : arguments.texts("--column-names")) {
    const std::size_t equals = text.find('=');
    (*header)[equals == std::string::npos ? "" : text.substr(0, equals)] =
        tables::parse_list(std::string_view(text).substr(equals + 1), "--column-names");
  }
}

void ResultFormat::name_fields(const Program& program, const gamma::FieldNames& from_tables) {
  if (!header) return;
  for (const auto& [constructor, names] : *header) {
    if (constructor.empty()) continue;
    const std::optional<Symbol> symbol = program.find(constructor);
    if (!symbol || !symbol->is_constructor())
      refuse({}, fmt::format("--column-names: the program has no constructor '{}'{}", constructor,
                             nearest_key(constructor, program.names)));
    if (const std::size_t fields = program.type_of(*symbol).parameters.size(); fields != names.size())
      refuse({}, fmt::format("--column-names gives {}, but '{}' has {}", counted(names.size(), "name"),
                             constructor, counted(fields, "field")));
  }
  if (!header->contains("")) header->insert(from_tables.begin(), from_tables.end());
}

void ResultFormat::write(const Program& program, Contents multiset, gamma::Listing listing, Workers& workers,
                         const Poller& poller, const gamma::TextSink& sink) const {
  const SortedContents sorted(std::move(multiset), workers, poller,
                              with_counts ? SortedContents::Equals::merged : SortedContents::Equals::apart);
  is_csv ? gamma::write_csv(program, sorted, workers, sink, header ? &*header : nullptr)
         : gamma::list_elements(program, sorted, listing, workers, sink, poller);
}

}  // namespace retort::cli
