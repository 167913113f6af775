#pragma once

#include <cstddef>
#include <cstdint>

#include "workloads/generators/alterations.hpp"

namespace drumbench {

/// A generator's name and options, parsed and checked.
struct GeneratorRequest {
  int dimension;
  std::size_t boxes;
  /// Of the largest size to the smallest, for the generators that take one.
  double ratio;
  std::size_t frames;
  std::uint64_t seed;
  /// Others apply them to what the generator gives.
  Alterations alterations{};
};

}  // namespace drumbench
