#include <box2d/b2_broad_phase.h>

#include <limits>

#include "harness/replay/peers/peers.hpp"
#include "harness/replay/peers/proxy_peer.hpp"

namespace drumbench::peers {
namespace {

/// b2BroadPhase, driven as its header says: MoveProxy() follows the boxes, UpdatePairs() proposes new pairs,
/// and the client drops those for which TestOverlap() fails. A box still inside its enlarged one is spared
/// the call.
class Box2dEngine {
 public:
  /// The manual asks for bodies of 0.1 to 10 m. The margin is fixed at 0.1 m, so this sets its share.
  static constexpr double kMetres = 0.7;

  Box2dEngine(std::size_t /*slots*/, float /*half_width*/) {}

  static std::size_t capacity() { return std::numeric_limits<std::size_t>::max(); }
  std::span<const Pair> candidates() const { return candidates_.pairs(); }

  void resize(std::size_t slots) {
    if (slots > proxies_.size()) proxies_.resize(slots);
  }

  void put(BoxId id, const WorldBox<2>& box) {
    const b2AABB aabb{{box.min[0], box.min[1]}, {box.max[0], box.max[1]}};
    const b2Vec2 centre = aabb.GetCenter();
    Proxy& proxy = proxies_[id];
    if (!proxy.exists()) {
      proxy.id = broad_phase_.CreateProxy(aabb, as_user_data(id));
    } else if (!broad_phase_.GetFatAABB(proxy.id).Contains(aabb)) {
      broad_phase_.MoveProxy(proxy.id, aabb, prediction(centre - proxy.centre));
    }
    proxy.centre = centre;
  }

  void remove(BoxId id) {
    if (!proxies_[id].exists()) return;
    broad_phase_.DestroyProxy(proxies_[id].id);
    proxies_[id] = {};
    any_removed_ = true;
  }

  void flush() { broad_phase_.UpdatePairs(this); }

  /// UpdatePairs() calls this.
  void AddPair(void* one, void* other) { candidates_.insert(pair_of_user_data(one, other)); }

  // A stale candidate costs one exact test, which is cheaper than TestOverlap(), so they are reviewed in
  // turn.
  void end_step() {
    const std::size_t count = candidates().size();
    turn_ = (turn_ + 1) % kTurns;
    const std::size_t begin = any_removed_ ? 0 : count * turn_ / kTurns;
    const std::size_t end = any_removed_ ? count : count * (turn_ + 1) / kTurns;
    candidates_.erase_if(begin, end, [&](Pair pair) {
      const Proxy& one = proxies_[pair.a];
      const Proxy& other = proxies_[pair.b];
      return !one.exists() || !other.exists() || !broad_phase_.TestOverlap(one.id, other.id);
    });
    any_removed_ = false;
  }

 private:
  static constexpr std::size_t kTurns = 64;

  /// A DEM step is far shorter than a game's, so Box2D is told the motion of this many.
  static constexpr float kStepsAhead = 32.0F;
  /// Box2D stretches an enlarged box by four times the displacement, which must not follow a jump.
  static constexpr float kLongestPrediction = 0.15F;

  static b2Vec2 prediction(b2Vec2 step) {
    const b2Vec2 longest(kLongestPrediction, kLongestPrediction);
    return b2Clamp(kStepsAhead * step, -longest, longest);
  }

  struct Proxy {
    int32 id = b2BroadPhase::e_nullProxy;
    b2Vec2 centre{0.0F, 0.0F};

    bool exists() const { return id != b2BroadPhase::e_nullProxy; }
  };

  b2BroadPhase broad_phase_;
  std::vector<Proxy> proxies_;
  CandidateSet candidates_;
  std::size_t turn_ = 0;
  bool any_removed_ = false;
};

}  // namespace

std::unique_ptr<KernelAdapter> make_box2d(int dimension) {
  if (dimension != 2)
    throw Declined("Box2D is 2D only, and this input is " + std::to_string(dimension) + "D");
  return std::make_unique<ProxyPeer<2, Box2dEngine>>();
}

}  // namespace drumbench::peers
