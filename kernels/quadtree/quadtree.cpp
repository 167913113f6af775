#include "kernels/quadtree/quadtree.hpp"

#include "kernels/common/definition.hpp"

namespace drumbench::detail::DRUMBENCH_VARIANT::quadtree {

template <int Dim>
using PooledQuadtree = Quadtree<Dim, PooledLayout<Dim>>;

Definition definition() {
  return definition_of<PooledQuadtree>(
      {.summary = "the minimum tree of Krengel et al.; an octree in 3D", .threaded = true});
}

}  // namespace drumbench::detail::DRUMBENCH_VARIANT::quadtree
