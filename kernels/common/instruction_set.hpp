// Chooses among the copies of a function that Highway compiles. Highway's own dispatch would load its
// library, whose version 1.0 executes RDTSCP as it starts. Some virtual machines hide that instruction, and
// Valgrind then cannot run the program.
#pragma once

#include <array>
#include <cstddef>

namespace drumbench::detail {

/// Each includes those before it. The baseline is what the compiler targets anyway, such as NEON.
enum class InstructionSet { kBaseline, kAvx2, kAvx512 };

InstructionSet widest_instruction_set();

/// The widest, unless a narrower one was chosen.
InstructionSet instruction_set();
void choose_instruction_set(InstructionSet set);

/// Highway leaves out, as null, a copy that the baseline outdoes or that the compiler cannot build.
template <class Function>
Function* copy_to_run(const std::array<Function*, 3>& copies) {
  auto index = static_cast<std::size_t>(instruction_set());
  while (copies[index] == nullptr) --index;
  return copies[index];
}

#if defined(__x86_64__) && !defined(DRUMBENCH_COUNTING) && !defined(DRUMBENCH_TRACED)
template <class Loop>
[[gnu::target("avx2,bmi,bmi2"), gnu::flatten]] auto run_with_avx2(const Loop& loop) {
  return loop();
}

template <class Loop>
[[gnu::noinline, gnu::flatten]] auto run_plainly(const Loop& loop) {
  return loop();
}

/// For a loop on vectors of 16 bytes. With AVX2 it computes the same bits, in a quarter fewer instructions.
template <class Loop>
auto run_vectorised(const Loop& loop) {
  return instruction_set() == InstructionSet::kBaseline ? run_plainly(loop) : run_with_avx2(loop);
}
#else
template <class Loop>
[[gnu::flatten]] auto run_vectorised(const Loop& loop) {
  return loop();
}
#endif

}  // namespace drumbench::detail

/// In place of HWY_EXPORT and HWY_DYNAMIC_DISPATCH.
#define DRUMBENCH_DISPATCH(function)                                         \
  ::drumbench::detail::copy_to_run<decltype(HWY_STATIC_DISPATCH(function))>( \
      {&HWY_STATIC_DISPATCH(function), HWY_CHOOSE_AVX2(function), HWY_CHOOSE_AVX3(function)})
