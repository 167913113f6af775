#include "kernels/common/definition.hpp"
#include "kernels/quadtree/quadtree.hpp"

namespace drumbench::detail::quadtree_dense {

template <int Dim>
using DenseQuadtree =
    DRUMBENCH_VARIANT::quadtree::Quadtree<Dim, DRUMBENCH_VARIANT::quadtree::DenseLayout<Dim>>;

Definition definition() {
  return definition_of<DenseQuadtree>(
      {.summary = "the minimum tree in the paper's full array", .threaded = true});
}

}  // namespace drumbench::detail::quadtree_dense
