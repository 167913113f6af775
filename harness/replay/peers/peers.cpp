#include "harness/replay/peers/peers.hpp"

#include <dlfcn.h>
#include <unistd.h>

namespace drumbench {
namespace {

#ifdef DRUMBENCH_JOLT_MODULE
bool can_run_jolt() {
#ifdef __x86_64__
  if (!__builtin_cpu_supports("avx2")) return false;
#endif
  return access(DRUMBENCH_JOLT_MODULE, R_OK) == 0;
}

/// Loads the module that jolt_tree.cpp is built into.
std::unique_ptr<KernelAdapter> make_jolt(int dimension, const KernelSettings& settings) {
  void* module = dlopen(DRUMBENCH_JOLT_MODULE, RTLD_NOW | RTLD_LOCAL);
  void* entry = module != nullptr ? dlsym(module, "drumbench_start_jolt") : nullptr;
  // The loader's own message would put the user's folders into a result.
  if (entry == nullptr) throw Declined("Jolt's library can no longer be loaded; build drumbench again");
  const auto make_tree = reinterpret_cast<peers::MakeTree (*)()>(entry)();
  if (make_tree == nullptr)
    throw Declined("Jolt's library was built with other options than its CMake package gives");
  return peers::drive_tree(dimension, settings, make_tree);
}
#endif

std::vector<Peer> find_peers() {
  [[maybe_unused]] const KernelTraits tree = {.summary = {}, .amortised = true, .options = {peers::kPadding}};
  std::vector<Peer> found = {
#ifdef DRUMBENCH_HAS_BOX2D
      {"box2d", "Box2D's dynamic tree of enlarged boxes; 2D only", peers::make_box2d, tree},
#endif
#ifdef DRUMBENCH_HAS_BULLET
      {"bullet-dbvt", "Bullet's dynamic bounding-volume tree", peers::make_bullet_dbvt, tree},
      {"bullet-sweep", "Bullet's incremental sweep on three quantised axes", peers::make_bullet_sweep},
#endif
#ifdef DRUMBENCH_HAS_CGAL
      {"cgal", "CGAL's box intersection, a streamed segment tree built every step", peers::make_cgal},
#endif
  };
#ifdef DRUMBENCH_JOLT_MODULE
  if (can_run_jolt()) found.push_back({"jolt", "Jolt's tree of four boxes to a node", make_jolt, tree});
#endif
  return found;
}

}  // namespace

std::span<const Peer> available_peers() {
  static const std::vector<Peer> found = find_peers();
  return found;
}

}  // namespace drumbench
