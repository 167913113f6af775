#include "kernels/catalog.hpp"

#include <algorithm>
#include <stdexcept>
#include <string>

#include "drumbench/kernel.hpp"
#include "kernels/layers/layers.hpp"

namespace drumbench {
namespace detail {
#define DRUMBENCH_KERNEL DRUMBENCH_DECLARE_KERNEL
#define DRUMBENCH_OTHER_VARIANT(name, variant, space) DRUMBENCH_DECLARE_KERNEL(name, space)
#include "drumbench_kernels_variants.def"
#include "kernels/kernels.def"
#undef DRUMBENCH_KERNEL
#undef DRUMBENCH_OTHER_VARIANT
}  // namespace detail

namespace {

std::string_view summary_of_variant(std::string_view variant) {
  if (variant == "noinline") return "its sub-functions are real calls";
  if (variant == "shifted") return "the inline code at other offsets, to show what placement alone does";
  return variant == "o2" ? "compiled with -O2" : "compiled with -O3";
}

/// Kernels keep buffers for every thread that they may use, so INT_MAX for "all" would exhaust the memory.
constexpr int kMostThreads = 1024;

}  // namespace

void detail::Catalog::add(std::string_view name, std::string_view variant, Definition definition) {
  const bool is_inline = variant == "inline";
  infos.push_back({name, variant, is_inline ? definition.traits.summary : summary_of_variant(variant)});
  names.emplace_back(name);
  if (!is_inline) names.back().append(":").append(variant);
  definitions.push_back(std::move(definition));
}

const detail::Definition& detail::Catalog::find(std::string_view name) const {
  const std::size_t colon = name.find(':');
  const std::string_view variant = colon == std::string_view::npos ? "inline" : name.substr(colon + 1);
  for (std::size_t i = 0; i < infos.size(); ++i) {
    if (infos[i].name == name.substr(0, colon) && infos[i].variant == variant) return definitions[i];
  }
  std::string list;
  for (const std::string& known : names) list.append(list.empty() ? "" : ", ").append(known);
  throw UnknownKernel("there is no kernel named '" + std::string(name) + "'; this build has " + list);
}

const detail::Catalog& detail::library_catalog() {
  static const Catalog instance = [] {
    Catalog catalog;
#define DRUMBENCH_KERNEL(name, space) catalog.add(name, "inline", space::definition());
#include "kernels/kernels.def"
#define DRUMBENCH_OTHER_VARIANT(name, variant, space) catalog.add(name, variant, space::definition());
#include "drumbench_kernels_variants.def"
    return catalog;
  }();
  return instance;
}

const std::vector<std::string>& detail::kernel_names() {
  return library_catalog().names;
}

std::span<const KernelInfo> available_kernels() {
  return detail::library_catalog().infos;
}

template <int Dim>
std::unique_ptr<Kernel<Dim>> make_kernel(std::string_view name, const KernelOptions& options) {
  if (options.threads < 1) throw std::invalid_argument("a kernel needs at least one thread");
  if (!(options.skin >= 0.0 && options.skin <= 1e6)) {
    throw std::invalid_argument("the skin must be between 0 and 1e6 box sizes");
  }
  if (!(options.margin >= 0.0 && options.margin <= 1e100)) {
    throw std::invalid_argument("the margin must be between 0 and 1e100");
  }
  detail::KernelSettings settings{.threads = std::min(options.threads, kMostThreads),
                                  .margin = options.margin};
  if (options.skin > 0.0) settings.values["skin"] = options.skin;
  auto kernel = std::get<Dim - 1>(detail::library_catalog().find(name).factories)(settings);
  if (options.margin == 0 || dynamic_cast<layers::CellKernel<Dim>*>(kernel.get()) != nullptr) return kernel;
  return layers::on_images(std::move(kernel), options.margin);
}

template std::unique_ptr<Kernel<1>> make_kernel(std::string_view, const KernelOptions&);
template std::unique_ptr<Kernel<2>> make_kernel(std::string_view, const KernelOptions&);
template std::unique_ptr<Kernel<3>> make_kernel(std::string_view, const KernelOptions&);

}  // namespace drumbench
