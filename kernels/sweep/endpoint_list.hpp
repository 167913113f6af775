#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "drumbench/box.hpp"
#include "kernels/common/checks.hpp"
#include "kernels/common/operations.hpp"
#include "kernels/common/variant.hpp"
#include "kernels/common/vectors.hpp"

namespace drumbench::detail::DRUMBENCH_VARIANT::sweep {

/// A box's lower or upper bound on one axis: twice its slot, plus one for the upper.
using Endpoint = std::uint32_t;

inline BoxId box_of(Endpoint endpoint) {
  return endpoint / 2;
}
inline bool is_upper(Endpoint endpoint) {
  return endpoint % 2 != 0;
}

inline std::uint64_t reverse_bits(std::uint64_t bits) {
  bits = (bits >> 1 & 0x5555'5555'5555'5555) | (bits & 0x5555'5555'5555'5555) << 1;
  bits = (bits >> 2 & 0x3333'3333'3333'3333) | (bits & 0x3333'3333'3333'3333) << 2;
  bits = (bits >> 4 & 0x0f0f'0f0f'0f0f'0f0f) | (bits & 0x0f0f'0f0f'0f0f'0f0f) << 4;
  return __builtin_bswap64(bits);
}

/// One axis's endpoints, kept sorted from step to step. At equal coordinates lower bounds come first, so
/// that touching boxes overlap.
class EndpointList {
 public:
  /// Copies this axis of the boxes aside, changing nothing else. False if a box is vacant or invalid.
  template <int Dim>
  bool stage(Boxes<Dim> boxes, int axis) {
    reserve_with_headroom(previous_, 2 * boxes.size());
    previous_.resize(2 * boxes.size());
    bool all_valid = true;
    double* out = previous_.data();
    for (const Box<Dim>& box : boxes) {
      if (!copy_bounds(box.min[axis], box.max[axis], out)) [[unlikely]]
        all_valid = false;
      out += 2;
    }
    return all_valid;
  }

  /// Makes the staged coordinates current. A box that has appeared joins at the top of the list, apart from
  /// all others, so that it meets its partners by exchanges like any other box.
  void commit(bool slots_may_have_changed);

  /// Restores the order by exchanges, and calls `met` with each batch of boxes whose bounds passed into one
  /// another. Gives up, returning false, once a real sort would be quicker.
  template <class Met>
  bool repair(const Met& met);

  void sort();

  bool overlapped_before(BoxId a, BoxId b) const {
    if (std::size_t{2} * std::max(a, b) >= previous_.size()) return false;
    return previous_[2 * a] <= previous_[2 * b + 1] && previous_[2 * b] <= previous_[2 * a + 1];
  }

  /// How many pairs of boxes overlap on this axis.
  std::size_t count_overlaps() const;

  std::span<const Endpoint> endpoints() const { return order_; }
  double coordinate(Endpoint endpoint) const { return coordinates_[endpoint]; }
  void validate(std::size_t occupied_slots) const;
  std::size_t bytes() const {
    return bytes_of("sorted endpoints", order_) + bytes_of("copied coordinates", coordinates_, previous_);
  }

  /// A lower bound that has moved below an upper one.
  struct Meeting {
    Endpoint lower;
    Endpoint upper;
  };

 private:
  static constexpr std::size_t kBlock = 64;
  /// Meetings are tested in batches, so that the cache misses on their boxes overlap.
  static constexpr std::size_t kBatch = 256;

  struct Meetings {
    Meeting* next;
    Meeting* end;
  };

  DRUMBENCH_HELPER static bool copy_bounds(double min, double max, double* out) {
    constexpr double kLargest = std::numeric_limits<double>::max();
    out[0] = min;
    out[1] = max;
    return -kLargest <= min && min <= max && max <= kLargest;
  }

  DRUMBENCH_HELPER static bool precedes(Endpoint one, double at, Endpoint other, double other_at) {
    DRUMBENCH_COUNT(kComparison, 1);
    if (at > other_at) return false;
    return at < other_at || (!is_upper(one) && is_upper(other));
  }

  /// Whether an endpoint may have to move down, given the highest coordinate before it, which it updates.
  DRUMBENCH_HELPER static bool falls_behind(double coordinate, double& highest) {
    DRUMBENCH_COUNT(kComparison, 1);
    const bool behind = coordinate <= highest;
    highest = highest > coordinate ? highest : coordinate;
    return behind;
  }

  /// Moves the endpoint below `at` up past the moving one, and notes a meeting without branching on it.
  DRUMBENCH_HELPER static void exchange(Endpoint* at, Endpoint moving, Meetings& meetings) {
    DRUMBENCH_COUNT(kExchange, 1);
    const Endpoint passed = at[-1];
    at[0] = passed;
    *meetings.next = {moving, passed};
    meetings.next += ~moving & passed & 1;
  }

  template <class Met>
  DRUMBENCH_HELPER std::size_t sink(std::size_t position, Meetings& meetings, const Met& met);

  bool is_before(Endpoint one, Endpoint other) const {
    return precedes(one, coordinates_[one], other, coordinates_[other]);
  }
  std::uint64_t find_disorder(std::size_t begin, double& highest) const;
  std::size_t exchange_budget() const;

  std::vector<Endpoint> order_;
  /// Indexed by endpoint; NaN for a vacant slot.
  std::vector<double> coordinates_;
  /// The previous step's coordinates; between steps, the staging area.
  std::vector<double> previous_;
};

/// Exchanges an endpoint down to its place, and returns the number of exchanges.
template <class Met>
DRUMBENCH_HELPER std::size_t EndpointList::sink(std::size_t position, Meetings& meetings, const Met& met) {
  const double* const coordinates = coordinates_.data();
  Endpoint* const order = order_.data();
  const Endpoint moving = order[position];
  const double coordinate = coordinates[moving];
  std::size_t at = position;
  for (; at != 0 && precedes(moving, coordinate, order[at - 1], coordinates[order[at - 1]]); --at) {
    exchange(order + at, moving, meetings);
    if (meetings.next == meetings.end) [[unlikely]] {
      meetings.next -= kBatch;
      met(std::span<const Meeting>(meetings.next, kBatch));
    }
  }
  order[at] = moving;
  return position - at;
}

/// A bit for each endpoint of the block that may have to move down. Which ones do is unpredictable, so they
/// are found without a branch.
[[gnu::always_inline]] inline std::uint64_t EndpointList::find_disorder(std::size_t begin,
                                                                        double& highest) const {
  const std::size_t count = std::min(kBlock, order_.size() - begin);
  const double* const coordinates = coordinates_.data();
  const Endpoint* const block = order_.data() + begin;
  std::uint64_t behind = 0;
#pragma GCC unroll 8
  for (std::size_t i = 0; i < count; ++i) behind = 2 * behind + falls_behind(coordinates[block[i]], highest);
  return reverse_bits(behind) >> (kBlock - count);
}

template <class Met>
bool EndpointList::repair(const Met& met) {
  const std::size_t budget = exchange_budget();
  std::size_t exchanges = 0;
  double highest = -std::numeric_limits<double>::infinity();
  std::array<Meeting, kBatch> batch;
  Meetings meetings{batch.data(), batch.data() + kBatch};
  for (std::size_t begin = 0; begin < order_.size(); begin += kBlock) {
    for (std::uint64_t behind = find_disorder(begin, highest); behind != 0; behind &= behind - 1) {
      exchanges += sink(begin + std::countr_zero(behind), meetings, met);
    }
    if (exchanges > budget) return false;
  }
  met(std::span<const Meeting>(batch.data(), meetings.next));
  return true;
}

}  // namespace drumbench::detail::DRUMBENCH_VARIANT::sweep
