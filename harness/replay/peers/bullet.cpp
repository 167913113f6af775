// Bullet's two broad phases.
#include <BulletCollision/BroadphaseCollision/btAxisSweep3.h>
#include <BulletCollision/BroadphaseCollision/btDbvt.h>
#include <BulletCollision/BroadphaseCollision/btOverlappingPairCache.h>

#include <bit>
#include <memory>
#include <optional>
#include <utility>

#include "drumbench/detail/pair_table.hpp"
#include "harness/replay/peers/peers.hpp"
#include "harness/replay/peers/world_units.hpp"
#include "kernels/cells/keep_overlapping.hpp"

namespace drumbench::peers {
namespace {

btVector3 vector_of(const std::array<float, 3>& point) {
  return {point[0], point[1], point[2]};
}

class BulletTree final : public Tree {
 public:
  explicit BulletTree(std::size_t slots) : leaves_(slots) {}

  void place(std::span<const PlacedBox> boxes, bool are_all) override {
    if (are_all) {
      tree_.clear();
      std::fill(leaves_.begin(), leaves_.end(), nullptr);
    }
    // The tree does not balance itself, and boxes inserted row by row would make it a list. So they are taken
    // in the order of their indices' reversed bits.
    const std::size_t count = std::bit_ceil(boxes.size());
    for (std::size_t done = 0, index = 0; done < count; ++done) {
      if (index < boxes.size()) put(boxes[index]);
      for (std::size_t bit = count / 2; bit != 0 && ((index ^= bit) & bit) == 0;) bit /= 2;
    }
    if (are_all || changes_ < static_cast<std::size_t>(tree_.m_leaves)) return;
    tree_.optimizeTopDown(kBottomUpLeaves);
    changes_ = 0;
  }

  void remove(BoxId slot) override { tree_.remove(std::exchange(leaves_[slot], nullptr)); }

  void query(const WorldBox& box, std::vector<BoxId>& hits) override {
    Collector collector(hits);
    tree_.collideTVNoStackAlloc(tree_.m_root, volume_of(box), stack_, collector);
  }

 private:
  /// Subtrees up to this size are built by a method of cubic cost.
  static constexpr int kBottomUpLeaves = 8;

  struct Collector final : btDbvt::ICollide {
    explicit Collector(std::vector<BoxId>& found) : hits(found) {}
    using ICollide::Process;
    void Process(const btDbvtNode* leaf) override { hits.push_back(slot_of(leaf->data)); }
    std::vector<BoxId>& hits;
  };

  static btDbvtVolume volume_of(const WorldBox& box) {
    return btDbvtVolume::FromMM(vector_of(box.min), vector_of(box.max));
  }

  void put(const PlacedBox& placed) {
    btDbvtVolume volume = volume_of(placed.box);
    if (btDbvtNode*& leaf = leaves_[placed.slot]) {
      tree_.update(leaf, volume);
    } else {
      leaf = tree_.insert(volume, as_user_data(placed.slot));
    }
    ++changes_;
  }

  btDbvt tree_;
  btNodeStack stack_;
  std::vector<btDbvtNode*> leaves_;
  /// Since the tree was last balanced.
  std::size_t changes_ = 0;
};

/// Bullet keeps its pairs as pointers to proxies. This packed copy spares the exact test two pointer chases.
class PackedPairs final : public btOverlappingPairCallback {
 public:
  PackedPairs() { table_.reserve(0); }

  std::span<const Pair> pairs() const { return pairs_; }

  btBroadphasePair* addOverlappingPair(btBroadphaseProxy* one, btBroadphaseProxy* other) override {
    const Pair pair = pair_of(one, other);
    table_.reserve(pairs_.size() + 1);
    auto& entry = table_.find(pair);
    if (entry.count != 0) return nullptr;
    entry = {pair, static_cast<std::uint32_t>(pairs_.size()), 1};
    pairs_.push_back(pair);
    return nullptr;
  }

  void* removeOverlappingPair(btBroadphaseProxy* one, btBroadphaseProxy* other, btDispatcher*) override {
    auto& entry = table_.find(pair_of(one, other));
    if (entry.count == 0) return nullptr;
    const std::uint32_t gap = entry.index;
    table_.find(pairs_.back()).index = gap;
    table_.erase(entry);
    pairs_[gap] = pairs_.back();
    pairs_.pop_back();
    return nullptr;
  }

  // The cache reports these pairs one by one.
  void removeOverlappingPairsContainingProxy(btBroadphaseProxy*, btDispatcher*) override {}

 private:
  static Pair pair_of(const btBroadphaseProxy* one, const btBroadphaseProxy* other) {
    return Pair::of(slot_of(one->m_clientObject), slot_of(other->m_clientObject));
  }

  std::vector<Pair> pairs_;
  detail::PairTable table_;
};

/// update() is Bullet's work, and contacts() tests its candidates on the original doubles.
template <int Dim>
class SweepPeer final : public KernelAdapter {
 public:
  void update(std::span<const double> bounds) override {
    boxes_ = as_boxes<Dim>(bounds);
    if (!units_ || boxes_.size() > capacity_) start();
    if (!units_) return;
    const WorldUnits<Dim>& units = *units_;
    for (; proxies_.size() > boxes_.size(); proxies_.pop_back()) remove(proxies_.back());
    proxies_.resize(boxes_.size());
    for (BoxId slot = 0; slot < boxes_.size(); ++slot) {
      WorldBox box;
      units.convert(boxes_[slot], slot, box) ? put(slot, box) : remove(proxies_[slot]);
      if (slot % kBoxesPerCheck == 0) require_room_for(candidates_.pairs().size(), boxes_.size());
    }
    sweep_->calculateOverlappingPairs(nullptr);
  }

  void contacts() override {
    const auto candidates = candidates_.pairs();
    if (pairs_.size() < candidates.size()) pairs_.resize(candidates.size() + candidates.size() / 4);
    pair_count_ = detail::keep_overlapping(boxes_.data(), candidates, pairs_.data());
  }

  std::span<const Pair> pairs() const override { return {pairs_.data(), pair_count_}; }

  std::vector<Statistic> statistics() const override {
    return {{"candidates", static_cast<double>(candidates_.pairs().size())}};
  }

 private:
  static constexpr std::size_t kBoxesPerCheck = 256;
  /// Bullet rounds coordinates to a grid that the world's size sets. A coarse one spares it most exchanges.
  static constexpr float kStepsPerBox = 4.0F;
  /// Bullet clamps a box outside its world to the border, which costs time but loses no pair.
  static constexpr float kRoomToSpread = 4.0F;
  /// What its header advises for the 16-bit sweep.
  static constexpr std::size_t kMostNarrowHandles = 16384;
  static constexpr std::size_t kMostHandles = 50000;

  static std::size_t capacity_for(std::size_t slots) {
    if (slots > kMostHandles) {
      throw Declined("it inserts boxes one by one in quadratic time, so it is not given more than " +
                     std::to_string(kMostHandles));
    }
    return std::min(2 * slots, slots <= kMostNarrowHandles ? kMostNarrowHandles : kMostHandles);
  }

  static std::unique_ptr<btBroadphaseInterface> make_sweep(std::size_t handles, float half_width) {
    // Otherwise it keeps a dynamic tree as well, for rays that nobody casts.
    constexpr bool kNoRayTree = true;
    const auto corner = [](float at) { return btVector3(at, at, at); };
    const float narrow = 0x1p15F / kStepsPerBox / 2;
    const float needed = std::max(narrow, kRoomToSpread * half_width);
    if (handles <= kMostNarrowHandles && needed <= narrow) {
      return std::make_unique<btAxisSweep3>(corner(-narrow), corner(narrow), handles, nullptr, kNoRayTree);
    }
    // Bullet measures from the low corner in single precision, so that corner stays near.
    const float wide = 0x1p30F / kStepsPerBox;
    return std::make_unique<bt32BitAxisSweep3>(corner(-needed), corner(wide), handles, nullptr, kNoRayTree);
  }

  /// Leaves no units if there is no box yet to take them from.
  void start() {
    detail::require_valid(boxes_);
    detail::Survey<Dim> survey;
    survey.take(boxes_);
    units_.reset();
    proxies_.clear();
    candidates_ = {};
    if (survey.sizes().empty()) return;
    capacity_ = capacity_for(boxes_.size());
    sweep_ = make_sweep(capacity_, units_.emplace(survey, 1.0).half_width());
    sweep_->getOverlappingPairCache()->setInternalGhostPairCallback(&candidates_);
  }

  void put(BoxId slot, const WorldBox& box) {
    const btVector3 min = vector_of(box.min);
    const btVector3 max = vector_of(box.max);
    if (proxies_[slot] != nullptr) return sweep_->setAabb(proxies_[slot], min, max, nullptr);
    proxies_[slot] =
        sweep_->createProxy(min, max, BOX_SHAPE_PROXYTYPE, as_user_data(slot),
                            btBroadphaseProxy::DefaultFilter, btBroadphaseProxy::AllFilter, nullptr);
  }

  void remove(btBroadphaseProxy*& proxy) {
    if (proxy != nullptr) sweep_->destroyProxy(std::exchange(proxy, nullptr), nullptr);
  }

  Boxes<Dim> boxes_;
  std::optional<WorldUnits<Dim>> units_;
  std::size_t capacity_ = 0;
  PackedPairs candidates_;
  std::unique_ptr<btBroadphaseInterface> sweep_;
  std::vector<btBroadphaseProxy*> proxies_;
  std::vector<Pair> pairs_;
  std::size_t pair_count_ = 0;
};

}  // namespace

std::unique_ptr<KernelAdapter> make_bullet_sweep(int dimension, const KernelSettings& /*settings*/) {
  return make_in_2d_or_3d<SweepPeer>(dimension);
}

std::unique_ptr<KernelAdapter> make_bullet_dbvt(int dimension, const KernelSettings& settings) {
  return drive_tree(dimension, settings, [](std::size_t slots) -> Tree* { return new BulletTree(slots); });
}

}  // namespace drumbench::peers
