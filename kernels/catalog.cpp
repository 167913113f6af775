#include "kernels/catalog.hpp"

#include <algorithm>
#include <stdexcept>
#include <string>

#include "drumbench/kernel.hpp"

namespace drumbench {
namespace detail {
#define DRUMBENCH_KERNEL(name, space) \
  namespace space {                   \
  Definition definition();            \
  }
#include "kernels/kernels.def"
#undef DRUMBENCH_KERNEL

#define DRUMBENCH_OTHER_VARIANT(kernel, variant) \
  namespace variant_##variant::kernel {          \
    Definition definition();                     \
  }
#include "variants.def"
#undef DRUMBENCH_OTHER_VARIANT
}  // namespace detail

namespace {

std::string_view summary_of_variant(std::string_view variant) {
  if (variant == "noinline") return "every per-box and per-node helper is a real call";
  if (variant == "shifted") return "the inline code at other offsets, to show what placement alone does";
  return variant == "o2" ? "compiled with -O2" : "compiled with -O3";
}

/// Kernels keep buffers for every thread that they may use, so INT_MAX for "all" would exhaust the memory.
constexpr int kMostThreads = 1024;

struct Catalog {
  std::vector<KernelInfo> infos;
  std::vector<std::string> names;
  std::vector<detail::Definition> definitions;

  void add(std::string_view name, std::string_view variant, detail::Definition definition) {
    const bool is_inline = variant == "inline";
    infos.push_back({name, variant, is_inline ? definition.traits.summary : summary_of_variant(variant)});
    names.emplace_back(name);
    if (!is_inline) names.back().append(":").append(variant);
    definitions.push_back(std::move(definition));
  }

  Catalog() {
#define DRUMBENCH_KERNEL(name, space) add(name, "inline", detail::space::definition());
#include "kernels/kernels.def"
#undef DRUMBENCH_KERNEL
#define DRUMBENCH_OTHER_VARIANT(kernel, variant) \
  add(#kernel, #variant, detail::variant_##variant::kernel::definition());
#include "variants.def"
#undef DRUMBENCH_OTHER_VARIANT
  }
};

const Catalog& catalog() {
  static const Catalog instance;
  return instance;
}

std::string list_of_names() {
  std::string list;
  for (const std::string& name : catalog().names) list.append(list.empty() ? "" : ", ").append(name);
  return list;
}

}  // namespace

const std::vector<std::string>& detail::kernel_names() {
  return catalog().names;
}

std::span<const detail::Definition> detail::kernel_definitions() {
  return catalog().definitions;
}

std::span<const KernelInfo> available_kernels() {
  return catalog().infos;
}

template <int Dim>
std::unique_ptr<Kernel<Dim>> make_kernel(std::string_view name, const KernelOptions& options) {
  if (options.threads < 1) throw std::invalid_argument("a kernel needs at least one thread");
  if (!(options.skin >= 0.0 && options.skin <= 1e6)) {
    throw std::invalid_argument("the skin must be between 0 and 1e6 box sizes");
  }
  const std::size_t colon = name.find(':');
  const std::string_view variant = colon == std::string_view::npos ? "inline" : name.substr(colon + 1);
  const auto infos = available_kernels();
  for (std::size_t i = 0; i < infos.size(); ++i) {
    if (infos[i].name == name.substr(0, colon) && infos[i].variant == variant) {
      detail::KernelSettings settings{.threads = std::min(options.threads, kMostThreads)};
      if (options.skin > 0.0) settings.values["skin"] = options.skin;
      return std::get<Dim - 1>(catalog().definitions[i].factories)(settings);
    }
  }
  throw detail::UnknownKernel("there is no kernel named '" + std::string(name) + "'; this build has " +
                              list_of_names());
}

template std::unique_ptr<Kernel<1>> make_kernel(std::string_view, const KernelOptions&);
template std::unique_ptr<Kernel<2>> make_kernel(std::string_view, const KernelOptions&);
template std::unique_ptr<Kernel<3>> make_kernel(std::string_view, const KernelOptions&);

}  // namespace drumbench
