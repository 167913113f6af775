#include "kernels/common/instruction_set.hpp"

#include <algorithm>
#include <atomic>

namespace drumbench::detail {
namespace {

std::atomic<InstructionSet>& chosen() {
  static std::atomic<InstructionSet> set = widest_instruction_set();
  return set;
}

}  // namespace

// The compiler's checks include the operating system's support for the registers. Clang 14 cannot ask for
// F16C, which every CPU with AVX2 has. Highway also enables AES, which the kernels do not use.
InstructionSet widest_instruction_set() {
#if defined(__x86_64__) || defined(__i386__)
  __builtin_cpu_init();
  const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
                    __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2");
  const bool avx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
                      __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw") &&
                      __builtin_cpu_supports("avx512cd");
  if (avx2) return avx512 ? InstructionSet::kAvx512 : InstructionSet::kAvx2;
#endif
  return InstructionSet::kBaseline;
}

InstructionSet instruction_set() {
  return chosen().load(std::memory_order_relaxed);
}

void choose_instruction_set(InstructionSet set) {
  chosen() = std::min(set, widest_instruction_set());
}

}  // namespace drumbench::detail
