#include "kernels/contacts/sort_pairs.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>

#include "kernels/common/vectors.hpp"

namespace drumbench::detail {
namespace {

constexpr std::size_t kFewPairs = 64;
constexpr int kDigitBits = 8;
constexpr std::size_t kDigits = std::size_t{1} << kDigitBits;

void distribute(std::span<const Pair> from, std::span<Pair> to, BoxId Pair::*id, int shift) {
  const auto digit = [&](Pair pair) { return (pair.*id >> shift) % kDigits; };
  std::array<std::size_t, kDigits> next{};
  for (const Pair pair : from) ++next[digit(pair)];
  std::exclusive_scan(next.begin(), next.end(), next.begin(), std::size_t{0});
  for (const Pair pair : from) to[next[digit(pair)]++] = pair;
}

}  // namespace

// A radix sort, because a comparison sort spends its time on mispredicted branches.
void sort_pairs(std::span<Pair> pairs, std::vector<Pair>& scratch) {
  if (pairs.size() <= kFewPairs) return std::sort(pairs.begin(), pairs.end());
  if (scratch.capacity() < pairs.size()) scratch.reserve(pairs.size() + pairs.size() / 4 + 1024);
  if (scratch.size() < pairs.size()) scratch.resize(pairs.size());
  std::span<Pair> other(scratch.data(), pairs.size());
  BoxId used_bits = 0;
  for (const Pair pair : pairs) used_bits |= pair.b;
  const auto width = static_cast<int>(std::bit_width(used_bits));
  // Both ids take the same number of passes, so the last pass lands in the caller's memory.
  for (const auto id : {&Pair::b, &Pair::a}) {
    for (int shift = 0; shift < width; shift += kDigitBits) {
      distribute(pairs, other, id, shift);
      std::swap(pairs, other);
    }
  }
}

}  // namespace drumbench::detail
