#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>

namespace drumbench::detail {

/// Two coordinates in one of the 128-bit vectors that every x86-64 and ARM64 processor has. That is all the
/// width that one box offers, so nothing is dispatched at run time. Comparing two gives a mask per lane.
using TwoAxes = double __attribute__((vector_size(16)));

/// Those masks as plain bits. GCC would combine the masks themselves lane by lane.
using TwoMasks = std::uint64_t __attribute__((vector_size(16)));

/// The axes `first` and `first + 1`, or the only axis twice.
template <std::size_t Dim>
TwoAxes two_axes(const std::array<double, Dim>& point, int first) {
  if constexpr (Dim == 1) {
    return TwoAxes{point[0], point[0]};
  } else {
    TwoAxes two;
    std::memcpy(&two, point.data() + first, sizeof two);
    return two;
  }
}

}  // namespace drumbench::detail
