#include "kernels/cells/grid_kernel.hpp"
#include "kernels/common/definition.hpp"

namespace drumbench::detail::hgrid {

/// The hierarchical grid of Krijgsman, Ogarko and Luding: linked cells on several levels, whose number and
/// cell sizes minimise the work expected from the boxes' sizes.
template <int Dim>
using HierarchicalGrid = GridKernel<Dim, Levels::kAsManyAsPay>;

Definition definition() {
  return definition_of<HierarchicalGrid>(
      {.summary = "Krijgsman's hierarchical grid, its levels chosen from the boxes' sizes"});
}

}  // namespace drumbench::detail::hgrid
