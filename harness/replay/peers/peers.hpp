#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "harness/replay/kernel_adapter.hpp"
#include "harness/replay/peers/tree.hpp"

namespace drumbench::peers {

// Each is defined only in a build that found its library.
std::unique_ptr<KernelAdapter> make_box2d(int dimension, const KernelSettings& settings);
std::unique_ptr<KernelAdapter> make_bullet_dbvt(int dimension, const KernelSettings& settings);
std::unique_ptr<KernelAdapter> make_bullet_sweep(int dimension, const KernelSettings& settings);
std::unique_ptr<KernelAdapter> make_cgal(int dimension, const KernelSettings& settings);

inline constexpr KernelOption kPadding{
    .name = "padding",
    .help = "A tree peer's padding round each box, in median box sizes",
    .usual = 0.0625,
    .least = 1e-9,
    .most = 1e6,
    .tuning = KernelOption::Tuning{.first = 0.0625, .least = 1.0 / 128, .most = 1.0}};

/// The one driver of all the trees. It takes kPadding.
std::unique_ptr<KernelAdapter> drive_tree(int dimension, const KernelSettings& settings, MakeTree make_tree);

template <template <int> class Implementation, class... Arguments>
std::unique_ptr<KernelAdapter> make_in_2d_or_3d(int dimension, const Arguments&... arguments) {
  if (dimension == 2) return std::make_unique<Implementation<2>>(arguments...);
  if (dimension == 3) return std::make_unique<Implementation<3>>(arguments...);
  throw Declined("it is raced in 2D and 3D only, and this input is " + std::to_string(dimension) + "D");
}

}  // namespace drumbench::peers

namespace drumbench {

/// Another project's broad phase.
struct Peer {
  std::string_view name;
  std::string_view summary;
  /// Throws Declined for a dimension that the peer does not have.
  std::unique_ptr<KernelAdapter> (*make)(int dimension, const KernelSettings& settings);
  KernelTraits traits{};
};

/// The peers whose libraries this build found.
std::span<const Peer> available_peers();

}  // namespace drumbench
