// Gives any kernel a margin and a periodic cell, by running it on image boxes.
#include "kernels/periodic/image_kernel.hpp"

#include <utility>

#include "drumbench/detail/kernel_in_cell.hpp"
#include "kernels/common/vectors.hpp"
#include "kernels/periodic/image_pairs.hpp"

namespace drumbench::detail {

template <int Dim>
class ImageKernel final : public Kernel<Dim> {
 public:
  /// Leaves `kernel` as it is if there is no memory.
  ImageKernel(std::unique_ptr<Kernel<Dim>>&& kernel, double margin)
      : layout_(margin), pairs_(layout_), kernel_(std::move(kernel)) {}

  void update(Boxes<Dim> boxes) override { update(boxes, {}); }

  void update(Boxes<Dim> boxes, const PeriodicCell<Dim>& cell) {
    layout_.place(boxes, cell);
    kernel_->update(layout_.slots());
  }

  void find_changes(Boxes<Dim> boxes, PairChanges& changes) override {
    kernel_->find_changes(layout_.slots(), of_slots_);
    pairs_.translate(boxes, of_slots_, changes);
  }

  void validate(Boxes<Dim> /*boxes*/) const override { kernel_->validate(layout_.slots()); }

  std::size_t bytes() const override {
    return kernel_->bytes() + layout_.bytes() + pairs_.bytes() + bytes_of(of_slots_.began, of_slots_.ended);
  }

  std::vector<Statistic> statistics() const override {
    std::vector<Statistic> all = kernel_->statistics();
    all.push_back({"slots_with_images", static_cast<double>(layout_.slots().size())});
    all.push_back({"image_layouts", static_cast<double>(layout_.generation())});
    return all;
  }

  ImagePairs<Dim>& pairs() { return pairs_; }

 private:
  ImageLayout<Dim> layout_;
  ImagePairs<Dim> pairs_;
  std::unique_ptr<Kernel<Dim>> kernel_;
  PairChanges of_slots_;
};

template <int Dim>
std::unique_ptr<Kernel<Dim>> with_margin(std::unique_ptr<Kernel<Dim>> kernel, double margin) {
  if (margin == 0) return kernel;
  return std::make_unique<ImageKernel<Dim>>(std::move(kernel), margin);
}

template <int Dim>
KernelInCell<Dim>::KernelInCell(std::unique_ptr<Kernel<Dim>> kernel)
    : kernel_(std::move(kernel)), images_(dynamic_cast<ImageKernel<Dim>*>(kernel_.get())) {}

template <int Dim>
void KernelInCell<Dim>::update(Boxes<Dim> boxes, const PeriodicCell<Dim>& cell, PairList& contacts) {
  if (images_ == nullptr && !cell.is_open()) {
    auto wrapper = std::make_unique<ImageKernel<Dim>>(std::move(kernel_), 0.0);
    images_ = wrapper.get();
    kernel_ = std::move(wrapper);
    images_->pairs().take_over(contacts);
  }
  images_ != nullptr ? images_->update(boxes, cell) : kernel_->update(boxes);
  shifts_.clear();
}

template <int Dim>
std::span<const Shift<Dim>> KernelInCell<Dim>::shifts(const PairList& contacts) {
  if (!shifts_.empty()) return shifts_;
  reserve_with_headroom(shifts_, contacts.pairs().size());
  // Kept only once they are whole.
  std::vector<Shift<Dim>> found = std::exchange(shifts_, {});
  found.resize(contacts.pairs().size());
  if (images_ != nullptr) images_->pairs().find_shifts(contacts, found);
  return shifts_ = std::move(found);
}

template std::unique_ptr<Kernel<1>> with_margin(std::unique_ptr<Kernel<1>>, double);
template std::unique_ptr<Kernel<2>> with_margin(std::unique_ptr<Kernel<2>>, double);
template std::unique_ptr<Kernel<3>> with_margin(std::unique_ptr<Kernel<3>>, double);
template class KernelInCell<1>;
template class KernelInCell<2>;
template class KernelInCell<3>;

}  // namespace drumbench::detail
