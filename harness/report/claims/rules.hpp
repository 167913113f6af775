// One function per claim, and how they find and combine measurements. Only verified ones count, with a warm
// cache and the boxes in their given order. Kernels are named as on the command line. docs/claims.md states
// the same rules in words: change both or neither.
#pragma once

#include <array>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "harness/report/claims/claims.hpp"
#include "harness/report/race.hpp"
#include "harness/results/format.hpp"
#include "harness/results/ratios.hpp"
#include "harness/results/results.hpp"

namespace drumbench::claims {

using report::Entries;
using report::Phase;

struct Point {
  std::size_t boxes;
  Estimate value;
};

/// A quantity at several sizes, smallest first.
using Series = std::vector<Point>;

/// One point for each size at which some row has the quantity.
Series series_of(const Entries& rows, const std::function<Figure(const Measurement&)>& quantity);

/// The points of `least` to `most` boxes.
Series between(Series series, std::size_t least, std::size_t most);

/// " on drums of 1,000 to 12,651 boxes", or nothing for no points.
std::string on_drums(const Series& series);

// Errors are taken to be independent, so the logarithms' intervals add in quadrature, each side by itself.

/// The geometric mean.
Figure mean_of(const Series& series);
Figure quotient(const Figure& top, const Figure& bottom);

/// Requires a mean time over drums that span a factor of four. Of fewer, it is only reported.
Condition& require_mean(Finding& finding, const std::string& name, const Series& series, Range range,
                        double floor = 0);

/// The estimate, with its interval widened by what code placement may have done.
Figure widened(Figure figure, double floor);

/// The exponent of the power law through the points, with the interval from their scatter. It takes four
/// sizes that span a factor of four.
Figure exponent_of(const Series& series);

/// Every measurement of the kernel on a generator such as "gas", on any number of threads, smallest first.
Entries rows_of(const Results& results, const std::string& kernel, const std::string& generator);

/// Those on one thread.
Entries serial_rows(const Results& results, const std::string& kernel, const std::string& generator);

/// Those on one thread, on drums of the paper's range of sizes.
Entries drum_rows(const Results& results, const std::string& kernel);

/// Two measurements on the same frames.
struct Rivals {
  const Measurement* top;
  const Measurement* bottom;

  Figure ratio(Phase phase = Phase::time) const { return report::ratio_in(*top, *bottom, phase); }
  Figure operations() const;
};

/// One match per workload, in the order of `tops`. Measurements that were interleaved are preferred.
std::vector<Rivals> match(const Entries& tops, const Entries& bottoms);

/// top / bottom on each drum that has both.
Series drum_ratios(const Results& results, const std::string& top, const std::string& bottom,
                   Phase phase = Phase::time);

/// How far code placement alone moves a kernel's mean time over the drums, as a fraction of at least 0.01.
std::optional<double> floor_of_means(const Results& results, const std::string& kernel);

/// Whether the results come from performance cores of a model such as "E5-2680 v4" or "Apple M2".
bool ran_on(const Results& results, const std::string& model);

/// The same, known model, and the same kind of core.
bool same_processor(const Results& one, const Results& other);

/// What a rule is applied to: one result file, and in it either the published kernels or our tuned ones.
struct Subject {
  const Results& results;
  std::string label;
  std::string sweep;
  std::string tree;
  /// The tree that keeps the full array of nodes.
  std::string full_tree;
};

struct TreeSize {
  std::size_t boxes;
  double depth;
  double nodes;
};

inline constexpr std::array<TreeSize, 5> kTable2 = {
    {{2522, 9, 87381}, {5058, 9, 87381}, {7599, 10, 349525}, {10014, 10, 349525}, {12651, 10, 349525}}};

/// Half of the tenth that the paper's fits give inlining at its largest sizes, rounded down.
inline constexpr double kInliningGain = 1.04;

Finding linear(const Subject& subject);
Finding tree_faster(const Subject& subject);
Finding update_tenth(const Subject& subject);
Finding contacts_share(const Subject& subject);
Finding parallel(const Subject& subject);
Finding pruned_tree(const Subject& subject);
Finding inlining(const Subject& subject);
Finding o3(const Subject& subject);
Finding cache_bump(const Subject& subject);
Finding tree_size(const Subject& subject);

Finding complexity(const Subject& subject);
Finding compiled(const Subject& subject);

Finding three_d(const Subject& subject);
Finding gas(const Subject& subject);
Finding static_packing(const Subject& subject);
Finding sph(const Subject& subject);
Finding dispersion(const Subject& subject);

Finding memory_over_clock(std::span<const Subject> subjects);
Finding apple(std::span<const Subject> subjects);

}  // namespace drumbench::claims
