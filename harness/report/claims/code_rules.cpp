// The rules on inlining and optimisation.

#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "harness/report/claims/rules.hpp"
#include "harness/report/claims/selection.hpp"

namespace drumbench::claims {
namespace {

/// Returns the least ratio that placement cannot explain.
std::optional<double> note_floor(Finding& finding, const Results& results) {
  const std::optional<double> floor = floor_of_means(results);
  if (!floor) {
    finding.conditions.push_back({"placement floor: no data", "measured", Outcome::missing});
    return std::nullopt;
  }
  finding.remarks.push_back(fmt::format("placement floor: {:.1f}%", 100 * *floor));
  return 1 + *floor;
}

}  // namespace

Finding inlining(const LabelledResults& file) {
  const Series ratios = drum_ratios(file.results, "quadtree:noinline", "quadtree");
  const Figure small = mean_of(between(ratios, 0, 4999));
  const Figure large = mean_of(between(ratios, 10001, std::numeric_limits<std::size_t>::max()));
  const char* small_name = "the tree's time without inlining over that with it, below 5000 boxes";
  const char* large_name = "beyond 10000";

  Finding finding;
  if (const auto real = note_floor(finding, file.results)) {
    finding.require(small_name, small, at_most(*real));
    finding.require(large_name, large, at_least(*real));
  } else {
    finding.report(small_name, small);
    finding.report(large_name, large);
  }
  finding.report("slope with inlining", slope_of(drum_times(file.results, "quadtree", Phase::time)));
  finding.report("without", slope_of(drum_times(file.results, "quadtree:noinline", Phase::time)));
  return finding;
}

Finding o3(const LabelledResults& file) {
  const Figure gain = mean_of(drum_ratios(file.results, "quadtree:o2", "quadtree:o3"));
  const char* name = "the tree's time at -O2 over that at -O3";

  Finding finding;
  if (const auto real = note_floor(finding, file.results)) {
    finding.require(name, gain, at_most(std::max(1.05, *real)));
  } else {
    finding.report(name, gain);
  }
  finding.report("for sweep", mean_of(drum_ratios(file.results, "sweep:o2", "sweep:o3")));
  return finding;
}

}  // namespace drumbench::claims
