// From figures and ranges to an outcome.

#include "harness/report/claims/finding.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "harness/results/format.hpp"

namespace drumbench::claims {
namespace {

std::string describe_range(Range range) {
  if (std::isinf(range.least)) return fmt::format("at most {:.3g}", range.most);
  if (std::isinf(range.most)) return fmt::format("at least {:.3g}", range.least);
  return fmt::format("{:.3g} to {:.3g}", range.least, range.most);
}

Outcome outcome_of(const Figure& figure, Range range) {
  if (!figure) return Outcome::missing;
  if (figure->high < range.least || range.most < figure->low) return Outcome::fails;
  return range.least <= figure->low && figure->high <= range.most ? Outcome::holds : Outcome::open;
}

}  // namespace

Condition& Finding::require_count(const std::string& name, const Figure& figure, Range range) {
  conditions.push_back({name + ": " + (figure ? format_estimate(*figure) : "no data"), describe_range(range),
                        outcome_of(figure, range)});
  return conditions.back();
}

Condition& Finding::require(const std::string& name, const Figure& figure, Range range) {
  Condition& condition = require_count(name, figure, range);
  if (figure && !figure->has_interval()) {
    condition.measured += " (too few repetitions for an interval)";
    condition.outcome = Outcome::open;
  }
  return condition;
}

void Finding::report(const std::string& name, const Figure& figure) {
  if (figure) remarks.push_back(name + ": " + format_estimate(*figure));
}

void Finding::excuse(Condition& condition, const std::string& why) {
  if (condition.outcome != Outcome::fails) return;
  condition.outcome = Outcome::open;
  if (caveats.empty() || caveats.back() != why) caveats.push_back(why);
}

Outcome Finding::outcome() const {
  Outcome outcome = conditions.empty() ? Outcome::missing : Outcome::holds;
  for (const Condition& condition : conditions) outcome = std::max(outcome, condition.outcome);
  return outcome;
}

std::string Finding::measured() const {
  std::string text;
  const auto append = [&](const std::string& part) { text += (text.empty() ? "" : "; ") + part; };
  for (const Condition& condition : conditions) append(condition.measured);
  for (const std::string& remark : remarks) append(remark);
  return text;
}

Finding unavailable(const std::string& name, const std::string& reason) {
  Finding finding{{{name + ": no data", "measured", Outcome::missing}}};
  if (!reason.empty()) finding.caveats.push_back("Not run: " + reason + ".");
  return finding;
}

Figure exactly(std::optional<double> count) {
  return count ? Figure({*count, *count, *count}) : std::nullopt;
}

const char* name_of(Outcome outcome) {
  return std::array{"holds", "open", "fails", "missing"}.at(static_cast<std::size_t>(outcome));
}

}  // namespace drumbench::claims
