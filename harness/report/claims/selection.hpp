// Finds the measurements that the rules speak of, and combines them. Only verified ones count, with a warm
// cache and the boxes in their given order. Kernels are named as on the command line.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "harness/report/claims/finding.hpp"
#include "harness/report/race.hpp"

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

}  // namespace drumbench::claims
