#pragma once

#include <cstddef>
#include <vector>

#include "drumbench/box.hpp"
#include "kernels/common/sphere.hpp"

namespace drumbench::detail::fast {

inline constexpr std::size_t kSlotsPerBlock = 16;

/// The forecasts of one step, as arrays with one number for each value of each body.
struct ForecastArrays {
  const float* start;
  /// The velocity in the upper half of each word, the tolerance in the lower.
  const float* motion;
  const double* origin;
  float step;
};

/// Appends the slots in [begin, end) with a value that is not within its tolerance. That includes
/// every NaN and infinity, and every negative radius. The range is a whole number of blocks. Spheres get
/// their rounded copy on the way. It goes backwards, since what the caller wrote last is likeliest to be in
/// the cache.
template <int Dim>
void scan_slots(Boxes<Dim> boxes, const ForecastArrays& forecasts, std::size_t begin, std::size_t end,
                std::vector<BoxId>& suspects);
template <int Dim>
void scan_slots(const RoundedSpheres<Dim>& spheres, const ForecastArrays& forecasts, std::size_t begin,
                std::size_t end, std::vector<BoxId>& suspects);

}  // namespace drumbench::detail::fast
