#include "harness/counters/traced/cache_model.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <random>

namespace drumbench::counters {
namespace {

/// Moves a line to the back of a plain list. Gives the number of other lines used since, or -1 if it is new.
std::ptrdiff_t reuse_distance(std::vector<std::uint64_t>& list, std::uint64_t line) {
  const auto found = std::find(list.rbegin(), list.rend(), line);
  const std::ptrdiff_t distance = found == list.rend() ? -1 : found - list.rbegin();
  if (distance >= 0) list.erase(std::next(found).base());
  list.push_back(line);
  return distance;
}

/// From pools of many sizes, scattered over memory.
std::uint64_t random_line(std::mt19937_64& random) {
  const std::uint64_t index = random() % (std::uint64_t{2} << random() % 12);
  return 1 + index + (index % 5 << 22);
}

TEST(LruStack, GivesTheSmallestCacheThatAPlainListWouldHit) {
  for (const int seed : {1, 2, 3}) {
    std::mt19937_64 random(seed);
    LruStack stack;
    std::vector<std::uint64_t> list;
    for (int access = 0; access < 30000; ++access) {
      const std::uint64_t line = random_line(random);
      const std::ptrdiff_t distance = reuse_distance(list, line);
      std::size_t band = distance < 0 ? LruStack::kUnseen : 0;
      while (distance >= 0 && curve_bytes(band) / 64 <= static_cast<std::size_t>(distance)) ++band;
      ASSERT_EQ(stack.touch(line).second, band) << "seed " << seed << ", access " << access;
    }
  }
}

TEST(SetCache, HitsWhatAPlainListForEachSetWould) {
  for (const Cache& shape : {Cache{"l1d", 48 << 10, 12, 64}, Cache{"l2", 8 << 10, 1, 128}}) {
    std::mt19937_64 random(shape.ways);
    SetCache cache(shape);
    std::map<std::uint64_t, std::vector<std::uint64_t>> sets;
    for (int access = 0; access < 30000; ++access) {
      const std::uint64_t line = random_line(random);
      const std::ptrdiff_t distance = reuse_distance(sets[line % 64], line);
      ASSERT_EQ(cache.hits(line * shape.line_bytes + random() % shape.line_bytes),
                distance >= 0 && distance < shape.ways);
    }
  }
}

}  // namespace
}  // namespace drumbench::counters
