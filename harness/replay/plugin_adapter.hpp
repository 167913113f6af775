// Makes a plug-in look like any other kernel.
#pragma once

#include <cstddef>
#include <memory>
#include <span>

#include "drumbench/contact_list.hpp"
#include "drumbench/plugin.h"
#include "harness/replay/kernel_adapter.hpp"
#include "harness/replay/plugin_library.hpp"
#include "kernels/cells/pair_diff.hpp"

namespace drumbench {

/// Takes a plug-in's pairs into a contact list, as our kernels' are. The checks are timed with the plug-in,
/// so they look only at pairs that changed. Pairs that cannot be right throw std::logic_error, mostly as
/// ImpossiblePair.
class PairIntake {
 public:
  explicit PairIntake(int dimension);

  /// Finds the changes in the way that `cells` and `hgrid` do.
  void take_all(std::span<const Pair> pairs, std::size_t slots);
  void take_changes(std::span<const Pair> began, std::span<const Pair> ended, std::size_t slots);

  const PairList& list() const { return *list_; }
  std::size_t bytes() const;

 private:
  void apply(std::size_t slots);

  std::unique_ptr<PairList> list_;
  PairChanges changes_;
  /// Made when it is first needed.
  std::unique_ptr<detail::PairDiff> diff_;
};

/// A plug-in's kernel with the contact list that ours keep. It and its phases throw Declined, PluginFailed,
/// and std::logic_error for pairs that cannot be right.
std::unique_ptr<KernelAdapter> make_plugin_adapter(const drumbench_plugin_kernel& kernel, int dimension,
                                                   const KernelSettings& settings, CallState& call_state);

}  // namespace drumbench
