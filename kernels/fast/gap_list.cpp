#include "kernels/fast/gap_list.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "kernels/common/checks.hpp"
#include "kernels/common/operations.hpp"
#include "kernels/common/vectors.hpp"

namespace drumbench::detail::fast {
namespace {

bool is_closed(const double* faces, const Gap& gap) {
  return faces[gap.min_face] <= faces[gap.max_face];
}

/// Plain loads, which are no slower than a vector gather, compared two at a time.
std::uint64_t test_sixteen(const double* faces, const Gap* gaps) {
  using Doubles = double __attribute__((vector_size(16)));
  using Answers = std::uint32_t __attribute__((vector_size(16)));
  const auto test_two = [&](const Gap& one, const Gap& other) {
    return reinterpret_cast<Answers>(Doubles{faces[one.min_face], faces[other.min_face]} <=
                                     Doubles{faces[one.max_face], faces[other.max_face]});
  };
  Answers bits{};
#pragma GCC unroll 8
  for (int i = 0; i < 16; i += 2) bits |= test_two(gaps[i], gaps[i + 1]) & Answers{1U << i, 0, 2U << i, 0};
  return bits[0] | bits[2];
}

}  // namespace

void GapList::reserve(std::size_t size) {
  reserve_with_headroom(gaps_, size);
  const std::size_t words = gaps_.capacity() / kWord + 1;
  closed_.reserve(words);
  closed_now_.reserve(words);
  last_faces_.reserve(words);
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
  return Pair::of(gaps_[index].min_face / faces_per_box_, gaps_[index].max_face / faces_per_box_);
}

void GapList::clear(PairChanges* changes) {
  if (changes != nullptr) drop_faces_from(0, changes);
  last_faces_.clear();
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
  last_faces_.clear();
  resize(kept);
}

void GapList::sort_by_last_face(std::size_t faces) {
  constexpr int kBucketBits = 8;
  bucket_starts_.assign((faces >> kBucketBits) + 1, 0);
  for (const Gap gap : gaps_) ++bucket_starts_[gap.last_face() >> kBucketBits];
  std::exclusive_scan(bucket_starts_.begin(), bucket_starts_.end(), bucket_starts_.begin(), std::size_t{0});
  unsorted_.reserve(gaps_.capacity());
  unsorted_.swap(gaps_);
  gaps_.resize(unsorted_.size());
  for (const Gap gap : unsorted_) gaps_[bucket_starts_[gap.last_face() >> kBucketBits]++] = gap;
}

void GapList::schedule(std::size_t faces) {
  sort_by_last_face(faces);
  last_faces_.clear();
  std::uint32_t last_face = 0;
  for (std::uint32_t word = 0; word < size() / kWord; ++word) {
    for (const Gap gap : std::span(gaps_).subspan(word * kWord, kWord)) {
      last_face = std::max(last_face, gap.last_face());
    }
    last_faces_.push_back(last_face);
  }
}

void GapList::test_word(FaceSpan faces, std::size_t word) {
  const Gap* gaps = &gaps_[word * kWord];
  const std::size_t count = std::min(kWord, size() - word * kWord);
  DRUMBENCH_COUNT(kComparison, count);
  std::uint64_t bits = 0;
  std::size_t done = 0;
  for (; done + 16 <= count; done += 16) bits |= test_sixteen(faces.data(), gaps + done) << done;
  for (; done < count; ++done) bits |= std::uint64_t{is_closed(faces.data(), gaps[done])} << done;
  closed_now_[word] = bits;
}

void GapList::test_ahead(FaceSpan faces, std::size_t begin, std::size_t end) {
  std::size_t word = std::lower_bound(last_faces_.begin(), last_faces_.end(), begin) - last_faces_.begin();
  for (; word < last_faces_.size() && last_faces_[word] < end; ++word) test_word(faces, word);
}

void GapList::test(FaceSpan faces, std::size_t tested, PairChanges* changes) {
  if (faces.size() < faces_) drop_faces_from(faces.size(), changes);
  faces_ = faces.size();
  DRUMBENCH_COUNT(kCandidate, changes != nullptr ? size() : 0);
  test_ahead(faces, tested, faces.size());
  for (std::size_t word = last_faces_.size(); word < closed_.size(); ++word) test_word(faces, word);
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
  return bytes_of("watched gaps", gaps_, unsorted_, bucket_starts_, closed_, closed_now_, last_faces_);
}

}  // namespace drumbench::detail::fast
