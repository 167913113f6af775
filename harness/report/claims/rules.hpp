// One function per claim. docs/claims.md states the same rules in words: change both or neither.
#pragma once

#include <array>
#include <span>
#include <string>

#include "harness/report/claims/finding.hpp"
#include "harness/results/results.hpp"

namespace drumbench::claims {

/// What a rule is applied to: one result file, and in it either the published kernels or our tuned ones.
struct Subject {
  const Results& results;
  std::string label;
  std::string sweep;
  std::string tree;
  /// The tree that keeps the full array of nodes.
  std::string full_tree;
};

struct TreeSize {
  std::size_t boxes;
  double depth;
  double nodes;
};

inline constexpr std::array<TreeSize, 5> kTable2 = {
    {{2522, 9, 87381}, {5058, 9, 87381}, {7599, 10, 349525}, {10014, 10, 349525}, {12651, 10, 349525}}};

/// Half of the tenth that the paper's fits give inlining at its largest sizes, rounded down.
inline constexpr double kInliningGain = 1.04;

Finding linear(const Subject& subject);
Finding tree_faster(const Subject& subject);
Finding update_tenth(const Subject& subject);
Finding contacts_share(const Subject& subject);
Finding parallel(const Subject& subject);
Finding pruned_tree(const Subject& subject);
Finding inlining(const Subject& subject);
Finding o3(const Subject& subject);
Finding cache_bump(const Subject& subject);
Finding tree_size(const Subject& subject);

Finding complexity(const Subject& subject);
Finding compiled(const Subject& subject);

Finding three_d(const Subject& subject);
Finding gas(const Subject& subject);
Finding static_packing(const Subject& subject);
Finding sph(const Subject& subject);
Finding dispersion(const Subject& subject);

Finding memory_over_clock(std::span<const Subject> subjects);
Finding apple(std::span<const Subject> subjects);

}  // namespace drumbench::claims
