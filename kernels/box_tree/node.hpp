#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "kernels/common/bounds.hpp"

namespace drumbench::detail {

inline constexpr int kBranchBits = 3;
inline constexpr std::uint32_t kBranches = 1U << kBranchBits;

/// The bounds of eight children, face by face, so that one box is tested against all of them at once.
template <int Dim, class Real>
struct alignas(64) WideNode {
  using Bounds = BoxOf<Dim, Real>;

  std::array<std::array<Real, kBranches>, Dim> min;
  std::array<std::array<Real, kBranches>, Dim> max;

  Bounds child(std::size_t lane) const {
    Bounds bounds;
#pragma GCC unroll 3
    for (int axis = 0; axis < Dim; ++axis) {
      bounds.min[axis] = min[axis][lane];
      bounds.max[axis] = max[axis][lane];
    }
    return bounds;
  }

  /// The union of the children.
  Bounds bounds() const {
    const auto least = [](Real a, Real b) { return a < b ? a : b; };
    const auto most = [](Real a, Real b) { return a > b ? a : b; };
    const auto reduce = [](const std::array<Real, kBranches>& x, auto of) {
      return of(of(of(x[0], x[1]), of(x[2], x[3])), of(of(x[4], x[5]), of(x[6], x[7])));
    };
    Bounds all;
#pragma GCC unroll 3
    for (int axis = 0; axis < Dim; ++axis) {
      all.min[axis] = reduce(min[axis], least);
      all.max[axis] = reduce(max[axis], most);
    }
    return all;
  }

  void set_child(std::size_t lane, const Bounds& bounds) {
#pragma GCC unroll 3
    for (int axis = 0; axis < Dim; ++axis) {
      min[axis][lane] = bounds.min[axis];
      max[axis][lane] = bounds.max[axis];
    }
  }
};

static_assert(sizeof(WideNode<2, double>) == 256, "one cache line per face");

}  // namespace drumbench::detail
