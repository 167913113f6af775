#include "kernels/cells/pair_diff.hpp"

#include <algorithm>
#include <cstring>

#include "kernels/common/vectors.hpp"

namespace drumbench::detail {

std::vector<Pair>& PairDiff::begin_step() {
  before_.swap(now_);
  now_.clear();
  return now_;
}

void PairDiff::end_step(PairChanges& changes) {
  // A new layout of the cells reorders every pair, and that step must not allocate either.
  reserve_with_headroom(now_, now_.size() + now_.size() / 8);
  before_.reserve(now_.capacity());
  changes.began.reserve(now_.capacity());
  changes.ended.reserve(now_.capacity());

  Places at = skip_agreement({0, 0});
  while (at.before < before_.size() || at.now < now_.size()) {
    const Places next = next_agreement(at);
    changes.ended.insert(changes.ended.end(), before_.data() + at.before, before_.data() + next.before);
    changes.began.insert(changes.began.end(), now_.data() + at.now, now_.data() + next.now);
    at = skip_agreement(next);
  }
}

PairDiff::Places PairDiff::skip_agreement(Places from) const {
  constexpr std::size_t kBlock = 4;
  const std::size_t most = std::min(before_.size() - from.before, now_.size() - from.now);
  const Pair* before = before_.data() + from.before;
  const Pair* now = now_.data() + from.now;
  std::size_t same = 0;
  while (same + kBlock <= most && std::memcmp(before + same, now + same, kBlock * sizeof(Pair)) == 0) {
    same += kBlock;
  }
  while (same < most && before[same] == now[same]) ++same;
  return {from.before + same, from.now + same};
}

// Reads on in both lists at the same pace until one shows a pair that the other has shown.
PairDiff::Places PairDiff::next_agreement(Places from) {
  const auto shows = [](const std::vector<Pair>& list, std::size_t begin, std::size_t place, Pair pair) {
    return begin <= place && place < list.size() && list[place] == pair;
  };
  for (Places at = from; at.before < before_.size() || at.now < now_.size(); ++at.before, ++at.now) {
    if (at.before < before_.size()) {
      const Pair pair = before_[at.before];
      const std::size_t hint = seen_now_[hash(pair)];
      if (shows(now_, from.now, hint, pair)) return {at.before, hint};
      seen_before_[hash(pair)] = static_cast<std::uint32_t>(at.before);
    }
    if (at.now < now_.size()) {
      const Pair pair = now_[at.now];
      const std::size_t hint = seen_before_[hash(pair)];
      if (shows(before_, from.before, hint, pair)) return {hint, at.now};
      seen_now_[hash(pair)] = static_cast<std::uint32_t>(at.now);
    }
  }
  return {before_.size(), now_.size()};
}

std::size_t PairDiff::bytes() const {
  return bytes_of("pairs of two steps", before_, now_, seen_before_, seen_now_);
}

}  // namespace drumbench::detail
