#include "drumbench/detail/pair_table.hpp"

#include <algorithm>
#include <bit>

#include "kernels/common/vectors.hpp"

namespace drumbench::detail {

void PairTable::reserve(std::size_t pairs) {
  if (4 * pairs < 3 * entries_.size()) return;
  std::vector<Entry> old(std::bit_ceil(std::max<std::size_t>(256, 2 * pairs)));
  old.swap(entries_);
  shift_ = 64 - std::countr_zero(entries_.size());
  for (const Entry& entry : old) {
    if (entry.count != 0) find(entry.pair) = entry;
  }
}

void PairTable::erase(Entry& entry) {
  const std::size_t mask = entries_.size() - 1;
  auto gap = static_cast<std::size_t>(&entry - entries_.data());
  for (std::size_t at = after(gap); entries_[at].count != 0; at = after(at)) {
    const bool probed_past_gap = ((at - home(entries_[at].pair)) & mask) >= ((at - gap) & mask);
    if (probed_past_gap) {
      entries_[gap] = entries_[at];
      gap = at;
    }
  }
  entries_[gap].count = 0;
}

std::size_t PairTable::bytes() const {
  return bytes_of("contact list", entries_);
}

}  // namespace drumbench::detail
