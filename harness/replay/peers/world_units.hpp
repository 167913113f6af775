#pragma once

#include <algorithm>
#include <array>
#include <cstring>

#include "harness/replay/kernel_adapter.hpp"
#include "harness/replay/peers/tree.hpp"
#include "kernels/cells/survey.hpp"
#include "kernels/cells/two_axes.hpp"
#include "kernels/common/checks.hpp"

namespace drumbench::peers {

/// Converts boxes to the single precision of a game engine.
/// Shifting, scaling, clamping and rounding never reverse an order, so boxes that overlap still do.
template <int Dim>
class WorldUnits {
 public:
  /// Centres the world on the surveyed boxes, and makes their median `metres` long.
  WorldUnits(const detail::Survey<Dim>& survey, double metres) {
    const Box<Dim>& bulk = survey.bulk();
    double half_width = 0.0;
    for (int axis = 0; axis < Dim; ++axis) {
      origin_[axis] = bulk.min[axis] / 2 + bulk.max[axis] / 2;
      half_width = std::max(half_width, bulk.max[axis] - origin_[axis]);
    }
    // Points and specks have no size to go by, so their spread sets the scale.
    const double median = survey.sizes()[survey.sizes().size() / 2];
    scale_ = metres / std::max({median, half_width * (16 / kReach), 1e-300});
    half_width_ = static_cast<float>(half_width * scale_);
    limit_ = static_cast<float>(kReach * metres);
  }

  /// How far the bulk of the surveyed boxes reaches from the centre.
  float half_width() const { return half_width_; }

  /// Returns false for a vacant slot. Throws Declined for a box too far out.
  bool convert(const Box<Dim>& box, BoxId id, WorldBox& out) const {
    const auto convert_two = [&](int axis) {
      const detail::TwoAxes origin = detail::two_axes(origin_, axis);
      const detail::TwoAxes min = (detail::two_axes(box.min, axis) - origin) * scale_;
      const detail::TwoAxes max = (detail::two_axes(box.max, axis) - origin) * scale_;
      const TwoFloats low = __builtin_convertvector(min, TwoFloats);
      const TwoFloats high = __builtin_convertvector(max, TwoFloats);
      std::memcpy(out.min.data() + axis, &low, sizeof low);
      std::memcpy(out.max.data() + axis, &high, sizeof high);
      return detail::TwoMasks(-limit_ <= min) & detail::TwoMasks(min <= max) &
             detail::TwoMasks(max <= limit_);
    };
    detail::TwoMasks inside = convert_two(0);
    if constexpr (Dim == 3) inside &= convert_two(1);
    return (inside[0] & inside[1]) != 0 || convert_unusual(box, id, out);
  }

 private:
  static_assert(Dim >= 2);
  using TwoFloats = float __attribute__((vector_size(8)));

  /// In median boxes. Single precision resolves an eighth of one there.
  static constexpr double kReach = 0x1p20;

  double scaled(double coordinate, int axis) const { return (coordinate - origin_[axis]) * scale_; }

  [[gnu::noinline]] bool convert_unusual(const Box<Dim>& box, BoxId id, WorldBox& out) const {
    detail::require_valid(box, id);
    if (box.is_vacant()) return false;
    for (int axis = 0; axis < Dim; ++axis) {
      const double min = scaled(box.min[axis], axis);
      const double max = scaled(box.max[axis], axis);
      if (min > limit_ || max < -limit_) {
        throw Declined(
            "a box lies over a million box sizes from where the first frame's boxes were, "
            "too far for single precision");
      }
      out.min[axis] = static_cast<float>(std::max(min, -limit_));
      out.max[axis] = static_cast<float>(std::min(max, limit_));
    }
    return true;
  }

  std::array<double, Dim> origin_;
  double scale_;
  double limit_;
  float half_width_;
};

/// The engines count pairs in 32 bits and never check an allocation, so their drivers call this as they go.
inline void require_room_for(std::size_t candidates, std::size_t slots) {
  constexpr std::size_t kMostPerBox = 256;
  constexpr std::size_t kAlwaysAllowed = std::size_t{1} << 22;
  constexpr std::size_t kNeverAllowed = std::size_t{1} << 28;
  if (candidates <= std::min(kMostPerBox * slots + kAlwaysAllowed, kNeverAllowed)) return;
  throw Declined("its candidate pairs would outgrow memory: too many boxes lie within its margin");
}

}  // namespace drumbench::peers
