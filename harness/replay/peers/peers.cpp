#include "harness/replay/peers/peers.hpp"

#include <vector>

namespace drumbench {
namespace {

std::vector<Peer> find_peers() {
  [[maybe_unused]] const KernelTraits tree = {.summary = {}, .amortised = true, .options = {peers::kPadding}};
  std::vector<Peer> found = {
#ifdef DRUMBENCH_HAS_BOX2D
      {"box2d", "Box2D's dynamic tree of enlarged boxes; 2D only", peers::make_box2d, tree},
#endif
#ifdef DRUMBENCH_HAS_BULLET
      {"bullet-dbvt", "Bullet's dynamic bounding-volume tree", peers::make_bullet_dbvt, tree},
      {"bullet-sweep", "Bullet's incremental sweep on three quantised axes", peers::make_bullet_sweep},
#endif
#ifdef DRUMBENCH_HAS_CGAL
      {"cgal", "CGAL's box intersection, a streamed segment tree built every step", peers::make_cgal},
#endif
  };
#ifdef DRUMBENCH_HAS_JOLT
  if (peers::can_run_jolt())
    found.push_back({"jolt", "Jolt's tree of four boxes to a node", peers::make_jolt, tree});
#endif
  return found;
}

}  // namespace

std::span<const Peer> available_peers() {
  static const std::vector<Peer> found = find_peers();
  return found;
}

}  // namespace drumbench
