#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "kernels/common/operations.hpp"
#include "kernels/common/vectors.hpp"
#include "kernels/fast/forecaster.hpp"
#include "kernels/fast/scan.hpp"

namespace drumbench::detail::fast {

/// Every slot's forecast, laid out like the caller's boxes so that one streaming pass checks them all.
template <int Dim>
class ForecastTable {
 public:
  /// This many boxes are a whole number of the scan's groups in any dimension.
  static constexpr std::size_t kBoxesPerBlock = kFacesPerScanGroup / 2;

  std::size_t size() const { return made_at_.size(); }

  /// New slots are vacant.
  void resize(std::size_t slots) {
    start_.resize(slots * kFaces);
    motion_.resize(slots * kFaces);
    made_at_.resize(slots);
  }

  Forecast<Dim> operator[](BoxId slot) const {
    const auto motion = Faces<Dim>::load(&motion_[slot * kFaces]);
    return {Faces<Dim>::load(&start_[slot * kFaces]),
            motion.map([](Floats packed) { return floats_of(bits_of(packed) & kUpperHalf); }),
            floats_of(bits_of(motion.low) << 17 >> 1)[0]};
  }

  void prefetch(BoxId slot) const {
    __builtin_prefetch(&start_[slot * kFaces]);
    __builtin_prefetch(&motion_[slot * kFaces]);
  }

  /// Replaces a slot's forecast by one that starts from `box`. The present is `old_now` on the old one's
  /// clock.
  [[gnu::always_inline]] void revise(BoxId slot, const Box<Dim>& box, float old_now, Clock clock) {
    DRUMBENCH_COUNT(kBoxTest, 1);
    const float age = std::max(old_now - made_at_[slot], 1.0F);
    const Forecast<Dim> forecast = next_forecast(box, (*this)[slot], old_now, age, clock);
    // The scan vouches for a box's validity too. Where it cannot, a negative tolerance makes it always fail.
    const float tolerance = forecast.is_thin(clock.horizon) ? -forecast.tolerance : forecast.tolerance;
    const std::uint32_t lower_half = std::bit_cast<std::uint32_t>(tolerance) >> 16;
    forecast.start.store(&start_[slot * kFaces]);
    forecast.velocity.map([=](Floats velocity) { return floats_of(bits_of(velocity) | lower_half); })
        .store(&motion_[slot * kFaces]);
    made_at_[slot] = static_cast<std::uint16_t>(clock.now);
  }

  void vacate(BoxId slot) { Faces<Dim>::zero().store(&motion_[slot * kFaces]); }

  /// Appends the slots of these blocks that need a closer look. The others are valid and as forecast.
  void scan(Boxes<Dim> boxes, std::size_t first_block, std::size_t end_block, float step,
            std::vector<BoxId>& suspects) const {
    const FaceArrays faces{reinterpret_cast<const double*>(boxes.data()), start_.data(), motion_.data(),
                           kFaces};
    scan_faces(faces, first_block * kBoxesPerBlock * kFaces, end_block * kBoxesPerBlock * kFaces, step,
               suspects);
  }

  std::size_t bytes() const { return bytes_of("forecasts", start_, motion_, made_at_); }

 private:
  static constexpr std::size_t kFaces = 2 * Dim;

  std::vector<float> start_;
  std::vector<float> motion_;
  std::vector<std::uint16_t> made_at_;
};

}  // namespace drumbench::detail::fast
