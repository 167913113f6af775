#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <string_view>

#include "drumbench/kernel.hpp"

namespace drumbench {

/// A copy of one of our kernels that counts its operations, on one thread. Its statistics() are those counts:
/// see docs/kernels.md. They are empty before the second step, and for a kernel that counts nothing.
/// `kernel` has no variant, since all variants do the same operations, and `values` are those of its options.
/// Returns null for a name that is not one of ours.
template <int Dim>
std::unique_ptr<Kernel<Dim>> make_counting_kernel(
    std::string_view kernel, const std::map<std::string, double, std::less<>>& values = {});

}  // namespace drumbench
