// Jolt's broad-phase tree, without the locks and layers round it. This file is a module of its own.
#include <Jolt/Jolt.h>
// Jolt's other headers must follow that one.
#include <Jolt/Physics/Body/BodyCreationSettings.h>
#include <Jolt/Physics/Collision/BroadPhase/QuadTree.h>
#include <Jolt/Physics/Collision/Shape/EmptyShape.h>
#include <Jolt/RegisterTypes.h>

#include "harness/replay/peers/tree.hpp"

namespace drumbench::peers {
namespace {

class OneLayer final : public JPH::BroadPhaseLayerInterface {
 public:
  JPH::uint GetNumBroadPhaseLayers() const override { return 1; }
  JPH::BroadPhaseLayer GetBroadPhaseLayer(JPH::ObjectLayer /*layer*/) const override {
    return JPH::BroadPhaseLayer(0);
  }
#if defined(JPH_EXTERNAL_PROFILE) || defined(JPH_PROFILE_ENABLED)
  const char* GetBroadPhaseLayerName(JPH::BroadPhaseLayer /*layer*/) const override {
    return "boxes";
  }
#endif
};

/// A move only widens the nodes above a box, and it takes a rebuild to tighten them.
class JoltTree final : public Tree {
 public:
  explicit JoltTree(std::size_t slots) : tracking_(slots) {
    bodies_.Init(static_cast<JPH::uint>(slots), 1, layer_);
    // Room for the old tree and the new during a rebuild. Pages are allocated as they are needed.
    nodes_.Init(static_cast<JPH::uint>(3 * slots + 1024), 256);
    tree_.Init(nodes_);
  }

  void place(std::span<const PlacedBox> boxes, bool are_all) override {
    added_.clear();
    moved_.clear();
    for (const PlacedBox& placed : boxes) set_bounds(placed);
    if (!added_.empty()) add();
    if (!moved_.empty() && !are_all)
      tree_.NotifyBodiesAABBChanged(bodies_.GetBodies(), tracking_, moved_.data(),
                                    static_cast<int>(moved_.size()));
    if (are_all ? !moved_.empty() : wear_ > bodies_.GetBodies().size()) rebuild(are_all);
  }

  void remove(BoxId slot) override {
    tree_.RemoveBodies(bodies_.GetBodies(), tracking_, &bodies_.GetBodies()[slot]->GetID(), 1);
    tracking_[slot].mObjectLayer = JPH::cObjectLayerInvalid;
  }

  void query(const WorldBox& box, std::vector<BoxId>& hits) override {
    Collector collector(hits);
    tree_.CollideAABox(bounds_of(box), collector, JPH::ObjectLayerFilter(), tracking_);
  }

 private:
  /// A move is one unit of wear. A jump stretches nodes across the world, which every query then visits.
  static constexpr std::size_t kWearOfJump = 64;

  struct Collector final : JPH::CollideShapeBodyCollector {
    explicit Collector(std::vector<BoxId>& found) : hits(found) {}
    void AddHit(const JPH::BodyID& body) override { hits.push_back(body.GetIndex()); }
    std::vector<BoxId>& hits;
  };

  static JPH::AABox bounds_of(const WorldBox& box) {
    return {JPH::Vec3(box.min[0], box.min[1], box.min[2]), JPH::Vec3(box.max[0], box.max[1], box.max[2])};
  }

  /// A body's index is its slot.
  JPH::Body& body_in(BoxId slot) {
    while (bodies_.GetBodies().size() <= slot) {
      bodies_.AddBody(bodies_.AllocateBody(
          {shape_.GetPtr(), JPH::RVec3::sZero(), JPH::Quat::sIdentity(), JPH::EMotionType::Static, 0}));
    }
    return *bodies_.GetBodies()[slot];
  }

  void set_bounds(const PlacedBox& placed) {
    JPH::Body& body = body_in(placed.slot);
    // The tree reads nothing else of a body. Jolt's own way to set this is to make a new shape.
    auto& bounds = const_cast<JPH::AABox&>(body.GetWorldSpaceBounds());
    const JPH::AABox before = bounds;
    bounds = bounds_of(placed.box);
    if (tracking_[placed.slot].mObjectLayer == JPH::cObjectLayerInvalid) {
      tracking_[placed.slot].mObjectLayer = 0;
      added_.push_back(body.GetID());
    } else {
      wear_ += before.Overlaps(bounds) ? 1 : kWearOfJump;
      moved_.push_back(body.GetID());
    }
  }

  void add() {
    const int count = static_cast<int>(added_.size());
    JPH::QuadTree::AddState state;
    tree_.AddBodiesPrepare(bodies_.GetBodies(), tracking_, added_.data(), count, state);
    tree_.AddBodiesFinalize(tracking_, count, state);
    // Each batch hangs near the root, so a few dozen of them call for a rebuild.
    wear_ += bodies_.GetBodies().size() / 32 + 1;
  }

  void rebuild(bool in_full) {
    JPH::QuadTree::UpdateState state{};
    tree_.UpdatePrepare(bodies_.GetBodies(), tracking_, state, in_full);
    tree_.UpdateFinalize(bodies_.GetBodies(), tracking_, state);
    tree_.DiscardOldTree();
    wear_ = 0;
  }

  JPH::QuadTree::Allocator nodes_;
  JPH::QuadTree tree_;
  OneLayer layer_;
  JPH::RefConst<JPH::Shape> shape_ = new JPH::EmptyShape();
  JPH::BodyManager bodies_;
  JPH::QuadTree::TrackingVector tracking_;
  std::vector<JPH::BodyID> added_;
  std::vector<JPH::BodyID> moved_;
  std::size_t wear_ = 0;
};

}  // namespace

/// Returns null if the library does not match the headers.
extern "C" [[gnu::visibility("default")]] MakeTree drumbench_start_jolt() {
  if (!JPH::VerifyJoltVersionID()) return nullptr;
  JPH::RegisterDefaultAllocator();
  return [](std::size_t slots) -> Tree* {
    return slots <= JPH::BodyID::cMaxBodyIndex ? new JoltTree(slots) : nullptr;
  };
}

}  // namespace drumbench::peers
