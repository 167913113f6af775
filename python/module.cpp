// drumbench._core. drumbench/__init__.py converts what users pass into the arrays that it takes.

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "kernels/c_api/errors.hpp"
#include "kernels/c_api/held_float_traps.hpp"
#include "kernels/c_api/options.hpp"
#include "kernels/catalog.hpp"
#include "python/shared_search.hpp"

namespace drumbench::python {
namespace {

namespace nb = nanobind;
using c_api::require_argument;

using Matrix = nb::ndarray<const double, nb::ndim<2>, nb::device::cpu>;
using PackedMatrix = nb::ndarray<const double, nb::ndim<2>, nb::c_contig, nb::device::cpu>;
using Vector = nb::ndarray<const double, nb::ndim<1>, nb::device::cpu>;

void create(SharedSearch* place, const std::string& kernel, int dimension, std::size_t payload, double margin,
            std::size_t threads, double skin) {
  require_argument(dimension >= 1 && dimension <= 3, "the dimension must be 1, 2 or 3");
  require_argument(payload <= 1 << 17, "a payload must have at most 2^17 numbers");
  const drumbench_options given = {sizeof(given), 0, threads, skin, margin};
  const c_api::HeldFloatTraps held;
  new (place) SharedSearch(kernel, dimension, c_api::read_options(&given).kernel, payload);
}

/// Null for open boundaries, which have no edges.
const double* checked_edges(const SharedSearch& search, const std::vector<double>& edges,
                            const std::vector<int>& periodic) {
  if (edges.empty()) return nullptr;
  const std::size_t dimension = search.dimension();
  require_argument(edges.size() == dimension * dimension && periodic.size() == dimension,
                   "cell and periodic must have an edge per dimension");
  return edges.data();
}

void step(SharedSearch& search, const PackedMatrix& boxes, const std::vector<double>& edges,
          const std::vector<int>& periodic) {
  require_argument(boxes.shape(1) == 2 * std::size_t(search.dimension()), "the boxes have a wrong shape");
  const nb::gil_scoped_release released;
  search.step(boxes.data(), boxes.shape(0), checked_edges(search, edges, periodic), periodic.data());
}

void step_spheres(SharedSearch& search, const Matrix& centres, const Vector& radii,
                  const std::vector<double>& edges, const std::vector<int>& periodic) {
  const std::size_t dimension = search.dimension();
  const std::size_t count = centres.shape(0);
  require_argument(centres.shape(1) == dimension && radii.shape(0) == count &&
                       (count == 0 || dimension == 1 || centres.stride(1) == 1),
                   "the spheres have a wrong shape");
  // NumPy's stride along an axis of one element may be anything.
  const std::size_t centre_stride = count > 1 ? centres.stride(0) : dimension;
  const std::size_t radius_stride = count > 1 ? radii.stride(0) : 1;
  const nb::gil_scoped_release released;
  search.step_spheres(
      {centres.data(), centre_stride * sizeof(double), radii.data(), radius_stride * sizeof(double), count},
      checked_edges(search, edges, periodic), periodic.data());
}

template <class Number>
auto reader(Table<Number> (SharedSearch::*read)()) {
  return [read](SharedSearch& search) {
    Table<Number> table;
    {
      // Another thread may be in the middle of a step.
      const nb::gil_scoped_release released;
      table = (search.*read)();
    }
    using Owner = std::shared_ptr<void>;
    const nb::capsule owner(new Owner(table.owner),
                            [](void* held) noexcept { delete static_cast<Owner*>(held); });
    // Given a null pointer, NumPy would allocate.
    static std::remove_const_t<Number> nothing;
    return nb::ndarray<nb::numpy, Number, nb::ndim<2>>(table.first != nullptr ? table.first : &nothing,
                                                       {table.rows, table.columns}, owner);
  };
}

}  // namespace

void define(nb::module_& module) {
  module.attr("VACANT") = vacant_radius();
  module.def("kernel_names", [] { return detail::kernel_names(); });
  nb::class_<SharedSearch>(module, "Search")
      .def("__init__", create)
      .def("step", step)
      .def("step_spheres", step_spheres)
      .def("pairs", reader(&SharedSearch::pairs))
      .def("began", reader(&SharedSearch::began))
      .def("ended", reader(&SharedSearch::ended))
      .def("shifts", reader(&SharedSearch::shifts))
      .def("payloads", reader(&SharedSearch::payloads))
      .def("ended_payloads", reader(&SharedSearch::ended_payloads));
  // A search that a daemon thread holds at exit is no leak to tell users about.
  nb::set_leak_warnings(false);
}

}  // namespace drumbench::python

NB_MODULE(_core, module) {
  drumbench::python::define(module);
}
