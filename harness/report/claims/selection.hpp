// Finds the measurements that the rules speak of. Only verified ones with a warm cache count. Kernels are
// named as on the command line.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "harness/report/claims/finding.hpp"
#include "harness/results/results.hpp"

namespace drumbench::claims {

// Figures made from several estimates. Their errors are taken to be independent, as they come from separate
// runs, so the logarithms' intervals add in quadrature, each side by itself.

struct Point {
  std::size_t boxes;
  Estimate value;
};

/// A positive quantity at several sizes, smallest first.
using Series = std::vector<Point>;

/// The points of `least` to `most` boxes.
Series between(const Series& series, std::size_t least, std::size_t most);

/// The geometric mean.
Figure mean_of(const Series& series);

Figure quotient(const Figure& top, const Figure& bottom);

/// The exponent of the power law through the points. It takes four sizes that span a factor of four. The
/// interval is the wider of those from the points' scatter and from their own intervals.
Figure exponent_of(const Series& series);

/// The slope of the time per step, given times per box and step.
Figure slope_of(const Series& per_box);

/// The point at `boxes` over the power law through the others, of which it takes two on each side.
Figure lift_of(const Series& series, std::size_t boxes);

using Rows = std::vector<const Measurement*>;

/// `time` is update plus contacts; `total` adds the computation of the boxes.
enum class Phase { time, total, update, contacts };

std::optional<Timing> timing_in(const Measurement& row, Phase phase);

/// Every measurement of the kernel on a generator such as "gas", on any number of threads, smallest first.
Rows rows_of(const Results& results, std::string_view kernel, std::string_view generator);

/// Those on one thread.
Rows serial_rows(const Results& results, std::string_view kernel, std::string_view generator);

/// Those on one thread, on drums of the paper's range of sizes.
Rows drum_rows(const Results& results, std::string_view kernel);

/// The kernel's time per box on the drums, one point per size.
Series drum_times(const Results& results, std::string_view kernel, Phase phase);

/// Two measurements on the same frames.
struct Rivals {
  const Measurement* top;
  const Measurement* bottom;

  Figure ratio(Phase phase = Phase::time) const;
};

/// One match per workload, in the order of `tops`. Measurements that were interleaved are preferred.
std::vector<Rivals> match(const Rows& tops, const Rows& bottoms);

/// top / bottom on each drum that has both.
Series drum_ratios(const Results& results, std::string_view top, std::string_view bottom,
                   Phase phase = Phase::time);

/// How far code placement alone moves the tree's mean time over the drums, as a fraction of at least 0.01.
std::optional<double> floor_of_means(const Results& results);

/// Whether the results come from performance cores of a model such as "E5-2680 v4" or "Apple M2".
bool ran_on(const Results& results, std::string_view model);

/// The same, known model, and the same kind of core.
bool same_processor(const Results& one, const Results& other);

}  // namespace drumbench::claims
