#pragma once

#include "drumbench/box.hpp"

namespace drumbench::detail::paper {

/// overlap() written out, since not every compiler unrolls its loop. Both of the paper's kernels use this
/// test. It has no branch, because the side on which two neighbours are apart cannot be predicted.
[[gnu::always_inline]] inline bool scalar_overlap(const Box<2>& a, const Box<2>& b) {
  return (a.min[0] <= b.max[0]) & (b.min[0] <= a.max[0]) & (a.min[1] <= b.max[1]) & (b.min[1] <= a.max[1]);
}

}  // namespace drumbench::detail::paper
