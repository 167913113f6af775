#include <box2d/b2_dynamic_tree.h>

#include <algorithm>
#include <utility>

#include "harness/replay/peers/peers.hpp"

namespace drumbench::peers {
namespace {

class Box2dTree final : public Tree {
 public:
  explicit Box2dTree(std::size_t slots) : proxies_(slots, b2_nullNode) {}

  void place(std::span<const PlacedBox> boxes, bool are_all) override {
    if (are_all) {
      tree_ = std::make_unique<b2DynamicTree>();
      std::fill(proxies_.begin(), proxies_.end(), b2_nullNode);
    }
    for (const auto& [slot, box] : boxes) {
      if (proxies_[slot] == b2_nullNode) {
        proxies_[slot] = tree_->CreateProxy(aabb_of(box), as_user_data(slot));
      } else {
        tree_->MoveProxy(proxies_[slot], aabb_of(box), {0.0F, 0.0F});
      }
    }
  }

  void remove(BoxId slot) override { tree_->DestroyProxy(std::exchange(proxies_[slot], b2_nullNode)); }

  void query(const WorldBox& box, std::vector<BoxId>& hits) override {
    Collector collector{*tree_, hits};
    tree_->Query(&collector, aabb_of(box));
  }

 private:
  struct Collector {
    const b2DynamicTree& tree;
    std::vector<BoxId>& hits;

    bool QueryCallback(int32 proxy) const {
      hits.push_back(slot_of(tree.GetUserData(proxy)));
      return true;
    }
  };

  static b2AABB aabb_of(const WorldBox& box) { return {{box.min[0], box.min[1]}, {box.max[0], box.max[1]}}; }

  std::unique_ptr<b2DynamicTree> tree_ = std::make_unique<b2DynamicTree>();
  std::vector<int32> proxies_;
};

}  // namespace

std::unique_ptr<KernelAdapter> make_box2d(int dimension, const KernelSettings& settings) {
  if (dimension != 2)
    throw Declined("Box2D is 2D only, and this input is " + std::to_string(dimension) + "D");
  return drive_tree(dimension, settings, [](std::size_t slots) -> Tree* { return new Box2dTree(slots); });
}

}  // namespace drumbench::peers
