#include "drumbench/contact_list.hpp"

#include <algorithm>
#include <limits>
#include <stdexcept>
#include <string>

#include "kernels/common/vectors.hpp"
#include "kernels/contacts/sort_pairs.hpp"

namespace drumbench {
namespace {

constexpr std::size_t kPrefetchDistance = 8;

/// Removes from two sorted lists what they have in common.
void cancel_common(std::vector<Pair>& left, std::vector<Pair>& right) {
  auto left_in = left.begin(), left_out = left.begin();
  auto right_in = right.begin(), right_out = right.begin();
  while (left_in != left.end() && right_in != right.end()) {
    if (*left_in == *right_in) {
      ++left_in;
      ++right_in;
    } else if (*left_in < *right_in) {
      *left_out++ = *left_in++;
    } else {
      *right_out++ = *right_in++;
    }
  }
  left.erase(left_out, left_in);
  right.erase(right_out, right_in);
}

}  // namespace

PairList::PairList() {
  table_.reserve(0);
}

std::optional<std::size_t> PairList::find(Pair pair) const {
  const auto& entry = table_.find(pair);
  if (entry.count == 0) return std::nullopt;
  return entry.index;
}

void PairList::apply(PairChanges& changes) {
  detail::sort_pairs(changes.began, scratch_);
  detail::sort_pairs(changes.ended, scratch_);
  cancel_common(changes.began, changes.ended);
  // Most steps change so few pairs that the loops' own look-ahead never starts.
  for (const std::vector<Pair>* list : {&changes.ended, &changes.began}) {
    for (std::size_t i = 0; i < std::min(list->size(), kPrefetchDistance); ++i) table_.prefetch((*list)[i]);
  }
  for (std::size_t i = 1; i <= std::min({changes.ended.size(), pairs_.size(), kPrefetchDistance}); ++i)
    table_.prefetch(pairs_[pairs_.size() - i]);
  end_all(changes.ended);
  begin_all(changes.began);
  // The first step's pairs all begin at once, which no steady step outdoes.
  for (std::vector<Pair>* list : {&changes.began, &changes.ended, &ended_, &scratch_}) {
    detail::reserve_with_headroom(*list, pairs_.size() / 4);
  }
  changes.began.clear();
  changes.ended.clear();
}

void PairList::end_all(std::span<const Pair> pairs) {
  ended_.clear();
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    if (i + kPrefetchDistance < pairs.size()) table_.prefetch(pairs[i + kPrefetchDistance]);
    // Each removal also moves the list's last pair, and rewrites that pair's entry.
    if (pairs_.size() > kPrefetchDistance) table_.prefetch(pairs_[pairs_.size() - kPrefetchDistance]);
    auto& entry = table_.find(pairs[i]);
    if (entry.count == 0) {
      throw std::logic_error("the kernel ended the pair of slots " + std::to_string(pairs[i].a) + " and " +
                             std::to_string(pairs[i].b) + ", which had not begun");
    }
    if (--entry.count == 0) remove(entry);
  }
}

void PairList::remove(detail::PairTable::Entry& entry) {
  const std::uint32_t index = entry.index;
  ended_.push_back(entry.pair);
  table_.erase(entry);
  pairs_[index] = pairs_.back();
  pairs_.pop_back();
  if (index < pairs_.size()) table_.find(pairs_[index]).index = index;
  replace_payload_by_last(index);
}

void PairList::begin_all(std::span<const Pair> pairs) {
  const std::size_t before = pairs_.size();
  if (before + pairs.size() > std::numeric_limits<std::uint32_t>::max()) {
    throw std::length_error("more than 2^32 overlapping pairs");
  }
  table_.reserve(before + pairs.size());
  // The payloads get the same room, and are most of a search's memory.
  if (const std::size_t most = before + pairs.size(); most >= pairs_.capacity())
    pairs_.reserve(most + most / 4 + std::min<std::size_t>(most / 4, 4096) + 256);
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    if (i + kPrefetchDistance < pairs.size()) table_.prefetch(pairs[i + kPrefetchDistance]);
    auto& entry = table_.find(pairs[i]);
    if (entry.count++ != 0) continue;
    entry.pair = pairs[i];
    entry.index = static_cast<std::uint32_t>(pairs_.size());
    pairs_.push_back(pairs[i]);
  }
  began_count_ = pairs_.size() - before;
  append_payloads(began_count_, pairs_.capacity());
}

void detail::hand_over_counts(PairList& list, PairList& heir) {
  heir.pairs_ = list.pairs_;
  heir.table_ = list.table_;
  for (const Pair pair : list.pairs_) list.table_.find(pair).count = 1;
}

std::size_t PairList::bytes() const {
  return detail::bytes_of("contact list", pairs_, ended_, scratch_) + table_.bytes();
}

}  // namespace drumbench
