#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

#include "drumbench/neighbour_search.hpp"

namespace drumbench::testing {

template <int Dim, class Payload>
double statistic(const NeighbourSearch<Dim, Payload>& search, std::string_view name) {
  for (const Statistic& entry : search.kernel().statistics()) {
    if (entry.name == name) return entry.value;
  }
  throw std::out_of_range(std::string(name));
}

}  // namespace drumbench::testing
