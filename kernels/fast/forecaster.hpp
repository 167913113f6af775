#pragma once

#include <algorithm>
#include <array>

#include "kernels/fast/forecast.hpp"

namespace drumbench::detail::fast {

// A bad forecast costs time and never a pair, so these are matters of speed alone. Lengths are in box sizes.

/// The tolerance of a box whose velocity is unknown.
inline constexpr float kFirstTolerance = 0.05F;
inline constexpr float kLeastTolerance = 0.008F;
/// Beyond this, straying again is cheaper than watching more pairs, unless the box would do so within
/// kFewestSteps.
inline constexpr float kAmpleTolerance = 0.25F;
inline constexpr float kFewestSteps = 3.5F;
/// The tolerance allows for this many times the last change of velocity...
inline constexpr float kCaution = 1.3F;
/// ...or for this share of a velocity that is the box's first.
inline constexpr float kFirstCaution = 0.5F;
/// One calm epoch may be luck, so this share of the last tolerance is added.
inline constexpr float kMemory = 0.65F;
/// A box that would travel further than this has jumped, and its velocity means nothing.
inline constexpr float kLongestTravel = 16.0F;
/// A body that misses its tolerance by this much has jumped, or its slot has passed to another.
inline constexpr float kLongestMiss = 0.5F;

/// Forecasts are made for four bodies at once, each with one lane of the numbers that hold for a whole body.
template <class T>
using Four = std::array<T, 4>;

/// Lane i is the largest of the Faces that of(i) gives.
template <class Of>
inline Floats largest_of_each(const Of& of) {
  const auto folded = [&](int body) {
    return of(body).fold([](Floats a, Floats b) { return greater(a, b); });
  };
  const auto halved = [](Floats a, Floats b) {
    return greater(DRUMBENCH_SHUFFLE(a, b, 0, 2, 4, 6), DRUMBENCH_SHUFFLE(a, b, 1, 3, 5, 7));
  };
  return halved(halved(folded(0), folded(1)), halved(folded(2), folded(3)));
}

/// Replaces the forecasts of bodies that now have these values. Each was made `age` steps before `old_now`,
/// which is the present on its clock. `thinness` becomes negative on the faces on which a box could keep its
/// promise with a minimum above its maximum. Returns the reaches: the tolerances, plus all that rounding can
/// add.
template <class Shape, class Values>
inline Floats revise_four(const Shape& shape, const Four<Values>& values, float old_now, Floats age,
                          Clock clock, Four<Forecast<Values>>& forecasts, Four<Values>& thinness) {
  const float steps_left = std::max(clock.horizon - clock.now, 1.0F);
  const Floats rate = 1.0F / age;
  Four<Values> misses, moving, widths;
#pragma GCC unroll 4
  for (int i = 0; i < 4; ++i) {
    misses[i] = values[i] - forecasts[i].at(old_now);
    moving[i] = forecasts[i].velocity + misses[i] * everywhere(rate[i]);
    widths[i] = shape.widths(values[i]);
  }
  const Floats old{forecasts[0].tolerance[0], forecasts[1].tolerance[0], forecasts[2].tolerance[0],
                   forecasts[3].tolerance[0]};
  const Floats size = largest_of_each([&](int i) { return widths[i]; });
  const Floats width = -largest_of_each([&](int i) { return widths[i] * everywhere(-1); });
  const Floats magnitude = greater(largest_of_each([&](int i) { return values[i].abs(); }), size);
  const Floats miss = largest_of_each([&](int i) { return misses[i].abs(); });
  const Floats surprise = miss * rate;
  const Floats fastest = largest_of_each([&](int i) { return moving[i].abs(); });

  // Floats must resolve a body of this size this far from the origin, clear of overflow and underflow.
  const auto is_firm = (magnitude < Shape::kLongest) & (size > Shape::kShortest) &
                       (magnitude * (10 * kRoundingAllowance) < size);
  const auto is_known = is_firm & (old > 0.0F) & (old < Forecast<Values>::kInfinity) &
                        (fastest * steps_left <= kLongestTravel * size) & (miss < old + kLongestMiss * size);
  const Floats speed = is_known ? fastest : Floats{};
  const Floats wanted = speed == surprise ? surprise * (kFirstCaution * steps_left)
                                          : surprise * (kCaution * steps_left) + kMemory * old;
  const Floats most = lesser(greater(kAmpleTolerance * size, kFewestSteps * surprise), size);
  Floats tolerance =
      is_known ? greater(lesser(wanted, most), kLeastTolerance * width) : kFirstTolerance * width;
  // Rounding alone must not break the promise, least of all now.
  tolerance += kRoundingAllowance / 4 * (magnitude + speed * clock.now);
  tolerance = is_firm ? floats_of(bits_of(tolerance) & kUpperHalf) : everywhere(Forecast<Values>::kInfinity);
  // No value of the forecast is larger, with the velocity rounded up.
  const Floats largest = magnitude + speed * (1.01F * (clock.now + clock.horizon)) + tolerance;
  const Floats reach = is_firm ? tolerance + kRoundingAllowance * largest : tolerance;
  const Floats least_width = 2.0F * reach;

  const Floats kept_of_velocity = floats_of(reinterpret_cast<Words>(is_known) & kUpperHalf);
#pragma GCC unroll 4
  for (int i = 0; i < 4; ++i) {
    const Words kept = bits_of(everywhere(kept_of_velocity[i]));
    const Values velocity =
        moving[i].map([=](Floats exact) { return floats_of((bits_of(exact) + 0x8000U) & kept); });
    forecasts[i] = {values[i] - velocity * clock.now, velocity, everywhere(tolerance[i])};
    if constexpr (!Shape::kIsSphere)
      thinness[i] =
          lesser(widths[i], widths[i] + velocity.widths() * steps_left) + -everywhere(least_width[i]);
  }
  return reach;
}

}  // namespace drumbench::detail::fast
