#pragma once

#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include "kernels/common/definition.hpp"

namespace drumbench::detail {

/// What make_kernel throws for a name that it does not know.
class UnknownKernel : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

/// A kernel, a peer or a plug-in cannot represent this input. The message says why.
class Declined : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Of each of available_kernels(), in the same order.
std::span<const Definition> kernel_definitions();

/// The shortest name of each of available_kernels(): "quadtree", "quadtree:noinline".
const std::vector<std::string>& kernel_names();

}  // namespace drumbench::detail
