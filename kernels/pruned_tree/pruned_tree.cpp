#include "kernels/cells/pair_diff.hpp"
#include "kernels/common/checks.hpp"
#include "kernels/common/definition.hpp"
#include "kernels/pruned_tree/tree_search.hpp"

namespace drumbench::detail::pruned_tree {
namespace {

/// The tree of Vemuri and co-authors, as section 3 of the paper describes it.
template <int Dim>
class PrunedTree final : public Kernel<Dim> {
 public:
  explicit PrunedTree(const KernelSettings& /*settings*/) {}

  void update(Boxes<Dim> boxes) override {
    require_valid(boxes);
    tree_.update(boxes);
  }

  void find_changes(Boxes<Dim> /*boxes*/, PairChanges& changes) override {
    TreeSearch<Dim> search(tree_, diff_.begin_step());
    search.run();
    levels_descended_ = search.levels_descended();
    diff_.end_step(changes);
  }

  void validate(Boxes<Dim> boxes) const override { tree_.validate(boxes); }

  std::size_t bytes() const override { return tree_.bytes() + diff_.bytes(); }

  std::vector<Statistic> statistics() const override {
    const std::size_t lookups = std::max<std::size_t>(1, tree_.leaves().size() * forward_steps<Dim>().size());
    return {{"depth", tree_.cells().depth() + 1.0},
            {"nodes", static_cast<double>(tree_.cells().nodes())},
            {"levels_per_neighbour", static_cast<double>(levels_descended_) / static_cast<double>(lookups)},
            {"oversized", static_cast<double>(tree_.sorted().size() - tree_.oversized_begin())}};
  }

 private:
  BoxesInCells<Dim> tree_;
  PairDiff diff_;
  std::size_t levels_descended_ = 0;
};

}  // namespace

Definition definition() {
  return definition_of<PrunedTree>({.summary = "Vemuri's tree of equal, smallest cells"});
}

}  // namespace drumbench::detail::pruned_tree
