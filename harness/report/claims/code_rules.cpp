#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "harness/report/claims/rules.hpp"
#include "harness/report/claims/selection.hpp"
#include "harness/results/experiments.hpp"
#include "harness/results/statistics.hpp"

namespace drumbench::claims {
namespace {

const KernelComplexity* find_kernel(const ComplexityFigures& figures, std::string_view name) {
  for (const KernelComplexity& kernel : figures.kernels) {
    if (kernel.kernel == name) return &kernel;
  }
  return nullptr;
}

std::string table_row(const PhaseComplexity& phases) {
  return fmt::format("{}/{}/{}", phases.initialisation, phases.update, phases.contacts);
}

Condition more_complex(const KernelComplexity& tree, const KernelComplexity& sweep) {
  const double ratio = static_cast<double>(tree.inlined.total()) / sweep.inlined.total();
  return {fmt::format("inlined complexity, the tree's over sweep's: {} / {} = {:.3g}", tree.inlined.total(),
                      sweep.inlined.total(), ratio),
          "at least 1.5", ratio >= 1.5 ? Outcome::holds : Outcome::fails};
}

/// Notes how complex the tree's functions are, and returns whether the paper would call them simple.
bool note_simplicity(Finding& finding, const KernelComplexity& tree) {
  std::vector<double> values;
  for (const FunctionComplexity& function : tree.functions) values.push_back(function.complexity);
  values = sorted(values);
  const double median = median_of_sorted(values);
  finding.remarks.push_back(
      fmt::format("the tree's {} functions: median {}, largest {}", values.size(), median, values.back()));
  return median <= 4 && values.back() < 50;
}

Finding unavailable(const char* name, const std::string& reason) {
  Finding finding;
  finding.conditions.push_back({fmt::format("{}: no data", name), "measured", Outcome::missing});
  if (!reason.empty()) finding.caveats.push_back("Not run: " + reason + ".");
  return finding;
}

}  // namespace

Finding complexity(const LabelledResults& file) {
  const ComplexityFigures figures = read_complexity(file.results, file.label);
  const KernelComplexity* tree = find_kernel(figures, "quadtree");
  const KernelComplexity* sweep = find_kernel(figures, "sweep");
  if (tree == nullptr || sweep == nullptr) return unavailable("cyclomatic complexity", figures.unavailable);

  Finding finding;
  finding.conditions.push_back(more_complex(*tree, *sweep));
  finding.remarks.push_back(fmt::format("by phase: sweep {}, tree {}, inlined tree {}",
                                        table_row(sweep->as_written), table_row(tree->as_written),
                                        table_row(tree->inlined)));
  const bool simple = note_simplicity(finding, *tree);
  Condition& slower =
      finding.require("the tree's time without inlining over sweep's",
                      mean_of(drum_ratios(file.results, "quadtree:noinline", "sweep")), at_least(1));
  if (!simple && slower.outcome != Outcome::missing) {
    slower.outcome = Outcome::open;
    finding.caveats.emplace_back(
        "The tree's functions are not simple, so its speed says nothing of simple ones.");
  }
  finding.caveats.emplace_back(
      "The counts are pmccabe's on C++, the paper's are checkcode's on MATLAB. Our kernels also handle any "
      "sizes "
      "and three dimensions, and the compiler inlines them: nobody maintains the inlined form.");
  return finding;
}

Finding compiled(const LabelledResults& file) {
  constexpr Range kTwiceThePapers{4, 36};
  const CompiledFigures figures = read_compiled(file.results, file.label);
  if (figures.races.size() < 3) return unavailable("speed-up on three drums", figures.unavailable);

  Finding finding;
  Series interpreted;
  Series native;
  for (const CompiledRace& race : figures.races) {
    const char* lead_in = finding.conditions.empty() ? "speed-up of MEX over Octave " : "";
    Condition& gain =
        finding.require(fmt::format("{}at {} boxes", lead_in, race.boxes), race.speed_up, kTwiceThePapers);
    if (race.speed_up.low > kTwiceThePapers.most) gain.outcome = Outcome::open;
    interpreted.push_back({race.boxes, race.interpreted});
    native.push_back({race.boxes, race.compiled});
  }
  finding.report("slope compiled", slope_of(native));
  finding.report("interpreted", slope_of(interpreted));
  finding.caveats.push_back("The interpreter is " + figures.interpreter +
                            ", which unlike MATLAB has no just-in-time compiler.");
  finding.caveats.emplace_back(
      "This times the neighbour search alone, vectorised Octave against written C++. The paper timed a whole "
      "simulation against its translation by MATLAB Coder.");
  return finding;
}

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
