#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <memory>
#include <string>
#include <vector>

#include "kernels/study/study_catalog.hpp"

namespace drumbench::testing {

inline std::vector<std::string> kernel_names() {
  std::vector<std::string> names;
  for (const KernelInfo& info : available_kernels()) {
    names.push_back(std::string(info.name) + ':' + std::string(info.variant));
  }
  return names;
}

/// As make_kernel(), but the paper's kernels too.
template <int Dim>
std::unique_ptr<Kernel<Dim>> make_study_kernel(const std::string& name, int threads = 1) {
  return std::get<Dim - 1>(detail::study_catalog().find(name).factories)({.threads = threads});
}

inline std::vector<std::string> paper_kernel_names() {
  const std::vector<std::string>& all = detail::study_catalog().names;
  return {all.begin() + std::ssize(available_kernels()), all.end()};
}

inline std::string test_name(const ::testing::TestParamInfo<std::string>& info) {
  std::string name = info.param;
  std::replace_if(
      name.begin(), name.end(), [](char c) { return c == ':' || c == '-'; }, '_');
  return name;
}

}  // namespace drumbench::testing

/// Declares a test suite whose GetParam() runs through every kernel and variant of the build.
// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a type name
#define SUITE_FOR_EVERY_KERNEL(Suite)                  \
  using Suite = ::testing::TestWithParam<std::string>; \
  INSTANTIATE_TEST_SUITE_P(Kernels, Suite, ::testing::ValuesIn(kernel_names()), test_name)
// NOLINTEND(bugprone-macro-parentheses)
