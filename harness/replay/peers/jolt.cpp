// Loads the module that jolt_tree.cpp is built into.
#include <dlfcn.h>
#include <unistd.h>

#include "harness/replay/peers/peers.hpp"

namespace drumbench::peers {

bool can_run_jolt() {
#ifdef __x86_64__
  if (!__builtin_cpu_supports("avx2")) return false;
#endif
  return access(DRUMBENCH_JOLT_MODULE, R_OK) == 0;
}

std::unique_ptr<KernelAdapter> make_jolt(int dimension, const KernelSettings& settings) {
  void* module = dlopen(DRUMBENCH_JOLT_MODULE, RTLD_NOW | RTLD_LOCAL);
  void* entry = module != nullptr ? dlsym(module, "drumbench_start_jolt") : nullptr;
  // The loader's own message would put the user's folders into a result.
  if (entry == nullptr) throw Declined("Jolt's library can no longer be loaded; build drumbench again");
  const MakeTree make_tree = reinterpret_cast<MakeTree (*)()>(entry)();
  if (make_tree == nullptr)
    throw Declined("Jolt's library was built with other options than its CMake package gives");
  return drive_tree(dimension, settings, make_tree);
}

}  // namespace drumbench::peers
