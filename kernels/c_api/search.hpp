#pragma once

#include <cstddef>
#include <memory>
#include <string_view>
#include <variant>

#include "drumbench/detail/kernel_in_cell.hpp"
#include "kernels/c_api/byte_contact_list.hpp"

namespace drumbench::c_api {

/// Spheres of any dimension. The strides are in bytes.
struct StridedSpheres {
  const double* centres;
  std::size_t centre_stride;
  const double* radii;
  std::size_t radius_stride;
  std::size_t count;
};

/// A NeighbourSearch whose dimension and payload size are chosen at run time.
class Search {
 public:
  using AnyKernel = std::variant<detail::KernelInCell<1>, detail::KernelInCell<2>, detail::KernelInCell<3>>;

  Search(std::string_view kernel, int dimension, const KernelOptions& options, std::size_t payload_bytes);

  /// Without `edges`, the boundaries are open. A refused argument, box or cell leaves the search as it
  /// was. Any other exception leaves it broken.
  void step(const double* bounds, std::size_t count, const double* edges, const int* periodic);
  void step_spheres(const StridedSpheres& spheres, const double* edges, const int* periodic);

  int dimension() const { return static_cast<int>(kernel_.index()) + 1; }
  const double* shifts();

  /// A step stopped half way, so the kernel and the list cannot be trusted.
  bool is_broken() const { return broken_; }

  ByteContactList& contacts() { return contacts_; }
  const ByteContactList& contacts() const { return contacts_; }

 private:
  /// `update` takes the kernel of any dimension.
  template <class Update>
  void step_with(const Update& update);

  AnyKernel kernel_;
  ByteContactList contacts_;
  PairChanges changes_;
  bool broken_ = false;
};

}  // namespace drumbench::c_api
