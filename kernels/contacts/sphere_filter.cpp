#include <algorithm>
#include <array>

#include "kernels/common/instruction_set.hpp"
#include "kernels/contacts/overlap_filter.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/contacts/sphere_filter.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "kernels/box_tree/mask_bits.hpp"

HWY_BEFORE_NAMESPACE();
namespace drumbench::detail::HWY_NAMESPACE {
namespace {
namespace hn = hwy::HWY_NAMESPACE;

/// Sixteen roundings of a float.
constexpr float kRoundingOfSpheres = 0x1p-20F;
/// Shorter lengths may underflow when squared.
constexpr float kLeastLength = 1e-15F;

using SphereTag = hn::CappedTag<float, 8>;
using SphereLanes = hn::Vec<SphereTag>;
constexpr std::size_t kPairsAtOnce = hn::MaxLanes(SphereTag());

/// For a pair in each lane: the three differences of their coordinates, and the sum of their radii.
HWY_INLINE void find_lengths(const float* rounded, const Pair* pairs, SphereLanes& x, SphereLanes& y,
                             SphereLanes& z, SphereLanes& radii) {
  const SphereTag d;
#if HWY_TARGET == HWY_SCALAR
  const float* a = rounded + 4 * std::size_t{pairs->a};
  const float* b = rounded + 4 * std::size_t{pairs->b};
  x = hn::Set(d, b[0] - a[0]);
  y = hn::Set(d, b[1] - a[1]);
  z = hn::Set(d, b[2] - a[2]);
  radii = hn::Set(d, b[3] + a[3]);
#else
  const auto load = [&](const Pair* pair, BoxId Pair::*slot) HWY_ATTR {
    const hn::FixedTag<float, 4> four;
    const auto first = hn::LoadU(four, rounded + 4 * std::size_t{pair->*slot});
#if HWY_MAX_BYTES > 16 && HWY_TARGET != HWY_EMU128
    return hn::Combine(d, hn::LoadU(four, rounded + 4 * std::size_t{pair[4].*slot}), first);
#else
    return first;
#endif
  };
  static constexpr std::array<float, 8> kSigns{1, 1, 1, -1, 1, 1, 1, -1};
  const auto row = [&](std::size_t index) HWY_ATTR {
    return hn::NegMulAdd(load(pairs + index, &Pair::a), hn::LoadU(d, kSigns.data()),
                         load(pairs + index, &Pair::b));
  };
  const hn::Repartition<double, SphereTag> twos;
  const SphereLanes first = row(0), second = row(1), third = row(2), fourth = row(3);
  const auto xy_front = hn::BitCast(twos, hn::InterleaveLower(d, first, second));
  const auto zr_front = hn::BitCast(twos, hn::InterleaveUpper(d, first, second));
  const auto xy_back = hn::BitCast(twos, hn::InterleaveLower(d, third, fourth));
  const auto zr_back = hn::BitCast(twos, hn::InterleaveUpper(d, third, fourth));
  x = hn::BitCast(d, hn::InterleaveLower(twos, xy_front, xy_back));
  y = hn::BitCast(d, hn::InterleaveUpper(twos, xy_front, xy_back));
  z = hn::BitCast(d, hn::InterleaveLower(twos, zr_front, zr_back));
  radii = hn::BitCast(d, hn::InterleaveUpper(twos, zr_front, zr_back));
#endif
}

/// A bit per pair.
struct Verdicts {
  std::uint64_t touch = 0;
  std::uint64_t apart = 0;
};

/// Has no verdict on a pair that rounding could have decided, nor on those after the last whole vector.
template <int Dim>
HWY_INLINE Verdicts judge_in_floats(const RoundedSpheres<Dim>& spheres, const Pair* pairs,
                                    std::size_t count) {
  const SphereTag d;
  const auto margin = static_cast<float>(std::min(spheres.margin, 1.0 / kLeastLength));
  const float slack = kRoundingOfSpheres * (spheres.limit + margin) + kLeastLength;
  Verdicts verdicts;
  // A longer margin could overflow when squared.
  if (spheres.margin > 1 / kLeastLength) return verdicts;
  for (std::size_t done = 0; done + kPairsAtOnce <= count; done += kPairsAtOnce) {
    SphereLanes x, y, z, radii;
    find_lengths(spheres.rounded, pairs + done, x, y, z, radii);
    SphereLanes square = hn::MulAdd(y, y, hn::Mul(x, x));
    if constexpr (Dim == 3) square = hn::MulAdd(z, z, square);
    const SphereLanes near = hn::Add(radii, hn::Set(d, margin - slack));
    const SphereLanes far = hn::Add(radii, hn::Set(d, margin + slack));
    verdicts.touch |= std::uint64_t{mask_bits(d, hn::Lt(square, hn::Mul(near, hn::Abs(near))))} << done;
    verdicts.apart |= std::uint64_t{mask_bits(d, hn::Gt(square, hn::Mul(far, far)))} << done;
  }
  return verdicts;
}

}  // namespace

template <int Dim>
void filter_spheres(const RoundedSpheres<Dim> spheres, std::span<const Pair> pairs, std::uint64_t* touching,
                    PairChanges* changes) {
  for (std::size_t first = 0; first < pairs.size(); first += kPairsPerWord, ++touching) {
    const Pair* word = &pairs[first];
    const std::size_t count = std::min(kPairsPerWord, pairs.size() - first);
    const Verdicts verdicts = judge_in_floats(spheres, word, count);
    std::uint64_t now = verdicts.touch;
    for (std::uint64_t unsure =
             ~(verdicts.touch | verdicts.apart) & ~std::uint64_t{0} >> (kPairsPerWord - count);
         unsure != 0; unsure &= unsure - 1) {
      const int bit = std::countr_zero(unsure);
      const auto [a, b] = word[bit];
      now |= std::uint64_t{touches<Dim>(Sphere<Dim>::at(spheres, a), Sphere<Dim>::at(spheres, b), {},
                                        spheres.margin)}
             << bit;
    }
    report_flips(now, *touching, word, changes);
  }
}

}  // namespace drumbench::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace drumbench::detail {

template <int Dim>
void filter_overlaps(const RoundedSpheres<Dim>& spheres, std::span<const Pair> pairs, std::uint64_t* touching,
                     PairChanges* changes) {
  DRUMBENCH_DISPATCH(filter_spheres<Dim>)(spheres, pairs, touching, changes);
}

template void filter_overlaps(const RoundedSpheres<1>&, std::span<const Pair>, std::uint64_t*, PairChanges*);
template void filter_overlaps(const RoundedSpheres<2>&, std::span<const Pair>, std::uint64_t*, PairChanges*);
template void filter_overlaps(const RoundedSpheres<3>&, std::span<const Pair>, std::uint64_t*, PairChanges*);

}  // namespace drumbench::detail
#endif
