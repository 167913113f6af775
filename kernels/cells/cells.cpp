#include "kernels/cells/grid_kernel.hpp"
#include "kernels/common/definition.hpp"

namespace drumbench::detail::cells {

/// Linked cells: one cell size, that of the largest particle.
template <int Dim>
using LinkedCells = GridKernel<Dim, Levels::kOne>;

Definition definition() {
  return definition_of<LinkedCells>({.summary = "linked cells of one size, rebuilt every step"});
}

}  // namespace drumbench::detail::cells
