#pragma once

#include "drumbench/kernel.hpp"
#include "kernels/cells/grid.hpp"
#include "kernels/cells/pair_diff.hpp"
#include "kernels/common/definition.hpp"

namespace drumbench::detail {

/// Rebuilds a grid and searches all of it, every step.
template <int Dim, Levels kLevels>
class GridKernel final : public Kernel<Dim> {
 public:
  explicit GridKernel(const KernelSettings& /*settings*/) {}

  void update(Boxes<Dim> boxes) override { grid_.build(boxes); }

  void find_changes(Boxes<Dim> /*boxes*/, PairChanges& changes) override {
    tests_ = grid_.find_pairs(diff_.begin_step());
    diff_.end_step(changes);
  }

  void validate(Boxes<Dim> boxes) const override { grid_.validate(boxes); }

  std::size_t bytes() const override { return grid_.bytes() + diff_.bytes(); }

  std::vector<Statistic> statistics() const override {
    const Bucket buckets = grid_.oversized_bucket();
    const Place oversized = buckets == 0 ? 0 : grid_.sorted().size() - grid_.begin_of(buckets);
    return {{"levels", static_cast<double>(grid_.levels().size())},
            {"buckets", static_cast<double>(buckets)},
            {"oversized", static_cast<double>(oversized)}};
  }

  /// In the last step.
  std::size_t tests() const { return tests_; }
  std::size_t pairs() const { return diff_.pairs().size(); }

 private:
  Grid<Dim> grid_{kLevels};
  PairDiff diff_;
  std::size_t tests_ = 0;
};

}  // namespace drumbench::detail
