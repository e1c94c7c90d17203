#include "bench/study/results/wording.hpp"

#include <array>

#include <fmt/format.h>

#include "engine/base/source/wording.hpp"

namespace retort::measuring {

const char* describe(Kind kind) {
  return std::array{"plan", "gamma", "solve"}[static_cast<std::size_t>(kind)];
}

const char* describe(Status status) {
  return std::array{"ok", "time", "memory", "steps", "error"}[static_cast<std::size_t>(status)];
}

std::string describe(const Job& job) {
  std::string text = job.file;
  for (const auto& [parameter, value] : job.settings) text += fmt::format(", {}={}", parameter, value);
  return text;
}

std::string describe(const Cell& cell) {
  std::string details;
  for (const std::string& detail : {cell.engine, cell.schedule})
    if (!detail.empty() && detail != "auto") details += detail + ", ";
  return fmt::format("{} ({}{})", cell.mutation, details, counted(cell.threads, "thread"));
}

std::string describe(const Fit& fit, const std::string& parameter) {
  return fit.is_exponential ? fmt::format("{:#.3g}^{}", fit.rate, parameter)
                            : fmt::format("{}^{:.2f}", parameter, fit.rate);
}

}  // namespace retort::measuring
