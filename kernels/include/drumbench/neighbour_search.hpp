#pragma once

#include <cstddef>
#include <memory>
#include <stdexcept>
#include <string_view>
#include <utility>

#include "drumbench/contact_list.hpp"
#include "drumbench/detail/kernel_in_cell.hpp"
#include "drumbench/kernel.hpp"
#include "drumbench/periodic_cell.hpp"
#include "drumbench/spheres.hpp"

namespace drumbench {

// Running a search
//
// This is the header that a C++ simulation includes. Make one search, and step it once per time step:
//
//   drumbench::NeighbourSearch<3, Spring> search("fast");
//   search.step(boxes);
//   auto pairs = search.contacts().pairs();       // every overlapping pair, once
//   auto springs = search.contacts().payloads();  // springs[i] belongs to pairs[i]
//
// Keep the search for the whole run: it holds the payloads, and most kernels are quick because they reuse
// the last step's work. It owns its kernel and its contact list. You own the boxes, which it does not read
// after a step has returned. A search serves one caller at a time; different searches may run in parallel.

struct NoPayload {};

/// A kernel with its contact list: hand it each step's boxes and read the contacts. Kernels compare the NaNs
/// of vacant slots, so a program that traps FE_INVALID must make and step it under std::feholdexcept.
template <int Dim, class Payload = NoPayload>
class NeighbourSearch {
 public:
  explicit NeighbourSearch(std::string_view kernel, const KernelOptions& options = {})
      : NeighbourSearch(make_kernel<Dim>(kernel, options)) {}
  explicit NeighbourSearch(std::unique_ptr<Kernel<Dim>> kernel) : kernel_(std::move(kernel)) {}

  /// InvalidBox and InvalidCell leave the search as it was. After any other exception, such as
  /// std::bad_alloc, the contacts must not be read, and later steps throw std::logic_error.
  void step(Boxes<Dim> boxes) { step_periodic(boxes, {}); }

  /// The same in a periodic cell, which holds for this step only.
  void step_periodic(Boxes<Dim> boxes, const PeriodicCell<Dim>& cell) {
    update_periodic(boxes, cell);
    update_contacts();
  }

  /// A step whose pairs are the spheres that touch: see spheres.hpp.
  void step_spheres(const Spheres<Dim>& spheres, const PeriodicCell<Dim>& cell = {}) {
    update_spheres(spheres, cell);
    update_contacts();
  }

  void step_spheres(std::span<const std::array<double, Dim>> centres, std::span<const double> radii,
                    const PeriodicCell<Dim>& cell = {}) {
    if (centres.size() != radii.size()) throw std::invalid_argument("there must be one radius per centre");
    step_spheres({reinterpret_cast<const double*>(centres.data()), radii.data(), radii.size()}, cell);
  }

  /// The first half of step(). The boxes must stay unchanged until update_contacts() has returned.
  void update(Boxes<Dim> boxes) { update_periodic(boxes, {}); }

  void update_periodic(Boxes<Dim> boxes, const PeriodicCell<Dim>& cell) { update_bodies(boxes, cell); }
  void update_spheres(const Spheres<Dim>& spheres, const PeriodicCell<Dim>& cell = {}) {
    update_bodies(spheres, cell);
  }

  /// The second half of step().
  void update_contacts() {
    leave(State::kUpdated, "update_contacts() must follow update()");
    kernel_.find_changes(changes_);
    contacts_->apply(changes_);
    state_ = State::kReady;
  }

  ContactList<Payload>& contacts() { return *contacts_; }
  const ContactList<Payload>& contacts() const { return *contacts_; }
  const Kernel<Dim>& kernel() const { return kernel_.kernel(); }

  /// After a step, one for each of contacts().pairs(): what to add to box b, to get the nearest of its images
  /// that touch box a. They are worked out when you first ask, and last until the next step.
  std::span<const Shift<Dim>> shifts() {
    if (state_ != State::kReady) throw std::logic_error("shifts() must follow a whole step");
    return kernel_.shifts(*contacts_);
  }

  /// The memory that the kernel and the contact list hold.
  std::size_t bytes() const {
    const std::size_t pending = changes_.began.capacity() + changes_.ended.capacity();
    return kernel().bytes() + contacts_->bytes() + pending * sizeof(Pair);
  }

 private:
  enum class State { kReady, kUpdated, kUnfinished };

  /// Starts a phase. One that an exception cuts short stays unfinished.
  void leave(State expected, const char* rule) {
    if (state_ == State::kUnfinished) throw std::logic_error("an earlier step of this search failed");
    if (state_ != expected) throw std::logic_error(rule);
    state_ = State::kUnfinished;
  }

  template <class Bodies>
  void update_bodies(const Bodies& bodies, const PeriodicCell<Dim>& cell) {
    if (state_ == State::kReady) require_readable(bodies);
    leave(State::kReady, "update() must be followed by update_contacts()");
    try {
      kernel_.update(bodies, cell, *contacts_);
    } catch (const InvalidBox&) {
      state_ = State::kReady;
      throw;
    } catch (const InvalidCell&) {
      state_ = State::kReady;
      throw;
    }
    state_ = State::kUpdated;
  }

  static void require_readable(Boxes<Dim> /*boxes*/) {}
  static void require_readable(const Spheres<Dim>& spheres) {
    if ((spheres.centre_stride | spheres.radius_stride) % sizeof(double) != 0)
      throw std::invalid_argument("strides are in bytes, and must be multiples of 8");
  }

  detail::KernelInCell<Dim> kernel_;
  std::unique_ptr<ContactList<Payload>> contacts_ = std::make_unique<ContactList<Payload>>();
  PairChanges changes_;
  State state_ = State::kReady;
};

}  // namespace drumbench
