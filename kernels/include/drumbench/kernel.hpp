#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "drumbench/box.hpp"
#include "drumbench/pair.hpp"

namespace drumbench {

// Kernels
//
// A kernel is one neighbour-search algorithm. It reports which pairs began and ended in a step, and leaves
// the list of pairs to a PairList. To use a kernel, see neighbour_search.hpp; derive from Kernel to write
// one. A kernel owns its structure, which grows as needed, and reads the caller's boxes only during a call.
// The first step builds the structure. Later steps reuse its memory, and allocate only when it must grow.

struct KernelOptions {
  /// The most threads that a step may use. The result does not depend on it.
  int threads = 1;
  /// For `verlet`: the skin, as a fraction of the median box size. Zero asks for the default.
  double skin = 0.0;
  /// Boxes with a gap of up to this length are a pair too: each counts as grown by half of it on every side.
  double margin = 0.0;
};

/// A figure about a kernel's structure, such as a tree's depth.
struct Statistic {
  std::string_view name;
  double value;
};

/// A neighbour-search algorithm. Simulations use it through NeighbourSearch, which keeps the contact list.
template <int Dim>
class Kernel {
 public:
  virtual ~Kernel() = default;

  /// A step's first phase: brings the structure up to date. Throws InvalidBox before it changes anything.
  virtual void update(Boxes<Dim> boxes) = 0;

  /// The second phase, once after each update and on the same boxes: appends what changed in this step.
  virtual void find_changes(Boxes<Dim> boxes, PairChanges& changes) = 0;

  /// After a step on these boxes, throws std::logic_error if an invariant is broken. Slow; for tests.
  virtual void validate(Boxes<Dim> boxes) const = 0;

  /// The memory that the kernel holds.
  virtual std::size_t bytes() const = 0;

  virtual std::vector<Statistic> statistics() const { return {}; }
};

// Choosing a kernel
//
// Kernels are made by name, so that a simulation can read its choice from an input file. All of them give the
// same pairs, and differ only in time and memory. The caller owns what make_kernel() returns. The library
// owns the names and summaries, which last as long as the program.

struct KernelInfo {
  std::string_view name;
  std::string_view variant;
  std::string_view summary;
};

/// Every kernel of this build, in every variant. Each works in 1, 2 and 3 dimensions.
std::span<const KernelInfo> available_kernels();

/// `name` is "quadtree" or "quadtree:noinline"; a bare name is the inline variant.
/// Throws std::invalid_argument for an unknown name or impossible options.
template <int Dim>
std::unique_ptr<Kernel<Dim>> make_kernel(std::string_view name, const KernelOptions& options = {});

}  // namespace drumbench
