#pragma once

#include <memory>
#include <span>
#include <vector>

#include "drumbench/contact_list.hpp"
#include "drumbench/kernel.hpp"
#include "drumbench/periodic_cell.hpp"
#include "drumbench/spheres.hpp"

namespace drumbench::detail {

/// Owns a kernel, and adds what it lacks once a step has a periodic cell or spheres.
template <int Dim>
class KernelInCell {
 public:
  explicit KernelInCell(std::unique_ptr<Kernel<Dim>> kernel) : kernel_(std::move(kernel)) {}

  /// As Kernel::update(). `contacts` is the list that takes the kernel's changes.
  void update(Boxes<Dim> boxes, const PeriodicCell<Dim>& cell, PairList& contacts);
  void update(const Spheres<Dim>& spheres, const PeriodicCell<Dim>& cell, PairList& contacts);
  void find_changes(PairChanges& changes) { kernel_->find_changes(boxes_, changes); }

  /// One per pair of `contacts`, worked out at the first call after a step.
  std::span<const Shift<Dim>> shifts(const PairList& contacts);

  Kernel<Dim>& kernel() const { return *kernel_; }

 private:
  std::unique_ptr<Kernel<Dim>> kernel_;
  Boxes<Dim> boxes_;
  std::vector<Shift<Dim>> shifts_;
};

}  // namespace drumbench::detail
