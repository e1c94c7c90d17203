#include "cli/bench/study_json.hpp"

#include "bench/study/results/wording.hpp"

namespace retort::cli {
namespace {

Json text_or_null(const std::string& text) {
  return text.empty() ? Json() : Json(text);
}

Json cell_as_json(const measuring::Cell& cell) {
  Json parameters = Json::object();
  for (const auto& [parameter, value] : cell.job.settings) parameters[parameter] = value;
  return {{"file", cell.job.file},
          {"domain", text_or_null(cell.job.domain)},
          {"kind", describe(cell.job.kind)},
          {"parameters", parameters},
          {"mutation", cell.mutation},
          {"engine", cell.engine},
          {"schedule", text_or_null(cell.schedule)},
          {"threads", cell.threads}};
}

/// A cell that did not finish has null for every figure, so that none is mistaken for a measurement.
Json run_as_json(const measuring::Measurement& measured) {
  const measuring::Work& work = measured.work;
  Json figures{{"method", measured.method},
               {"seconds", measured.timing.median},
               {"seconds_min", measured.timing.least},
               {"seconds_max", measured.timing.most},
               {"samples", measured.timing.samples},
               {"peak_memory", measured.peak_memory},
               {"mutations", work.mutations},
               {"matches", work.matches},
               {"duplicates", work.duplicates},
               {"steps", work.steps},
               {"states", work.states ? Json(*work.states) : Json()},
               {"reactions", work.reactions ? Json(*work.reactions) : Json()}};
  if (measured.status != measuring::Status::ok)
    for (Json& figure : figures) figure = nullptr;
  Json run = cell_as_json(measured.cell);
  run["status"] = describe(measured.status);
  run.update(figures);
  run["result"] = measured.result;
  run["disagrees"] = measured.disagrees;
  return run;
}

Json fit_as_json(const measuring::Fit& fit, const std::string& parameter) {
  return {{"law", fit.is_exponential ? "exponential" : "power"},
          {"rate", fit.rate},
          {"r_squared", fit.r_squared},
          {"points", fit.points},
          {"text", describe(fit, parameter)}};
}

Json growth_as_json(const measuring::Growth& growth) {
  Json json = cell_as_json(growth.cell);
  json["parameter"] = growth.parameter;
  json["seconds"] = fit_as_json(growth.seconds, growth.parameter);
  json["mutations"] = growth.mutations ? fit_as_json(*growth.mutations, growth.parameter) : Json();
  return json;
}

}  // namespace

Json study_as_json(const measuring::Study& study) {
  Json json{{"runs", Json::array()},
            {"growth", Json::array()},
            {"disagreements", study.disagreements},
            {"notes", study.notes}};
  for (const measuring::Measurement& measured : study.measurements)
    json["runs"].push_back(run_as_json(measured));
  for (const measuring::Growth& growth : study.growth) json["growth"].push_back(growth_as_json(growth));
  return json;
}

}  // namespace retort::cli
