#include "kernels/c_api/search.hpp"

#include <stdexcept>

namespace drumbench::c_api {
namespace {

Search::AnyKernel make_any_kernel(std::string_view name, int dimension, const KernelOptions& options) {
  if (dimension == 1) return detail::KernelInCell(make_kernel<1>(name, options));
  if (dimension == 2) return detail::KernelInCell(make_kernel<2>(name, options));
  return detail::KernelInCell(make_kernel<3>(name, options));
}

}  // namespace

Search::Search(std::string_view kernel, int dimension, const KernelOptions& options,
               std::size_t payload_bytes)
    : kernel_(make_any_kernel(kernel, dimension, options)), contacts_(payload_bytes) {}

template <int Dim>
void Search::find_changes(detail::KernelInCell<Dim>& kernel, const double* bounds, std::size_t count,
                          const double* edges, const int* periodic) {
  PeriodicCell<Dim> cell;
  for (std::size_t edge = 0; edge < Dim && edges != nullptr; ++edge) {
    std::copy_n(edges + edge * Dim, Dim, cell.edges[edge].begin());
    cell.periodic[edge] = periodic == nullptr || periodic[edge] != 0;
  }
  const Boxes<Dim> boxes(reinterpret_cast<const Box<Dim>*>(bounds), count);
  kernel.update(boxes, cell, contacts_);
  kernel.kernel().find_changes(boxes, changes_);
}

const double* Search::shifts() {
  return std::visit(
      [&](auto& kernel) { return reinterpret_cast<const double*>(kernel.shifts(contacts_).data()); },
      kernel_);
}

void Search::step(const double* bounds, std::size_t count, const double* edges, const int* periodic) {
  if (broken_) throw std::runtime_error("an earlier step of this search failed");
  try {
    std::visit([&](auto& kernel) { find_changes(kernel, bounds, count, edges, periodic); }, kernel_);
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

}  // namespace drumbench::c_api
