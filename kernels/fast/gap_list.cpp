#include "kernels/fast/gap_list.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "kernels/common/checks.hpp"
#include "kernels/common/instruction_set.hpp"
#include "kernels/common/operations.hpp"
#include "kernels/common/vectors.hpp"
#include "kernels/fast/faces.hpp"

namespace drumbench::detail::fast {
namespace {

bool is_closed(const double* faces, const Gap& gap) {
  return faces[gap.min_face()] <= faces[gap.max_face()];
}

/// Plain loads, which are no slower than a vector gather, compared two at a time.
std::uint32_t test_four(const double* faces, const Gap* gaps) {
  using Doubles = double __attribute__((vector_size(16)));
  const auto test_two = [&](Gap one, Gap other) {
    return reinterpret_cast<Floats>(Doubles{faces[one.min_face()], faces[other.min_face()]} <=
                                    Doubles{faces[one.max_face()], faces[other.max_face()]});
  };
  return sign_bits(DRUMBENCH_SHUFFLE(test_two(gaps[0], gaps[1]), test_two(gaps[2], gaps[3]), 0, 2, 4, 6));
}

}  // namespace

void GapList::reserve(std::size_t size) {
  reserve_with_headroom(gaps_, size);
  const std::size_t words = gaps_.capacity() / kWord + 1;
  closed_.reserve(words);
  closed_now_.reserve(words);
}

void GapList::resize(std::size_t size) {
  gaps_.resize(size);
  closed_.resize((size + kWord - 1) / kWord);
  closed_now_.resize(closed_.size());
}

void GapList::add(std::span<const Gap> gaps) {
  reserve(size() + gaps.size());
  gaps_.insert(gaps_.end(), gaps.begin(), gaps.end());
  resize(size());
}

Pair GapList::pair_at(std::size_t index) const {
  return Pair::of(gaps_[index].min_face() / faces_per_box_, gaps_[index].max_face() / faces_per_box_);
}

void GapList::clear(PairChanges* changes) {
  if (changes != nullptr) drop_faces_from(0, changes);
  words_before_.clear();
  resize(0);
}

void GapList::drop_faces_from(std::size_t faces, PairChanges* changes) {
  std::fill(closed_now_.begin(), closed_now_.end(), 0);
  std::size_t kept = 0;
  for (std::size_t index = 0; index < size(); ++index) {
    if (gaps_[index].last_face() < faces) {
      closed_now_[kept / kWord] |= std::uint64_t{was_closed(index)} << kept % kWord;
      gaps_[kept++] = gaps_[index];
    } else if (was_closed(index) && changes != nullptr) {
      changes->ended.push_back(pair_at(index));
    }
  }
  closed_.swap(closed_now_);
  words_before_.clear();
  resize(kept);
}

void GapList::schedule(std::size_t faces, std::vector<Gap>& scratch) {
  faces_ = faces;
  words_before_.assign((faces >> kBucketBits) + 2, 0);
  for (const Gap gap : gaps_) ++words_before_[(gap.first_face() >> kBucketBits) + 1];
  std::exclusive_scan(words_before_.begin(), words_before_.end(), words_before_.begin(), std::size_t{0});
  scratch.reserve(gaps_.capacity());
  scratch.swap(gaps_);
  gaps_.resize(scratch.size());
  for (const Gap gap : scratch) gaps_[words_before_[(gap.first_face() >> kBucketBits) + 1]++] = gap;
  for (std::size_t& gaps : words_before_) gaps /= kWord;
}

void GapList::test_words(FaceSpan faces, std::size_t begin, std::size_t end) {
  DRUMBENCH_COUNT(kComparison, std::min(end * kWord, size()) - std::min(begin * kWord, size()));
  const std::size_t full = std::min(end, size() / kWord);
  run_vectorised([&] {
    for (std::size_t word = begin; word < full; ++word) {
      const Gap* gaps = &gaps_[word * kWord];
      std::uint64_t bits = 0;
#pragma GCC unroll 16
      for (std::size_t done = 0; done < kWord; done += 4)
        bits |= std::uint64_t{test_four(faces.data(), gaps + done)} << done;
      closed_now_[word] = bits;
    }
  });
  if (full == end) return;
  closed_now_[full] = 0;
  for (std::size_t index = full * kWord; index < size(); ++index)
    closed_now_[full] |= std::uint64_t{is_closed(faces.data(), gaps_[index])} << index % kWord;
}

std::size_t GapList::words_before(std::size_t face) const {
  return words_before_.empty() ? 0 : words_before_[std::min(face >> kBucketBits, words_before_.size() - 1)];
}

void GapList::test_ahead(FaceSpan faces, std::size_t begin, std::size_t end) {
  if (faces.size() >= faces_) test_words(faces, words_before(begin), words_before(end));
}

void GapList::test(FaceSpan faces, std::size_t tested, PairChanges* changes) {
  if (faces.size() < faces_) drop_faces_from(faces.size(), changes);
  faces_ = faces.size();
  DRUMBENCH_COUNT(kCandidate, changes != nullptr ? size() : 0);
  test_words(faces, words_before(tested), closed_.size());
  closed_.swap(closed_now_);
  if (changes == nullptr) return;
  for (std::size_t word = 0; word < closed_.size(); ++word) {
    for (std::uint64_t flipped = closed_[word] ^ closed_now_[word]; flipped != 0; flipped &= flipped - 1) {
      const std::size_t index = word * kWord + std::countr_zero(flipped);
      (was_closed(index) ? changes->began : changes->ended).push_back(pair_at(index));
    }
  }
}

std::vector<Pair> GapList::validate(FaceSpan faces) const {
  std::vector<Pair> closed;
  for (std::size_t index = 0; index < size(); ++index) {
    const Gap gap = gaps_[index];
    require_invariant(gap.last_face() < faces.size(), "a gap lies between two boxes");
    require_invariant(was_closed(index) == is_closed(faces.data(), gap),
                      "a gap remembers whether it is closed");
    if (was_closed(index)) closed.push_back(pair_at(index));
  }
  return closed;
}

std::size_t GapList::bytes() const {
  return bytes_of("watched gaps", gaps_, closed_, closed_now_, words_before_);
}

}  // namespace drumbench::detail::fast
