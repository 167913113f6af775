// From figures and ranges to a verdict.

#include "harness/report/claims/finding.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace drumbench::claims {
namespace {

std::string rounded(double value) {
  return std::abs(value) < 100 ? fmt::format("{:.3g}", value) : fmt::format("{:.0f}", value);
}

std::string describe_range(Range range) {
  if (std::isinf(range.least)) return "at most " + rounded(range.most);
  if (std::isinf(range.most)) return "at least " + rounded(range.least);
  return rounded(range.least) + " to " + rounded(range.most);
}

}  // namespace

Range at_least(double least) {
  return {.least = least};
}

Range at_most(double most) {
  return {.most = most};
}

Condition& Finding::require(const std::string& name, const Figure& figure, Range range) {
  conditions.push_back({name + ": " + (figure ? describe(*figure) : "no data"), describe_range(range),
                        outcome_of(figure, range)});
  return conditions.back();
}

void Finding::report(const std::string& name, const Figure& figure) {
  if (figure) remarks.push_back(name + ": " + describe(*figure));
}

Outcome Finding::outcome() const {
  Outcome outcome = conditions.empty() ? Outcome::missing : Outcome::holds;
  for (const Condition& condition : conditions) outcome = std::max(outcome, condition.outcome);
  return outcome;
}

bool Finding::lacks_data() const {
  const auto is_missing = [](const Condition& condition) { return condition.outcome == Outcome::missing; };
  return conditions.empty() || std::any_of(conditions.begin(), conditions.end(), is_missing);
}

std::string Finding::measured() const {
  std::string text;
  const auto append = [&](const std::string& part) { text += (text.empty() ? "" : "; ") + part; };
  for (const Condition& condition : conditions) append(condition.measured);
  for (const std::string& remark : remarks) append(remark);
  return text;
}

Finding unavailable(const std::string& name, const std::string& reason) {
  Finding finding;
  finding.conditions.push_back({name + ": no data", "measured", Outcome::missing});
  if (!reason.empty()) finding.caveats.push_back("Not run: " + reason + ".");
  return finding;
}

Outcome outcome_of(const Figure& figure, Range range) {
  if (!figure) return Outcome::missing;
  if (!figure->has_interval()) return Outcome::open;
  if (figure->high < range.least || range.most < figure->low) return Outcome::fails;
  return range.least <= figure->low && figure->high <= range.most ? Outcome::holds : Outcome::open;
}

std::string describe(const Estimate& estimate) {
  if (!estimate.has_interval()) return rounded(estimate.median) + " (too few repetitions for an interval)";
  return rounded(estimate.median) + " (" + rounded(estimate.low) + " to " + rounded(estimate.high) + ")";
}

const char* name_of(Outcome outcome) {
  return std::array{"holds", "open", "missing", "fails"}.at(static_cast<std::size_t>(outcome));
}

const char* verdict_of(Outcome outcome) {
  return std::array{"confirmed", "inconclusive", "not measured", "contradicted"}.at(
      static_cast<std::size_t>(outcome));
}

}  // namespace drumbench::claims
