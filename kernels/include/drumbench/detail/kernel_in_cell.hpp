#pragma once

#include <memory>
#include <span>
#include <vector>

#include "drumbench/contact_list.hpp"
#include "drumbench/kernel.hpp"
#include "drumbench/periodic_cell.hpp"

namespace drumbench::detail {

template <int Dim>
class ImageKernel;

/// Owns a kernel, and puts it to work on image boxes once a step has a periodic cell.
template <int Dim>
class KernelInCell {
 public:
  explicit KernelInCell(std::unique_ptr<Kernel<Dim>> kernel);

  /// As Kernel::update(). `contacts` is the list that takes the kernel's changes.
  void update(Boxes<Dim> boxes, const PeriodicCell<Dim>& cell, PairList& contacts);

  /// One per pair of `contacts`, worked out at the first call after a step.
  std::span<const Shift<Dim>> shifts(const PairList& contacts);

  Kernel<Dim>& kernel() const { return *kernel_; }

 private:
  std::unique_ptr<Kernel<Dim>> kernel_;
  /// The same kernel, if it works on images.
  ImageKernel<Dim>* images_;
  std::vector<Shift<Dim>> shifts_;
};

}  // namespace drumbench::detail
