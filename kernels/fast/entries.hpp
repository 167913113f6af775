#pragma once

#include <cstddef>
#include <vector>

#include "kernels/common/vectors.hpp"
#include "kernels/fast/outlook.hpp"
#include "kernels/fast/watch_list.hpp"

namespace drumbench::detail::fast {

/// Pairs that one thread has judged, by outlook, on their way into a watch list.
template <int Dim>
struct Entries {
  std::vector<Gap> gaps;
  std::vector<Pair> open;
  std::vector<Pair> always;

  void add(Outlook outlook, BoxId one, BoxId other) {
    switch (outlook.kind) {
      case Outlook::Kind::kApart:
        return;
      case Outlook::Kind::kOverlapping:
        return always.push_back(Pair::of(one, other));
      case Outlook::Kind::kHangsOnOneGap:
        return gaps.push_back(gap_between<Dim>(one, outlook.face, other));
      case Outlook::Kind::kOpen:
        return open.push_back(Pair::of(one, other));
    }
  }

  void hand_over(WatchList<Dim>& list, std::vector<Pair>& overlapping) {
    list.gaps.add(gaps);
    list.whole.add(open);
    overlapping.insert(overlapping.end(), always.begin(), always.end());
    clear();
  }

  void clear() {
    gaps.clear();
    open.clear();
    always.clear();
  }

  void reserve(std::size_t each) {
    reserve_with_headroom(gaps, each);
    reserve_with_headroom(open, each);
    reserve_with_headroom(always, each);
  }

  std::size_t bytes() const { return bytes_of("work lists", gaps, open, always); }
};

}  // namespace drumbench::detail::fast
