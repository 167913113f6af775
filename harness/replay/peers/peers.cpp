#include "harness/replay/peers/peers.hpp"

#include <vector>

namespace drumbench {

std::span<const Peer> available_peers() {
  static const std::vector<Peer> found = {
#ifdef DRUMBENCH_HAS_BOX2D
      {"box2d", "Box2D's broad phase, a dynamic tree of enlarged boxes; 2D only", peers::make_box2d},
#endif
#ifdef DRUMBENCH_HAS_BULLET
      {"bullet-dbvt", "Bullet's dynamic bounding-volume tree", peers::make_bullet_dbvt},
      {"bullet-sweep", "Bullet's incremental sweep on three quantised axes", peers::make_bullet_sweep},
#endif
#ifdef DRUMBENCH_HAS_CGAL
      {"cgal", "CGAL's box intersection, a streamed segment tree built every step", peers::make_cgal},
#endif
  };
  return found;
}

}  // namespace drumbench
