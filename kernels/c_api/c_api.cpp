// The functions of drumbench.h: they check their arguments, and turn exceptions into codes.

#include <algorithm>

#include "drumbench/drumbench.h"
#include "kernels/c_api/errors.hpp"
#include "kernels/c_api/held_float_traps.hpp"
#include "kernels/c_api/options.hpp"
#include "kernels/c_api/search.hpp"
#include "kernels/catalog.hpp"

using drumbench::Pair;
using drumbench::PairList;
using drumbench::c_api::HeldFloatTraps;
using drumbench::c_api::require_argument;
using drumbench::c_api::status_of;

struct drumbench_search : drumbench::c_api::Search {
  using Search::Search;
};

namespace {

static_assert(sizeof(drumbench_pair) == sizeof(Pair) && offsetof(drumbench_pair, b) == offsetof(Pair, b));

void require_dimension(int dimension) {
  require_argument(dimension >= 1 && dimension <= 3, "the dimension must be 1, 2 or 3");
}

bool is_readable(const drumbench_search* search) {
  return search != nullptr && !search->is_broken();
}

const drumbench_pair* read_pairs(const drumbench_search* search,
                                 std::span<const Pair> (PairList::*list)() const, size_t* count) {
  const auto pairs = is_readable(search) ? (search->contacts().*list)() : std::span<const Pair>();
  if (count != nullptr) *count = pairs.size();
  return reinterpret_cast<const drumbench_pair*>(pairs.data());
}

void checked_step(drumbench_search* search, const double* boxes, size_t count, const double* edges,
                  const int* periodic) {
  require_argument(search != nullptr, "the search is NULL");
  const HeldFloatTraps held;
  search->step(boxes, count, edges, periodic);
}

void checked_step(drumbench_search* search, const drumbench::c_api::StridedSpheres& spheres,
                  const double* edges, const int* periodic) {
  require_argument(search != nullptr, "the search is NULL");
  const HeldFloatTraps held;
  search->step_spheres(spheres, edges, periodic);
}

}  // namespace

const char* drumbench_kernel_name(size_t index) {
  const char* name = nullptr;
  status_of([&] {
    const auto& names = drumbench::detail::kernel_names();
    if (index < names.size()) name = names[index].c_str();
  });
  return name;
}

drumbench_status drumbench_create(const char* kernel, int dimension, const drumbench_options* options,
                                  drumbench_search** search) {
  return status_of([&] {
    require_argument(search != nullptr, "the place for the search is NULL");
    *search = nullptr;
    require_argument(kernel != nullptr, "the kernel's name is NULL");
    require_dimension(dimension);
    const auto chosen = drumbench::c_api::read_options(options);
    // oneTBB gives a search's threads the floating-point settings under which it was made.
    const HeldFloatTraps held;
    *search = new drumbench_search(kernel, dimension, chosen.kernel, chosen.payload_bytes);
  });
}

void drumbench_destroy(drumbench_search* search) {
  delete search;
}

drumbench_status drumbench_step(drumbench_search* search, const double* boxes, size_t count) {
  return status_of([&] { checked_step(search, boxes, count, nullptr, nullptr); });
}

drumbench_status drumbench_step_periodic(drumbench_search* search, const double* boxes, size_t count,
                                         const double* edges, const int* periodic) {
  return status_of([&] {
    require_argument(edges != nullptr, "the cell's edges are NULL");
    checked_step(search, boxes, count, edges, periodic);
  });
}

drumbench_status drumbench_vacate(double* box, int dimension) {
  return status_of([&] {
    require_argument(box != nullptr, "the box is NULL");
    require_dimension(dimension);
    std::fill_n(box, 2 * dimension, drumbench::Box<1>::vacant().min[0]);
  });
}

drumbench_status drumbench_step_spheres(drumbench_search* search, const double* centres, size_t centre_stride,
                                        const double* radii, size_t radius_stride, size_t count) {
  return status_of([&] {
    checked_step(search, {centres, centre_stride, radii, radius_stride, count}, nullptr, nullptr);
  });
}

drumbench_status drumbench_step_spheres_periodic(drumbench_search* search, const double* centres,
                                                 size_t centre_stride, const double* radii,
                                                 size_t radius_stride, size_t count, const double* edges,
                                                 const int* periodic) {
  return status_of([&] {
    require_argument(edges != nullptr, "the cell's edges are NULL");
    checked_step(search, {centres, centre_stride, radii, radius_stride, count}, edges, periodic);
  });
}

double drumbench_vacant_radius() {
  return drumbench::vacant_radius();
}

const drumbench_pair* drumbench_pairs(const drumbench_search* search, size_t* count) {
  return read_pairs(search, &PairList::pairs, count);
}

const drumbench_pair* drumbench_began(const drumbench_search* search, size_t* count) {
  return read_pairs(search, &PairList::began, count);
}

const drumbench_pair* drumbench_ended(const drumbench_search* search, size_t* count) {
  return read_pairs(search, &PairList::ended, count);
}

void* drumbench_payloads(drumbench_search* search) {
  return is_readable(search) ? search->contacts().payloads() : nullptr;
}

const void* drumbench_ended_payloads(const drumbench_search* search) {
  return is_readable(search) ? search->contacts().ended_payloads() : nullptr;
}

const double* drumbench_shifts(drumbench_search* search) {
  const double* shifts = nullptr;
  status_of([&] {
    const HeldFloatTraps held;
    if (is_readable(search)) shifts = search->shifts();
  });
  return shifts;
}
