#pragma once

#include <memory>

#include "drumbench/kernel.hpp"

namespace drumbench::detail {

/// The kernel, with every box grown by half of `margin` on each side.
template <int Dim>
std::unique_ptr<Kernel<Dim>> with_margin(std::unique_ptr<Kernel<Dim>> kernel, double margin);

}  // namespace drumbench::detail
