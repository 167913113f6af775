#pragma once

#include <utility>

#include "kernels/common/vectors.hpp"
#include "kernels/layers/layers.hpp"
#include "kernels/periodic/image_pairs.hpp"

namespace drumbench::layers {

/// Gives any kernel a margin and a periodic cell, by running it on image boxes.
template <int Dim>
class ImageKernel final : public CellKernel<Dim> {
 public:
  /// Leaves `kernel` as it is if there is no memory.
  ImageKernel(std::unique_ptr<Kernel<Dim>>&& kernel, double margin)
      : margin_(margin), layout_(margin), pairs_(layout_), kernel_(std::move(kernel)) {}

  void take_over(PairList& contacts) { pairs_.take_over(contacts); }

  void update_bodies(const Bodies<Dim>& bodies) override {
    layout_.place(bodies.boxes, bodies.cell);
    kernel_->update(layout_.slots());
  }

  void find_changes(Boxes<Dim> boxes, PairChanges& changes) override {
    kernel_->find_changes(layout_.slots(), of_slots_);
    pairs_.translate(boxes, of_slots_, changes);
  }

  void find_shifts(const PairList& contacts, std::vector<Shift<Dim>>& shifts) override {
    pairs_.find_shifts(contacts, shifts);
  }

  bool takes_spheres() const override { return false; }
  double margin() const override { return margin_; }
  void validate(Boxes<Dim> /*boxes*/) const override { kernel_->validate(layout_.slots()); }

  std::size_t bytes() const override {
    return kernel_->bytes() + layout_.bytes() + pairs_.bytes() +
           detail::bytes_of(of_slots_.began, of_slots_.ended);
  }

  std::vector<Statistic> statistics() const override {
    std::vector<Statistic> all = kernel_->statistics();
    all.push_back({"slots_with_images", static_cast<double>(layout_.slots().size())});
    all.push_back({"image_layouts", static_cast<double>(layout_.generation())});
    return all;
  }

 private:
  double margin_;
  detail::ImageLayout<Dim> layout_;
  detail::ImagePairs<Dim> pairs_;
  std::unique_ptr<Kernel<Dim>> kernel_;
  PairChanges of_slots_;
};

}  // namespace drumbench::layers
