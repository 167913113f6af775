// What a kernel tells the rest of drumbench about itself. The harness asks this, and knows no kernel by name.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

#include "drumbench/kernel.hpp"

namespace drumbench::detail {

/// A number that a kernel takes. `run`, `verify` and `pairs` offer it as --NAME.
struct KernelOption {
  /// The harness starts at `first`, and halves and doubles it between the bounds.
  struct Tuning {
    double first;
    double least;
    double most;
  };

  std::string_view name;
  std::string_view help;
  double usual;
  double least;
  double most;
  /// If set, `run` finds the fastest value for each workload, unless the user gives one.
  std::optional<Tuning> tuning{};
};

struct KernelTraits {
  std::string_view summary;
  /// It can use more than one thread.
  bool threaded = false;
  /// It does little in most steps and much in a few, so only a long run of steps shows its mean cost.
  bool amortised = false;
  /// It tests all pairs, so it runs only when asked for by name.
  bool quadratic = false;
  std::vector<KernelOption> options{};
};

/// What a kernel is made with.
struct KernelSettings {
  int threads = 1;
  /// By the options' names. A kernel ignores those that are not its own.
  std::map<std::string, double, std::less<>> values{};
  /// Only a CellKernel applies this itself.
  double margin = 0.0;

  double value_of(const KernelOption& option) const {
    const auto given = values.find(option.name);
    return given == values.end() ? option.usual : given->second;
  }
};

template <int Dim>
using Factory = std::unique_ptr<Kernel<Dim>> (*)(const KernelSettings&);

struct Definition {
  KernelTraits traits;
  std::tuple<Factory<1>, Factory<2>, Factory<3>> factories;
};

template <template <int> class Implementation, int Dim>
std::unique_ptr<Kernel<Dim>> construct(const KernelSettings& settings) {
  return std::make_unique<Implementation<Dim>>(settings);
}

/// Instantiates a kernel for every dimension.
template <template <int> class Implementation>
Definition definition_of(KernelTraits traits) {
  return {std::move(traits),
          {&construct<Implementation, 1>, &construct<Implementation, 2>, &construct<Implementation, 3>}};
}

}  // namespace drumbench::detail
