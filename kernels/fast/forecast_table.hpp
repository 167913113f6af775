#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "kernels/common/operations.hpp"
#include "kernels/common/vectors.hpp"
#include "kernels/fast/forecaster.hpp"
#include "kernels/fast/scan.hpp"

namespace drumbench::detail::fast {

/// Every slot's forecast, in the order of the caller's bodies, so that one streaming pass checks them all.
template <class Shape>
class ForecastTable {
 public:
  using Values = typename Shape::Values;

  std::size_t size() const { return made_at_.size(); }

  /// New slots are vacant.
  void resize(std::size_t slots) {
    start_.resize(slots * kWidth);
    motion_.resize(slots * kWidth);
    made_at_.resize(slots);
  }

  [[gnu::always_inline]] Forecast<Values> operator[](BoxId slot) const {
    const auto motion = Values::load(&motion_[slot * kWidth]);
    return {Values::load(&start_[slot * kWidth]),
            motion.map([](Floats packed) { return floats_of(bits_of(packed) & kUpperHalf); }),
            floats_of(bits_of(motion.low) << 17 >> 1)};
  }

  /// Replaces the forecasts of the slots slot_at(begin) to slot_at(end - 1) by ones that start from their
  /// bodies, and returns how many are loose. The present is `old_now` on the old ones' clock. Calls
  /// take(index, slot, forecast, reach) for each, perhaps twice. It takes copies, which its stores cannot
  /// change.
  template <class SlotAt, class Take>
  [[gnu::flatten]] std::size_t revise(const Shape shape, const typename Shape::Input input, std::size_t begin,
                                      std::size_t end, const SlotAt slot_at, float old_now, Clock clock,
                                      const Take take) {
    DRUMBENCH_COUNT(kBoxTest, end - begin);
    float* const start = start_.data();
    float* const motion = motion_.data();
    std::uint16_t* const made_at = made_at_.data();
    std::size_t loose = 0;
    for (std::size_t first = begin; first < end; first += 4) {
      Four<BoxId> slots;
      Four<Values> values, thinness{};
      Four<Forecast<Values>> forecasts;
#pragma GCC unroll 4
      for (int i = 0; i < 4; ++i) {
        slots[i] = slot_at(std::min(first + i, end - 1));
        values[i] = shape.values(Shape::at(input, slots[i]));
        forecasts[i] = (*this)[slots[i]];
      }
      using Steps = std::int32_t __attribute__((vector_size(16)));
      const Steps made{made_at[slots[0]], made_at[slots[1]], made_at[slots[2]], made_at[slots[3]]};
      const Floats age = greater(old_now - __builtin_convertvector(made, Floats), everywhere(1));
      const Floats reach = revise_four(shape, values, old_now, age, clock, forecasts, thinness);
#pragma GCC unroll 4
      for (int i = 0; i < 4; ++i) {
        // The scan vouches for a body's validity too. Where it cannot, a negative tolerance makes it fail.
        const Words tolerance = bits_of(forecasts[i].tolerance) >> 16;
        const auto pack = [=](Floats velocity, Floats thin) {
          return floats_of(bits_of(velocity) | tolerance | bits_of(thin) >> 31 << 15);
        };
        forecasts[i].start.store(start + slots[i] * kWidth);
        forecasts[i].velocity.map(pack, thinness[i]).store(motion + slots[i] * kWidth);
        made_at[slots[i]] = static_cast<std::uint16_t>(clock.now);
        const std::size_t index = std::min(first + i, end - 1);
        if (!forecasts[i].is_loose()) [[likely]] {
          take(index, slots[i], forecasts[i], reach[i]);
          continue;
        }
        const bool is_vacant = Shape::at(input, slots[i]).is_vacant();
        loosen(slots[i], is_vacant);
        loose += !is_vacant && first + i < end;
        take(index, slots[i], Forecast<Values>(), is_vacant ? 0.0F : Forecast<Values>::kInfinity);
      }
    }
    return loose;
  }

  /// Lets a forecast follow a body that has wrapped round, before it is revised.
  void move(BoxId slot, const Values& by) {
    ((*this)[slot].start + by).store(&start_[slot * kWidth]);
  }

  /// Appends the slots in [begin, end) that need a closer look. The others are valid and as forecast.
  void scan(const Shape& shape, const typename Shape::Input& input, std::size_t begin, std::size_t end,
            float step, std::vector<BoxId>& suspects) const {
    scan_slots<Shape::kDim>(input, {start_.data(), motion_.data(), shape.origin.data(), step}, begin, end,
                            suspects);
  }

  std::size_t bytes() const {
    return bytes_of("forecasts", start_, motion_, made_at_);
  }

 private:
  static constexpr std::size_t kWidth = Values::kCount;

  /// For a slot that floats cannot describe, which includes a vacant one.
  [[gnu::noinline]] void loosen(BoxId slot, bool is_vacant) {
    constexpr std::uint32_t kMinusInfinity = 0xff80;
    Values::zero().store(&start_[slot * kWidth]);
    std::fill_n(&motion_[slot * kWidth], kWidth, std::bit_cast<float>(is_vacant ? 0U : kMinusInfinity));
  }

  std::vector<float, LineAligned<float>> start_;
  std::vector<float, LineAligned<float>> motion_;
  std::vector<std::uint16_t> made_at_;
};

}  // namespace drumbench::detail::fast
