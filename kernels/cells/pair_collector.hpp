#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "kernels/cells/keep_overlapping.hpp"
#include "kernels/common/checks.hpp"
#include "kernels/common/operations.hpp"
#include "kernels/common/pairs.hpp"
#include "kernels/common/vectors.hpp"

namespace drumbench::detail {

/// An index into SortedBoxes.
using Place = std::uint32_t;

/// A copy of the step's boxes in which those of one cell lie together.
template <int Dim>
struct SortedBoxes {
  std::vector<Box<Dim>> boxes;
  std::vector<BoxId> ids;

  Place size() const { return static_cast<Place>(ids.size()); }
  std::size_t bytes() const { return bytes_of("copied boxes", boxes, ids); }

  void resize(std::size_t count) {
    reserve_with_headroom(boxes, count);
    reserve_with_headroom(ids, count);
    boxes.resize(count);
    ids.resize(count);
  }

  void put(Place place, BoxId id, const Box<Dim>& box) {
    boxes[place] = box;
    ids[place] = id;
  }

  void validate(Boxes<Dim> originals) const {
    std::vector<bool> copied(originals.size());
    for (Place place = 0; place < size(); ++place) {
      const BoxId id = ids[place];
      require_invariant(id < originals.size() && !copied[id], "no box is copied twice");
      require_invariant(boxes[place].min == originals[id].min && boxes[place].max == originals[id].max,
                        "a copy equals its box");
      copied[id] = true;
    }
    for (BoxId id = 0; id < originals.size(); ++id) {
      require_invariant(copied[id] != originals[id].is_vacant(), "every box is copied");
    }
  }
};

/// Tests boxes against runs of other boxes, and lists the pairs that overlap. A run is a few boxes long, so
/// a loop over each would spend its time on mispredicted exits; candidates are queued and tested in bulk.
template <int Dim>
class PairCollector {
 public:
  PairCollector(const SortedBoxes<Dim>& sorted, std::vector<Pair>& out) : sorted_(sorted), out_(out) {}

  void test(Place one, Place begin, Place end) {
    do {
      Pair* next = queue_.data() + queued_;
#pragma GCC unroll 8
      for (Place lane = 0; lane < kBurst; ++lane) next[lane] = {one, begin + lane};
      const Place taken = std::min(end - begin, kBurst);
      begin += taken;
      queued_ += taken;
      if (queued_ >= kBatch) flush();
    } while (begin < end);
  }

  void test_among(Place begin, Place end) {
    for (Place one = begin; one + 1 < end; ++one) test(one, one + 1, end);
  }

  /// Must follow the last test.
  void flush() {
    DRUMBENCH_COUNT(kCandidate, queued_);
    DRUMBENCH_COUNT(kOverlapTest, queued_);
    const std::size_t kept = keep_overlapping(sorted_.boxes.data(), {queue_.data(), queued_}, queue_.data());
    for (Pair& pair : std::span(queue_.data(), kept))
      pair = pair_without_branch(sorted_.ids[pair.a], sorted_.ids[pair.b]);
    out_.insert(out_.end(), queue_.data(), queue_.data() + kept);
    tests_ += queued_;
    queued_ = 0;
  }

  std::size_t tests() const {
    return tests_;
  }

 private:
  static constexpr Place kBurst = 8;
  static constexpr std::size_t kBatch = 512;

  const SortedBoxes<Dim>& sorted_;
  std::vector<Pair>& out_;
  std::size_t queued_ = 0;
  std::size_t tests_ = 0;
  std::array<Pair, kBatch + kBurst> queue_;
};

}  // namespace drumbench::detail
