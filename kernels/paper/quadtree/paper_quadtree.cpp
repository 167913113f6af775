#include "kernels/paper/quadtree/paper_quadtree.hpp"

namespace drumbench::detail::DRUMBENCH_VARIANT::paper_quadtree {

Definition definition() {
  return paper::definition_in_2d<PaperQuadtree<NeighbourRule::kMended>>(
      {.summary = "the tree code as the paper has it; 2D, for study"});
}

}  // namespace drumbench::detail::DRUMBENCH_VARIANT::paper_quadtree
