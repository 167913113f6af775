#pragma once

#include <algorithm>

#include "drumbench/pair.hpp"

namespace drumbench::detail {

/// As Pair::of(), which compiles to a branch that slots in no order would defeat.
inline Pair pair_without_branch(BoxId one, BoxId other) {
  const BoxId lower = std::min(one, other);
  return {lower, one ^ other ^ lower};
}

}  // namespace drumbench::detail
