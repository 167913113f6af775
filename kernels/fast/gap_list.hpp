#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "drumbench/pair.hpp"

namespace drumbench::detail::fast {

/// The boxes as plain doubles: each slot's minima, then its maxima.
using FaceSpan = std::span<const double>;

/// One box's minimum and another's maximum on the same axis, as places in a FaceSpan. It is closed when the
/// minimum is not above the maximum.
class Gap {
 public:
  Gap() = default;
  Gap(std::uint32_t min_face, std::uint32_t max_face) : faces_(std::uint64_t{max_face} << 32 | min_face) {}

  std::uint32_t min_face() const { return static_cast<std::uint32_t>(faces_); }
  std::uint32_t max_face() const { return static_cast<std::uint32_t>(faces_ >> 32); }
  std::uint32_t first_face() const { return std::min(min_face(), max_face()); }
  std::uint32_t last_face() const { return std::max(min_face(), max_face()); }

 private:
  /// One word, because loads are what limits the test.
  std::uint64_t faces_;
};

/// Pairs whose overlap hangs on one gap, each with whether that was closed when last tested. They are tested
/// in words of 64.
class GapList {
 public:
  explicit GapList(std::size_t faces_per_box) : faces_per_box_(faces_per_box) {}

  /// Adds gaps, as open so far.
  void add(std::span<const Gap> gaps);
  void reserve(std::size_t size);

  /// Drops every gap. Unless `changes` is null, the pairs of the closed ones are reported as ended.
  void clear(PairChanges* changes);

  /// Before the first test: puts the gaps in the order of their first faces, of which there are this many.
  void schedule(std::size_t faces, std::vector<Gap>& scratch);

  /// Tests the words that start in the faces [begin, end), while the cache still holds those, and changes
  /// nothing but scratch space. Threads may do this for different ranges at once.
  void test_ahead(FaceSpan faces, std::size_t begin, std::size_t end);

  /// Tests what test_ahead() has not, which has covered [0, tested), and reports the changes unless `changes`
  /// is null. Gaps with a face past the end are dropped.
  void test(FaceSpan faces, std::size_t tested, PairChanges* changes);

  std::size_t size() const { return gaps_.size(); }

  /// Checks every remembered answer, and returns the pairs of the closed gaps.
  std::vector<Pair> validate(FaceSpan faces) const;
  std::size_t bytes() const;

 private:
  static constexpr std::size_t kWord = 64;
  static constexpr int kBucketBits = 8;

  Pair pair_at(std::size_t index) const;
  bool was_closed(std::size_t index) const { return (closed_[index / kWord] >> index % kWord & 1) != 0; }
  std::size_t words_before(std::size_t face) const;
  void test_words(FaceSpan faces, std::size_t begin, std::size_t end);
  void drop_faces_from(std::size_t faces, PairChanges* changes);
  void resize(std::size_t size);

  std::uint32_t faces_per_box_;
  std::vector<Gap> gaps_;
  /// A bit per gap: as last reported, and as last tested.
  std::vector<std::uint64_t> closed_;
  std::vector<std::uint64_t> closed_now_;
  /// For each bucket of faces, how many words start before it.
  std::vector<std::size_t> words_before_;
  std::size_t faces_ = 0;
};

}  // namespace drumbench::detail::fast
