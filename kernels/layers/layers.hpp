// Layers give a kernel that knows only boxes in open space a margin, a periodic cell and spheres. They are
// outside `detail` because the timed and the counting copy of the kernels share them.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "drumbench/kernel.hpp"
#include "drumbench/periodic_cell.hpp"
#include "drumbench/spheres.hpp"

namespace drumbench {
class PairList;
}

namespace drumbench::layers {

/// As contacts.pairs(), for code that cannot see the class.
std::span<const Pair> pairs_of(const PairList& contacts);

/// One step's input. With spheres, there are no boxes.
template <int Dim>
struct Bodies {
  Boxes<Dim> boxes{};
  std::optional<Spheres<Dim>> spheres{};
  PeriodicCell<Dim> cell{};

  std::size_t size() const { return spheres ? spheres->size() : boxes.size(); }
};

/// A kernel that takes a periodic cell itself, and perhaps spheres.
template <int Dim>
class CellKernel : public Kernel<Dim> {
 public:
  void update(Boxes<Dim> boxes) final { update_bodies({boxes}); }
  virtual void update_bodies(const Bodies<Dim>& bodies) = 0;

  /// `shifts` has a zero for each pair. Sets what to add to its second body, for its nearest touching image.
  virtual void find_shifts(const PairList& contacts, std::vector<Shift<Dim>>& shifts) = 0;

  virtual bool takes_spheres() const = 0;
  virtual double margin() const = 0;
};

/// The kernel at work on image boxes, each grown by half of `margin` on every side.
template <int Dim>
std::unique_ptr<Kernel<Dim>> on_images(std::unique_ptr<Kernel<Dim>> kernel, double margin);

/// As Kernel::update(), after wrapping `kernel` in any layer that it lacks for these bodies. `contacts` has
/// taken its changes so far, and may be null if there were none.
template <int Dim>
void update(std::unique_ptr<Kernel<Dim>>& kernel, const Bodies<Dim>& bodies, PairList* contacts);

/// As CellKernel::find_shifts(), for any kernel.
template <int Dim>
void find_shifts(Kernel<Dim>& kernel, const PairList& contacts, std::vector<Shift<Dim>>& shifts) {
  if (auto* in_cell = dynamic_cast<CellKernel<Dim>*>(&kernel)) in_cell->find_shifts(contacts, shifts);
}

}  // namespace drumbench::layers
