#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "drumbench/box.hpp"
#include "kernels/common/vectors.hpp"
#include "kernels/common/workers.hpp"

namespace drumbench::detail {

/// Sorts boxes by their centres along a Hilbert curve.
class HilbertOrder {
 public:
  /// Fills `slots`, which is at least as long as `boxes`, with a permutation: the occupied slots in order,
  /// then the vacant ones.
  template <int Dim>
  void sort(Boxes<Dim> boxes, const Workers& workers, std::span<BoxId> slots);

  std::size_t bytes() const { return bytes_of("boxes' order", items_, scratch_); }

 private:
  /// A key in the upper half, a slot in the lower.
  std::vector<std::uint64_t> items_;
  std::vector<std::uint64_t> scratch_;
};

}  // namespace drumbench::detail
