#include "kernels/c_api/search.hpp"

#include <limits>
#include <stdexcept>

#include "kernels/c_api/errors.hpp"

namespace drumbench::c_api {
namespace {

Search::AnyKernel make_any_kernel(std::string_view name, int dimension, const KernelOptions& options) {
  if (dimension == 1) return detail::KernelInCell(make_kernel<1>(name, options));
  if (dimension == 2) return detail::KernelInCell(make_kernel<2>(name, options));
  return detail::KernelInCell(make_kernel<3>(name, options));
}

template <int Dim>
PeriodicCell<Dim> read_cell(const double* edges, const int* periodic) {
  PeriodicCell<Dim> cell;
  for (std::size_t edge = 0; edge < Dim && edges != nullptr; ++edge) {
    std::copy_n(edges + edge * Dim, Dim, cell.edges[edge].begin());
    cell.periodic[edge] = periodic == nullptr || periodic[edge] != 0;
  }
  return cell;
}

void require_count(std::size_t count) {
  require_argument(count <= std::numeric_limits<std::int32_t>::max(), "there must be fewer than 2^31 boxes");
}

}  // namespace

Search::Search(std::string_view kernel, int dimension, const KernelOptions& options,
               std::size_t payload_bytes)
    : kernel_(make_any_kernel(kernel, dimension, options)), contacts_(payload_bytes) {}

const double* Search::shifts() {
  return std::visit(
      [&](auto& kernel) { return reinterpret_cast<const double*>(kernel.shifts(contacts_).data()); },
      kernel_);
}

template <class Update>
void Search::step_with(const Update& update) {
  if (broken_) throw std::runtime_error("an earlier step of this search failed");
  try {
    std::visit(
        [&](auto& kernel) {
          update(kernel);
          kernel.find_changes(changes_);
        },
        kernel_);
    contacts_.apply(changes_);
  } catch (const InvalidBox&) {
    throw;
  } catch (const InvalidCell&) {
    throw;
  } catch (...) {
    broken_ = true;
    throw;
  }
}

void Search::step(const double* bounds, std::size_t count, const double* edges, const int* periodic) {
  require_argument(bounds != nullptr || count == 0, "the boxes are NULL");
  require_count(count);
  step_with([&]<int Dim>(detail::KernelInCell<Dim>& kernel) {
    const Boxes<Dim> boxes(reinterpret_cast<const Box<Dim>*>(bounds), count);
    kernel.update(boxes, read_cell<Dim>(edges, periodic), contacts_);
  });
}

void Search::step_spheres(const StridedSpheres& given, const double* edges, const int* periodic) {
  require_argument((given.centres != nullptr && given.radii != nullptr) || given.count == 0,
                   "the centres or the radii are NULL");
  require_count(given.count);
  // The upper limit catches a negative stride.
  const auto is_stride = [](std::size_t bytes) {
    return bytes % sizeof(double) == 0 && bytes <= std::numeric_limits<std::uint32_t>::max();
  };
  require_argument(is_stride(given.centre_stride) && is_stride(given.radius_stride),
                   "a stride counts bytes, and must be a multiple of 8 below 2^32");
  require_argument(given.centre_stride >= dimension() * sizeof(double),
                   "the centres' stride is shorter than a centre");
  step_with([&]<int Dim>(detail::KernelInCell<Dim>& kernel) {
    const Spheres<Dim> spheres{given.centres, given.radii, given.count, given.centre_stride,
                               given.radius_stride};
    kernel.update(spheres, read_cell<Dim>(edges, periodic), contacts_);
  });
}

}  // namespace drumbench::c_api
