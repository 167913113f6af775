#include "python/shared_search.hpp"

#include <span>
#include <stdexcept>

#include "kernels/c_api/held_float_traps.hpp"

namespace drumbench::python {
namespace {

template <class Number, class Source>
Table<const Number> copy_rows(const Source* first, std::size_t rows, std::size_t columns) {
  const auto copy = std::make_shared<std::vector<Number>>(first, first + rows * columns);
  return {copy->data(), rows, columns, copy};
}

Table<const std::int64_t> copy_once(Table<const std::int64_t>& copy, std::span<const Pair> pairs) {
  if (!copy.owner)
    copy = copy_rows<std::int64_t>(reinterpret_cast<const BoxId*>(pairs.data()), pairs.size(), 2);
  return copy;
}

}  // namespace

SharedSearch::SharedSearch(const std::string& kernel, int dimension, const KernelOptions& options,
                           std::size_t payload)
    : search_(kernel, dimension, options, payload * sizeof(double)), payload_(payload) {}

SharedSearch::~SharedSearch() {
  heir_->swap(search_.contacts().payload_storage());
}

template <class Step>
void SharedSearch::step_with(const Step& step) {
  const std::lock_guard lock(mutex_);
  const c_api::HeldFloatTraps held;
  std::vector<std::byte>& payloads = search_.contacts().payload_storage();
  auto next_heir = heir_;
  const bool is_lent = heir_.use_count() > 2;
  if (is_lent) {
    next_heir = std::make_shared<std::vector<std::byte>>();
    heir_->reserve(payloads.capacity());
    heir_->assign(payloads.begin(), payloads.end());
    heir_->swap(payloads);
  }
  try {
    step();
  } catch (...) {
    // After a refused step, the arrays that were lent out are still the payloads.
    if (is_lent) heir_->swap(payloads);
    throw;
  }
  heir_ = next_heir;
  copies_ = {};
}

void SharedSearch::step(const double* boxes, std::size_t count, const double* edges, const int* periodic) {
  step_with([&] { search_.step(boxes, count, edges, periodic); });
}

void SharedSearch::step_spheres(const c_api::StridedSpheres& spheres, const double* edges,
                                const int* periodic) {
  step_with([&] { search_.step_spheres(spheres, edges, periodic); });
}

std::unique_lock<std::mutex> SharedSearch::lock_for_reading() {
  std::unique_lock lock(mutex_);
  if (search_.is_broken()) throw std::runtime_error("an earlier step of this search failed");
  return lock;
}

Table<const std::int64_t> SharedSearch::pairs() {
  const auto lock = lock_for_reading();
  return copy_once(copies_.pairs, search_.contacts().pairs());
}

Table<const std::int64_t> SharedSearch::began() {
  const auto lock = lock_for_reading();
  return copy_once(copies_.began, search_.contacts().began());
}

Table<const std::int64_t> SharedSearch::ended() {
  const auto lock = lock_for_reading();
  return copy_once(copies_.ended, search_.contacts().ended());
}

Table<const double> SharedSearch::shifts() {
  const auto lock = lock_for_reading();
  if (!copies_.shifts.owner) {
    const c_api::HeldFloatTraps held;
    copies_.shifts = copy_rows<double>(search_.shifts(), search_.contacts().pairs().size(), dimension());
  }
  return copies_.shifts;
}

Table<const double> SharedSearch::ended_payloads() {
  const auto lock = lock_for_reading();
  if (!copies_.ended_payloads.owner) {
    const auto* first = reinterpret_cast<const double*>(search_.contacts().ended_payloads());
    copies_.ended_payloads = copy_rows<double>(first, search_.contacts().ended().size(), payload_);
  }
  return copies_.ended_payloads;
}

Table<double> SharedSearch::payloads() {
  const auto lock = lock_for_reading();
  auto& contacts = search_.contacts();
  return {reinterpret_cast<double*>(contacts.payloads()), contacts.pairs().size(), payload_, heir_};
}

}  // namespace drumbench::python
