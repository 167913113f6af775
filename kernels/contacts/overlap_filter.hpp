#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "drumbench/pair.hpp"
#include "kernels/common/sphere.hpp"

namespace drumbench::detail {

inline constexpr std::size_t kPairsPerWord = 64;

/// Tests each pair's boxes for overlap and appends to `changes`, unless that is null, the pairs whose answer
/// differs from the last. `overlapping` holds those answers, one bit per pair, with zeros past the last pair.
template <int Dim>
void filter_overlaps(Boxes<Dim> boxes, std::span<const Pair> pairs, std::uint64_t* overlapping,
                     PairChanges* changes);

/// The same for spheres that touch.
template <int Dim>
void filter_overlaps(const RoundedSpheres<Dim>& spheres, std::span<const Pair> pairs, std::uint64_t* touching,
                     PairChanges* changes);

/// Takes in the answers for one word of `pairs`.
[[gnu::always_inline]] inline void report_flips(std::uint64_t now, std::uint64_t& remembered,
                                                const Pair* pairs, PairChanges* changes) {
  const std::uint64_t before = std::exchange(remembered, now);
  if (changes == nullptr) return;
  for (std::uint64_t flipped = now ^ before; flipped != 0; flipped &= flipped - 1) {
    const int bit = std::countr_zero(flipped);
    ((now >> bit & 1) != 0 ? changes->began : changes->ended).push_back(pairs[bit]);
  }
}

/// The instruction set that the filter chose on this CPU, such as "AVX2" or "NEON".
const char* filter_instruction_set();

}  // namespace drumbench::detail
