#include "kernels/fast/scan.hpp"

#include <bit>
#include <cstdint>

#include "kernels/common/instruction_set.hpp"
#include "kernels/fast/shapes.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/fast/scan.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "kernels/box_tree/mask_bits.hpp"

HWY_BEFORE_NAMESPACE();
namespace drumbench::detail::HWY_NAMESPACE {
namespace {
namespace hn = hwy::HWY_NAMESPACE;

using FloatTag = hn::CappedTag<float, 8>;
using Vector = hn::Vec<FloatTag>;

/// Whether the values from `index` on are within their tolerances.
HWY_INLINE hn::Mask<FloatTag> is_within(Vector actual, const fast::ForecastArrays& forecasts,
                                        std::size_t index) {
  const FloatTag d;
  const hn::RebindToUnsigned<FloatTag> words;
  const auto packed = hn::BitCast(words, hn::LoadU(d, forecasts.motion + index));
  const auto velocity = hn::BitCast(d, hn::And(packed, hn::Set(words, fast::kUpperHalf)));
  const auto tolerance = hn::BitCast(d, hn::ShiftLeft<16>(packed));
  // Eight bits of velocity times a small whole number are exact, so fusing changes nothing.
  const auto expected =
      hn::MulAdd(velocity, hn::Set(d, forecasts.step), hn::LoadU(d, forecasts.start + index));
  return hn::Lt(hn::Abs(hn::Sub(actual, expected)), tolerance);
}

/// Checks whole blocks, and looks at single values only in one that fails. check(first, offset) tests the
/// values from `offset` on in the block that begins with slot `first`.
template <std::size_t Width, class Check>
HWY_INLINE void scan_blocks(std::size_t begin, std::size_t end, std::vector<BoxId>& suspects,
                            const Check& check) {
  const FloatTag d;
  constexpr std::size_t kValues = fast::kSlotsPerBlock * Width;
  for (std::size_t first = end; first > begin;) {
    first -= fast::kSlotsPerBlock;
    auto all = check(first, 0);
#pragma GCC unroll 12
    for (std::size_t offset = hn::Lanes(d); offset < kValues; offset += hn::Lanes(d))
      all = hn::And(all, check(first, offset));
    if (HWY_LIKELY(hn::AllTrue(d, all))) continue;
    std::uint32_t failed = 0;
#pragma GCC unroll 1
    for (std::size_t offset = 0; offset < kValues; offset += hn::Lanes(d)) {
      for (std::uint32_t lanes = mask_bits(d, hn::Not(check(first, offset))); lanes != 0; lanes &= lanes - 1)
        failed |= 1U << (offset + std::countr_zero(lanes)) / Width;
    }
    for (; failed != 0; failed &= failed - 1) suspects.push_back(first + std::countr_zero(failed));
  }
}

/// Subtracts `origin`, unless that is null, and rounds.
HWY_INLINE Vector load_rounded(const double* from, const double* origin) {
#if HWY_TARGET == HWY_SCALAR
  return hn::Set(FloatTag(), static_cast<float>(origin == nullptr ? *from : *from - *origin));
#else
  const hn::Half<FloatTag> half;
  const hn::Rebind<double, decltype(half)> wide;
  const auto load_half = [&](std::size_t first) HWY_ATTR {
    const auto exact = hn::LoadU(wide, from + first);
    return hn::DemoteTo(half, origin == nullptr ? exact : hn::Sub(exact, hn::LoadU(wide, origin + first)));
  };
  return hn::Combine(FloatTag(), load_half(hn::Lanes(wide)), load_half(0));
#endif
}

/// The values of spheres, from lane `lane` of `slot` on, before the radii are magnified.
template <int Dim>
HWY_INLINE Vector load_spheres(const RoundedSpheres<Dim>& spheres, std::size_t slot, std::size_t lane,
                               const std::array<double, 4>& origin) {
  const auto on = [&](std::size_t from, std::size_t axis) {
    return axis == 3 ? spheres.radius(from) : axis < Dim ? spheres.centre(from)[axis] : 0.0;
  };
#if HWY_TARGET == HWY_SCALAR
  return hn::Set(FloatTag(), static_cast<float>(on(slot, lane) - origin[lane]));
#else
  const hn::Half<FloatTag> half;
  const hn::Rebind<double, decltype(half)> wide;
  const hn::FixedTag<double, 2> two;
  const auto load_two = [&](std::size_t from, std::size_t axis) HWY_ATTR {
    if (axis + 1 < Dim) return hn::LoadU(two, spheres.centre(from) + axis);
    return hn::InterleaveLower(two, hn::Set(two, on(from, axis)), hn::Set(two, on(from, axis + 1)));
  };
  const auto load_half = [&](std::size_t first) HWY_ATTR {
#if HWY_MAX_BYTES > 16 && HWY_TARGET != HWY_EMU128
    const auto exact = hn::Combine(wide, load_two(slot + first / 4, 2), load_two(slot + first / 4, 0));
#else
    const auto exact = load_two(slot, first);
#endif
    return hn::DemoteTo(half, hn::Sub(exact, hn::LoadU(wide, &origin[first % 4])));
  };
  return hn::Combine(FloatTag(), load_half(lane + hn::Lanes(wide)), load_half(lane));
#endif
}

}  // namespace

template <int Dim>
[[gnu::flatten]] void scan_boxes(Boxes<Dim> boxes, const fast::ForecastArrays forecasts, std::size_t begin,
                                 std::size_t end, std::vector<BoxId>& suspects) {
  constexpr std::size_t kWidth = std::size_t{2} * Dim;
  const auto* faces = reinterpret_cast<const double*>(boxes.data());
  if (std::all_of(forecasts.origin, forecasts.origin + Dim, [](double each) { return each == 0; })) {
    return scan_blocks<kWidth>(begin, end, suspects, [&](std::size_t first, std::size_t offset) HWY_ATTR {
      return is_within(load_rounded(faces + first * kWidth + offset, nullptr), forecasts,
                       first * kWidth + offset);
    });
  }
  std::array<double, 8 + Dim> origin;
  for (std::size_t lane = 0; lane < origin.size(); ++lane) origin[lane] = forecasts.origin[lane % Dim];
  scan_blocks<kWidth>(begin, end, suspects, [&](std::size_t first, std::size_t offset) HWY_ATTR {
    const Vector actual = load_rounded(faces + first * kWidth + offset, &origin[offset % Dim]);
    return is_within(actual, forecasts, first * kWidth + offset);
  });
}

template <int Dim>
[[gnu::flatten]] void scan_spheres(const RoundedSpheres<Dim> spheres, const fast::ForecastArrays forecasts,
                                   std::size_t begin, std::size_t end, std::vector<BoxId>& suspects) {
  constexpr float kMagnification = fast::SphereShape<Dim>::kMagnification;
  static constexpr std::array<float, 8> kFactors{1, 1, 1, kMagnification, 1, 1, 1, kMagnification};
  static constexpr std::array<float, 8> kRadiusSigns{0, 0, 0, -0.0F, 0, 0, 0, -0.0F};
  const FloatTag d;
  const hn::RebindToSigned<FloatTag> words;
  std::array<double, 4> origin{};
  std::copy_n(forecasts.origin, Dim, origin.begin());
  scan_blocks<4>(begin, end, suspects, [&](std::size_t first, std::size_t offset) HWY_ATTR {
    const Vector rounded = load_spheres(spheres, first + offset / 4, offset % 4, origin);
    const auto beyond = hn::VecFromMask(d, hn::Gt(hn::Abs(rounded), hn::Set(d, spheres.limit)));
    hn::StoreU(hn::Or(rounded, beyond), d, spheres.rounded + first * 4 + offset);
    // A negative radius becomes a NaN.
    const auto signs = hn::BitCast(words, hn::And(rounded, hn::LoadU(d, &kRadiusSigns[offset % 4])));
    const Vector actual = hn::Or(hn::Mul(rounded, hn::LoadU(d, &kFactors[offset % 4])),
                                 hn::BitCast(d, hn::BroadcastSignBit(signs)));
    return is_within(actual, forecasts, first * 4 + offset);
  });
}

}  // namespace drumbench::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace drumbench::detail {

template <int Dim>
void fast::scan_slots(Boxes<Dim> boxes, const ForecastArrays& forecasts, std::size_t begin, std::size_t end,
                      std::vector<BoxId>& suspects) {
  DRUMBENCH_DISPATCH(scan_boxes<Dim>)(boxes, forecasts, begin, end, suspects);
}

template <int Dim>
void fast::scan_slots(const RoundedSpheres<Dim>& spheres, const ForecastArrays& forecasts, std::size_t begin,
                      std::size_t end, std::vector<BoxId>& suspects) {
  DRUMBENCH_DISPATCH(scan_spheres<Dim>)(spheres, forecasts, begin, end, suspects);
}

namespace fast {
template void scan_slots<1>(Boxes<1>, const ForecastArrays&, std::size_t, std::size_t, std::vector<BoxId>&);
template void scan_slots<1>(const RoundedSpheres<1>&, const ForecastArrays&, std::size_t, std::size_t,
                            std::vector<BoxId>&);
template void scan_slots<2>(Boxes<2>, const ForecastArrays&, std::size_t, std::size_t, std::vector<BoxId>&);
template void scan_slots<2>(const RoundedSpheres<2>&, const ForecastArrays&, std::size_t, std::size_t,
                            std::vector<BoxId>&);
template void scan_slots<3>(Boxes<3>, const ForecastArrays&, std::size_t, std::size_t, std::vector<BoxId>&);
template void scan_slots<3>(const RoundedSpheres<3>&, const ForecastArrays&, std::size_t, std::size_t,
                            std::vector<BoxId>&);
}  // namespace fast

}  // namespace drumbench::detail
#endif
