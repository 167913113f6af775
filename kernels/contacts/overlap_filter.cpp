#include "kernels/contacts/overlap_filter.hpp"

#include <algorithm>

#include "kernels/common/instruction_set.hpp"

// Highway compiles this file once per instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/contacts/overlap_filter.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace drumbench::detail::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

#if HWY_TARGET == HWY_SCALAR

template <int Dim>
HWY_INLINE std::uint64_t test_two(const Box<Dim>* boxes, Pair first, Pair second) {
  return std::uint64_t{overlap(boxes[first.a], boxes[first.b])} |
         std::uint64_t{overlap(boxes[second.a], boxes[second.b])} << 1;
}

#else

// The lanes are axes, not pairs: a box then takes plain loads, which beat the gathers that wider vectors
// need.
using TwoAxes = hn::FixedTag<double, 2>;

template <int Dim>
HWY_INLINE hn::Vec<TwoAxes> overlap_on(const Box<Dim>& a, const Box<Dim>& b, int first_axis) {
  const TwoAxes d;
  const auto load = [&](const std::array<double, Dim>& corner)
                        HWY_ATTR { return hn::LoadU(d, corner.data() + first_axis); };
  return hn::VecFromMask(d, hn::And(hn::Le(load(a.min), load(b.max)), hn::Le(load(b.min), load(a.max))));
}

/// Both lanes are all ones if the boxes overlap.
template <int Dim>
HWY_INLINE hn::Vec<TwoAxes> test_one(const Box<Dim>& a, const Box<Dim>& b) {
  if constexpr (Dim == 1) {
    const TwoAxes d;
    const auto one = hn::LoadU(d, reinterpret_cast<const double*>(&a));
    const auto other = hn::LoadU(d, reinterpret_cast<const double*>(&b));
    return hn::VecFromMask(d, hn::Le(hn::InterleaveLower(d, one, other), hn::InterleaveUpper(d, other, one)));
  } else if constexpr (Dim == 2) {
    return overlap_on(a, b, 0);
  } else {
    return hn::And(overlap_on(a, b, 0), overlap_on(a, b, 1));
  }
}

template <int Dim>
HWY_INLINE std::uint64_t test_two(const Box<Dim>* boxes, const Pair& first, const Pair& second) {
  const TwoAxes d;
  const auto one = test_one(boxes[first.a], boxes[first.b]);
  const auto other = test_one(boxes[second.a], boxes[second.b]);
  const auto both = hn::And(hn::InterleaveLower(d, one, other), hn::InterleaveUpper(d, one, other));
  std::array<std::uint8_t, 8> bits;
  hn::StoreMaskBits(d, hn::MaskFromVec(both), bits.data());
  return bits[0];
}

#endif

template <int Dim>
HWY_INLINE std::uint64_t test_word(const Box<Dim>* boxes, const Pair* pairs, std::size_t count) {
  std::uint64_t word = 0;
  std::size_t done = 0;
  for (; done + 8 <= count; done += 8) {
    const Pair* at = pairs + done;
    const std::uint64_t low = test_two(boxes, at[0], at[1]) + 4 * test_two(boxes, at[2], at[3]);
    const std::uint64_t high = test_two(boxes, at[4], at[5]) + 4 * test_two(boxes, at[6], at[7]);
    word |= (low + 16 * high) << done;
  }
  for (; done < count; ++done)
    word |= std::uint64_t{overlap(boxes[pairs[done].a], boxes[pairs[done].b])} << done;
  return word;
}

template <int Dim>
void filter(Boxes<Dim> boxes, std::span<const Pair> pairs, std::uint64_t* overlapping, PairChanges* changes) {
  // Boxes that the caches cannot hold come from memory, where a pair's second box is a jump ahead.
  constexpr std::size_t kCachedBytes = std::size_t{2} << 20;
  const bool prefetch = boxes.size_bytes() > kCachedBytes;
  for (std::size_t first = 0; first < pairs.size(); first += kPairsPerWord, ++overlapping) {
    if (prefetch && first + 3 * kPairsPerWord <= pairs.size()) {
      for (const Pair& pair : pairs.subspan(first + 2 * kPairsPerWord, kPairsPerWord)) {
        __builtin_prefetch(&boxes[pair.b], /*write=*/0, /*locality=*/2);
      }
    }
    const std::uint64_t now =
        test_word(boxes.data(), &pairs[first], std::min(kPairsPerWord, pairs.size() - first));
    report_flips(now, *overlapping, &pairs[first], changes);
  }
}

const char* target_name() {
  return hwy::TargetName(HWY_TARGET);
}

}  // namespace drumbench::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace drumbench::detail {

template <int Dim>
void filter_overlaps(Boxes<Dim> boxes, std::span<const Pair> pairs, std::uint64_t* overlapping,
                     PairChanges* changes) {
  DRUMBENCH_DISPATCH(filter<Dim>)(boxes, pairs, overlapping, changes);
}

template void filter_overlaps(Boxes<1>, std::span<const Pair>, std::uint64_t*, PairChanges*);
template void filter_overlaps(Boxes<2>, std::span<const Pair>, std::uint64_t*, PairChanges*);
template void filter_overlaps(Boxes<3>, std::span<const Pair>, std::uint64_t*, PairChanges*);

const char* filter_instruction_set() {
  return DRUMBENCH_DISPATCH(target_name)();
}

}  // namespace drumbench::detail
#endif
