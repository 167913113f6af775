#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "harness/replay/kernel_adapter.hpp"

namespace drumbench::peers {

// Each is defined only in a build that found its library.
std::unique_ptr<KernelAdapter> make_box2d(int dimension);
std::unique_ptr<KernelAdapter> make_bullet_dbvt(int dimension);
std::unique_ptr<KernelAdapter> make_bullet_sweep(int dimension);
std::unique_ptr<KernelAdapter> make_cgal(int dimension);

template <template <int> class Implementation>
std::unique_ptr<KernelAdapter> make_in_2d_or_3d(int dimension) {
  if (dimension == 2) return std::make_unique<Implementation<2>>();
  if (dimension == 3) return std::make_unique<Implementation<3>>();
  throw Declined("it is raced in 2D and 3D only, and this input is " + std::to_string(dimension) + "D");
}

}  // namespace drumbench::peers

namespace drumbench {

/// Another project's broad phase.
struct Peer {
  std::string_view name;
  std::string_view summary;
  /// Throws Declined for a dimension that the peer does not have.
  std::unique_ptr<KernelAdapter> (*make)(int dimension);
};

/// The peers whose libraries this build found.
std::span<const Peer> available_peers();

}  // namespace drumbench
