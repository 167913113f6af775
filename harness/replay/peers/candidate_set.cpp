#include "harness/replay/peers/candidate_set.hpp"

namespace drumbench::peers {

void CandidateSet::insert(Pair pair) {
  table_.reserve(pairs_.size() + 1);
  auto& entry = table_.find(pair);
  if (entry.count != 0) return;
  entry = {pair, static_cast<std::uint32_t>(pairs_.size()), 1};
  pairs_.push_back(pair);
}

void CandidateSet::erase(Pair pair) {
  auto& entry = table_.find(pair);
  if (entry.count == 0) return;
  const std::uint32_t gap = entry.index;
  table_.find(pairs_.back()).index = gap;
  table_.erase(entry);
  pairs_[gap] = pairs_.back();
  pairs_.pop_back();
}

}  // namespace drumbench::peers
