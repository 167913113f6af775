#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <vector>

#include "kernels/common/operations.hpp"
#include "kernels/common/vectors.hpp"
#include "kernels/contacts/candidate_list.hpp"
#include "kernels/fast/gap_list.hpp"
#include "kernels/fast/shapes.hpp"

namespace drumbench::detail::fast {

/// The gap between a face of one box and the opposite face of another.
template <int Dim>
Gap gap_between(BoxId one, std::uint32_t face, BoxId other) {
  // All ones or all zeros, because a branch on this could not be predicted.
  const std::uint32_t is_max = 0U - std::uint32_t{face >= Dim};
  const BoxId swap = (one ^ other) & is_max;
  const std::uint32_t axis = face % Dim;
  return {(one ^ swap) * 2 * Dim + axis, (other ^ swap) * 2 * Dim + Dim + axis};
}

/// A body, and an image of another across the periodic boundary.
template <int Dim>
struct Crossing {
  BoxId one;
  BoxId other;
  Shift<Dim> shift;
  bool touched = false;
};

/// Pairs that one thread has judged, by outlook, on their way into a watch list.
template <int Dim>
struct Entries {
  std::vector<Gap> gaps;
  std::vector<Pair> whole;
  std::vector<Crossing<Dim>> crossings;
  /// Their two slots may be in either order.
  std::vector<Pair> always;

  /// `shift` is null within the cell.
  void add(Outlook outlook, BoxId one, BoxId other, const Shift<Dim>* shift) {
    if (outlook > kLastDoubt) return;
    if (outlook == kAlwaysTouch) return always.push_back({one, other});
    if (shift != nullptr) return crossings.push_back({one, other, *shift});
    if (!std::has_single_bit(outlook)) return whole.push_back(Pair::of(one, other));
    gaps.push_back(gap_between<Dim>(one, std::countr_zero(outlook), other));
  }

  void clear() {
    gaps.clear();
    whole.clear();
    crossings.clear();
    always.clear();
  }

  void reserve(std::size_t each) {
    reserve_with_headroom(gaps, each);
    reserve_with_headroom(whole, each);
    reserve_with_headroom(always, each);
  }

  std::size_t bytes() const { return bytes_of("work lists", gaps, whole, crossings, always); }
};

/// The pairs that are tested every step, on the caller's doubles: by one gap where that decides, else whole.
template <class Shape>
struct WatchList {
  static constexpr int kDim = Shape::kDim;
  using Input = typename Shape::Input;

  GapList gaps{2 * kDim};
  CandidateList whole;
  std::vector<Crossing<kDim>> crossings;

  static FaceSpan faces_of(const Input& input) {
    if constexpr (Shape::kIsSphere) {
      return {};
    } else {
      return {reinterpret_cast<const double*>(input.data()), input.size() * 2 * kDim};
    }
  }

  /// Takes in all but the pairs that always touch.
  void add(const Entries<kDim>& entries) {
    gaps.add(entries.gaps);
    whole.add(entries.whole);
    crossings.insert(crossings.end(), entries.crossings.begin(), entries.crossings.end());
  }

  /// `tested` slots have been through GapList::test_ahead().
  void test(const Shape& shape, const Input& input, std::size_t tested, const Workers& workers,
            PairChanges& changes) {
    gaps.test(faces_of(input), tested * 2 * kDim, &changes);
    whole.filter(input, workers, changes);
    DRUMBENCH_COUNT(kCandidate, crossings.size());
    test_crossings(shape, input, &changes);
  }

  /// Tests every entry and reports nothing.
  void remember(const Shape& shape, const Input& input, const Workers& workers) {
    constexpr std::size_t kFacesPerThread = 16384;
    const FaceSpan faces = faces_of(input);
    workers.split(faces.size(), kFacesPerThread, [&](std::size_t, std::size_t begin, std::size_t end) {
      gaps.test_ahead(faces, begin, end);
    });
    gaps.test(faces, faces.size(), nullptr);
    whole.remember(input, workers);
    test_crossings(shape, input, nullptr);
  }

  void clear(PairChanges& changes) {
    gaps.clear(&changes);
    whole.clear(changes);
    for (const Crossing<kDim>& crossing : crossings) {
      if (crossing.touched) changes.ended.push_back(Pair::of(crossing.one, crossing.other));
    }
    crossings.clear();
  }

  void forget() {
    gaps.clear(nullptr);
    whole.forget();
    crossings.clear();
  }

  /// Adds `sign` for each entry that counts as begun.
  [[gnu::cold]] void count(const Input& input, int sign, std::map<Pair, int>& balance) const {
    for (const Pair pair : gaps.validate(faces_of(input))) balance[pair] += sign;
    for (std::size_t i = 0; i < whole.pairs().size(); ++i)
      balance[whole.pairs()[i]] += whole.overlapped(i) * sign;
    for (const Crossing<kDim>& each : crossings)
      balance[Pair::of(each.one, each.other)] += each.touched * sign;
  }

  std::size_t size() const { return gaps.size() + whole.pairs().size() + crossings.size(); }
  std::size_t bytes() const { return gaps.bytes() + whole.bytes() + bytes_of("candidates", crossings); }

 private:
  void test_crossings(const Shape& shape, const Input& input, PairChanges* changes) {
    DRUMBENCH_COUNT(kOverlapTest, crossings.size());
    for (auto& [one, other, shift, touched] : crossings) {
      if (shape.touch(Shape::at(input, one), Shape::at(input, other), shift) == touched) continue;
      touched = !touched;
      if (changes != nullptr) (touched ? changes->began : changes->ended).push_back(Pair::of(one, other));
    }
  }
};

}  // namespace drumbench::detail::fast
