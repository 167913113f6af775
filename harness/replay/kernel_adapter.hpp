#pragma once

#include <cstddef>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "drumbench/kernel.hpp"
#include "drumbench/periodic_cell.hpp"
#include "kernels/catalog.hpp"

namespace drumbench {

/// A kernel gave a wrong answer where the measurement cannot go on without it. The program exits with 1.
struct VerificationFailed : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// For a kernel that ran out of memory.
inline constexpr std::string_view kMemoryRemedy = "choose other kernels, or use fewer boxes or more memory";

class PairList;

using detail::Declined;
using detail::KernelOption;
using detail::KernelSettings;
using detail::KernelTraits;

/// A plug-in gave a pair that no contact list can take.
struct ImpossiblePair : std::logic_error {
  ImpossiblePair(Pair which, const char* why)
      : std::logic_error("the pair of slots " + std::to_string(which.a) + "," + std::to_string(which.b) +
                         " " + why),
        pair(which),
        fault(why) {}

  Pair pair;
  /// A literal that completes "the pair ...".
  const char* fault;
};

/// Anything that is raced: a kernel with its contact list, or a peer.
class KernelAdapter {
 public:
  virtual ~KernelAdapter() = default;

  /// Untimed, before update(). A peer or a plug-in ignores it, and so needs on_images() in a periodic cell.
  virtual void set_cell(const PeriodicCell<3>& /*cell*/) {}

  /// The first timed phase. `bounds` has the layout of Box<Dim>, one per slot, vacant slots included, and
  /// stays unchanged until contacts() has returned. A peer may throw Declined. An adapter that was made for
  /// spheres gets those instead, as a FrameStore holds them.
  virtual void update(std::span<const double> bounds) = 0;

  /// The second timed phase.
  virtual void contacts() = 0;

  /// This step's pairs, in any order.
  virtual std::span<const Pair> pairs() const = 0;

  /// The list that says which pairs began and ended. Peers keep none.
  virtual const PairList* contact_list() const { return nullptr; }

  /// The memory held, or 0 if the kernel cannot tell.
  virtual std::size_t bytes() const { return 0; }

  virtual std::vector<Statistic> statistics() const { return {}; }
};

/// Calls `action` with the dimension as a std::integral_constant.
template <class Action>
auto in_dimension(int dimension, const Action& action) {
  if (dimension == 1) return action(std::integral_constant<int, 1>());
  if (dimension == 2) return action(std::integral_constant<int, 2>());
  if (dimension == 3) return action(std::integral_constant<int, 3>());
  throw std::invalid_argument("there are no kernels for " + std::to_string(dimension) + " dimensions");
}

template <int Dim>
Boxes<Dim> as_boxes(std::span<const double> bounds) {
  return {reinterpret_cast<const Box<Dim>*>(bounds.data()), bounds.size() / (std::size_t{2} * Dim)};
}

}  // namespace drumbench
