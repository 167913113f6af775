// Bullet's two broad phases.
#include <BulletCollision/BroadphaseCollision/btAxisSweep3.h>
#include <BulletCollision/BroadphaseCollision/btBroadphaseInterface.h>
#include <BulletCollision/BroadphaseCollision/btDbvtBroadphase.h>
#include <BulletCollision/BroadphaseCollision/btOverlappingPairCache.h>

#include <limits>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "harness/replay/peers/peers.hpp"
#include "harness/replay/peers/proxy_peer.hpp"

namespace drumbench::peers {
namespace {

/// What driving either of Bullet's broad phases takes. Bullet keeps its pairs as pointers to proxies; a
/// packed copy, kept through the cache's callback, spares the exact test two pointer chases per pair.
class BulletWorld : private btOverlappingPairCallback {
 public:
  /// A new proxy is enlarged by `first_margin`.
  BulletWorld(std::unique_ptr<btBroadphaseInterface> broad_phase, float first_margin)
      : broad_phase_(std::move(broad_phase)), first_margin_(first_margin) {
    broad_phase_->getOverlappingPairCache()->setInternalGhostPairCallback(this);
  }

  std::span<const Pair> candidates() const { return candidates_.pairs(); }

  void resize(std::size_t slots) { proxies_.resize(slots); }

  template <int Dim>
  void put(BoxId id, const WorldBox<Dim>& box) {
    const btVector3 min(box.min[0], box.min[1], Dim == 3 ? box.min.back() : 0.0F);
    const btVector3 max(box.max[0], box.max[1], Dim == 3 ? box.max.back() : 0.0F);
    if (proxies_[id] != nullptr) return broad_phase_->setAabb(proxies_[id], min, max, nullptr);
    const btVector3 margin(first_margin_, first_margin_, first_margin_);
    proxies_[id] =
        broad_phase_->createProxy(min - margin, max + margin, BOX_SHAPE_PROXYTYPE, as_user_data(id),
                                  btBroadphaseProxy::DefaultFilter, btBroadphaseProxy::AllFilter, nullptr);
    ++created_;
  }

  void remove(BoxId id) {
    if (proxies_[id] != nullptr) broad_phase_->destroyProxy(std::exchange(proxies_[id], nullptr), nullptr);
  }

  void end_step() { broad_phase_->calculateOverlappingPairs(nullptr); }

 protected:
  btBroadphaseInterface& broad_phase() { return *broad_phase_; }

  /// How many proxies have ever been created.
  std::size_t created() const { return created_; }

  /// Destroying a proxy reads every pair, so the pairs go first.
  void remove_all() {
    btOverlappingPairCache& cache = *broad_phase_->getOverlappingPairCache();
    cache.setInternalGhostPairCallback(nullptr);
    while (cache.getNumOverlappingPairs() > 0) {
      const btBroadphasePair& last = cache.getOverlappingPairArrayPtr()[cache.getNumOverlappingPairs() - 1];
      cache.removeOverlappingPair(last.m_pProxy0, last.m_pProxy1, nullptr);
    }
    for (BoxId id = 0; id < proxies_.size(); ++id) remove(id);
  }

 private:
  btBroadphasePair* addOverlappingPair(btBroadphaseProxy* one, btBroadphaseProxy* other) override {
    candidates_.insert(pair_of_user_data(one->m_clientObject, other->m_clientObject));
    return nullptr;
  }

  void* removeOverlappingPair(btBroadphaseProxy* one, btBroadphaseProxy* other, btDispatcher*) override {
    candidates_.erase(pair_of_user_data(one->m_clientObject, other->m_clientObject));
    return nullptr;
  }

  // The cache reports these pairs one by one.
  void removeOverlappingPairsContainingProxy(btBroadphaseProxy*, btDispatcher*) override {}

  CandidateSet candidates_;
  std::unique_ptr<btBroadphaseInterface> broad_phase_;
  float first_margin_;
  std::vector<btBroadphaseProxy*> proxies_;
  std::size_t created_ = 0;
};

class SweepEngine final : public BulletWorld {
 public:
  static constexpr double kMetres = 1.0;

  SweepEngine(std::size_t slots, float half_width)
      : BulletWorld(make_sweep(capacity_for(slots), half_width), /*first_margin=*/0.0F),
        capacity_(capacity_for(slots)) {}

  std::size_t capacity() const { return capacity_; }
  void flush() {}

 private:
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

  std::size_t capacity_;
};

template <int Dim>
using SweepPeer = ProxyPeer<Dim, SweepEngine>;

class DbvtEngine final : public BulletWorld {
 public:
  /// The margin is fixed at 0.05 m, so this sets its share.
  static constexpr double kMetres = 0.5;

  DbvtEngine(std::size_t /*slots*/, float /*half_width*/)
      : BulletWorld(std::make_unique<btDbvtBroadphase>(), kFirstMargin) {
    tree().setVelocityPrediction(kPrediction);
    tree().m_cupdates = kCleanupPercent;
  }

  // The broad phase does not own its proxies.
  ~DbvtEngine() override { remove_all(); }

  static std::size_t capacity() { return std::numeric_limits<std::size_t>::max(); }

  // The tree does not balance itself, and boxes inserted row by row would make it a list.
  void flush() {
    btDbvt& moving = tree().m_sets[btDbvtBroadphase::DYNAMIC_SET];
    if (created() - created_when_balanced_ <= static_cast<std::size_t>(moving.m_leaves) / 8) return;
    moving.optimizeTopDown(kBottomUpLeaves);
    created_when_balanced_ = created();
  }

 private:
  /// Bullet gives a new leaf no margin, so the second step would otherwise insert every box again.
  static constexpr float kFirstMargin = 0.05F;
  /// How far a leaf reaches ahead of its box, in half box sizes.
  static constexpr float kPrediction = 0.4F;
  /// The share of the pairs that a step checks for staleness.
  static constexpr int kCleanupPercent = 2;
  /// Subtrees up to this size are built by a method of cubic cost.
  static constexpr int kBottomUpLeaves = 8;

  btDbvtBroadphase& tree() { return static_cast<btDbvtBroadphase&>(broad_phase()); }

  std::size_t created_when_balanced_ = 0;
};

template <int Dim>
using DbvtPeer = ProxyPeer<Dim, DbvtEngine>;

}  // namespace

std::unique_ptr<KernelAdapter> make_bullet_sweep(int dimension) {
  return make_in_2d_or_3d<SweepPeer>(dimension);
}

std::unique_ptr<KernelAdapter> make_bullet_dbvt(int dimension) {
  return make_in_2d_or_3d<DbvtPeer>(dimension);
}

}  // namespace drumbench::peers
