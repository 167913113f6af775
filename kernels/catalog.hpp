#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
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

/// Kernels in their variants. The three lists have the same order.
struct Catalog {
  std::vector<KernelInfo> infos;
  /// The shortest of each: "quadtree", "quadtree:noinline".
  std::vector<std::string> names;
  std::vector<Definition> definitions;

  void add(std::string_view name, std::string_view variant, Definition definition);
  /// Throws UnknownKernel.
  const Definition& find(std::string_view name) const;
};

/// What available_kernels() lists.
const Catalog& library_catalog();

/// The shortest name of each of available_kernels(): "quadtree", "quadtree:noinline".
const std::vector<std::string>& kernel_names();

}  // namespace drumbench::detail

/// Inside drumbench::detail, declares the definition() of an entry of kernels.def.
#define DRUMBENCH_DECLARE_KERNEL(name, space) \
  namespace space {                           \
  Definition definition();                    \
  }
