#include "kernels/layers/layers.hpp"

#include <utility>

#include "drumbench/detail/kernel_in_cell.hpp"
#include "kernels/layers/image_kernel.hpp"
#include "kernels/layers/sphere_kernel.hpp"

namespace drumbench {
namespace layers {
namespace {

template <class Layer, int Dim>
Layer* wrap(std::unique_ptr<Kernel<Dim>>& kernel, double margin, PairList* contacts) {
  auto layer = std::make_unique<Layer>(std::move(kernel), margin);
  Layer* const outer = layer.get();
  kernel = std::move(layer);
  if (contacts != nullptr) outer->take_over(*contacts);
  return outer;
}

}  // namespace

std::span<const Pair> pairs_of(const PairList& contacts) {
  return contacts.pairs();
}

template <int Dim>
std::unique_ptr<Kernel<Dim>> on_images(std::unique_ptr<Kernel<Dim>> kernel, double margin) {
  return std::make_unique<ImageKernel<Dim>>(std::move(kernel), margin);
}

template <int Dim>
void update(std::unique_ptr<Kernel<Dim>>& kernel, const Bodies<Dim>& bodies, PairList* contacts) {
  if (!bodies.spheres && bodies.cell.is_open()) return kernel->update(bodies.boxes);
  auto* able = dynamic_cast<CellKernel<Dim>*>(kernel.get());
  if (bodies.spheres && (able == nullptr || !able->takes_spheres())) {
    able = wrap<SphereKernel<Dim>>(kernel, able == nullptr ? 0.0 : able->margin(), contacts);
  } else if (able == nullptr) {
    able = wrap<ImageKernel<Dim>>(kernel, 0.0, contacts);
  }
  able->update_bodies(bodies);
}

template std::unique_ptr<Kernel<1>> on_images(std::unique_ptr<Kernel<1>>, double);
template std::unique_ptr<Kernel<2>> on_images(std::unique_ptr<Kernel<2>>, double);
template std::unique_ptr<Kernel<3>> on_images(std::unique_ptr<Kernel<3>>, double);
template void update(std::unique_ptr<Kernel<1>>&, const Bodies<1>&, PairList*);
template void update(std::unique_ptr<Kernel<2>>&, const Bodies<2>&, PairList*);
template void update(std::unique_ptr<Kernel<3>>&, const Bodies<3>&, PairList*);

}  // namespace layers

namespace detail {

template <int Dim>
void KernelInCell<Dim>::update(Boxes<Dim> boxes, const PeriodicCell<Dim>& cell, PairList& contacts) {
  layers::update<Dim>(kernel_, {boxes, {}, cell}, &contacts);
  boxes_ = boxes;
  shifts_.clear();
}

template <int Dim>
void KernelInCell<Dim>::update(const Spheres<Dim>& spheres, const PeriodicCell<Dim>& cell,
                               PairList& contacts) {
  layers::update<Dim>(kernel_, {{}, spheres, cell}, &contacts);
  boxes_ = {};
  shifts_.clear();
}

template <int Dim>
std::span<const Shift<Dim>> KernelInCell<Dim>::shifts(const PairList& contacts) {
  if (!shifts_.empty()) return shifts_;
  reserve_with_headroom(shifts_, contacts.pairs().size());
  // Kept only once they are whole.
  std::vector<Shift<Dim>> found = std::exchange(shifts_, {});
  found.resize(contacts.pairs().size());
  layers::find_shifts<Dim>(*kernel_, contacts, found);
  return shifts_ = std::move(found);
}

template class KernelInCell<1>;
template class KernelInCell<2>;
template class KernelInCell<3>;

}  // namespace detail
}  // namespace drumbench
