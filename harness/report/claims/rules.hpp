#pragma once

#include <span>
#include <string>

#include "harness/report/claims/finding.hpp"
#include "harness/results/results.hpp"

// One function per claim. docs/claims.md states the same rules in words: change both or neither.

namespace drumbench::claims {

struct LabelledResults {
  const Results& results;
  std::string label;
};

/// What a rule about several machines found, and which of them it used.
struct MachineFinding {
  Finding finding;
  std::string machines;
};

Finding linear(const LabelledResults& file);
Finding tree_faster(const LabelledResults& file);
Finding update_tenth(const LabelledResults& file);
Finding contacts_share(const LabelledResults& file);
Finding parallel(const LabelledResults& file);
Finding pruned_tree(const LabelledResults& file);

Finding inlining(const LabelledResults& file);
Finding o3(const LabelledResults& file);
Finding cache_bump(const LabelledResults& file);
Finding tree_size(const LabelledResults& file);

Finding complexity(const LabelledResults& file);
Finding compiled(const LabelledResults& file);

Finding three_d(const LabelledResults& file);
Finding gas(const LabelledResults& file);
Finding static_packing(const LabelledResults& file);
Finding sph(const LabelledResults& file);
Finding dispersion(const LabelledResults& file);

MachineFinding memory_over_clock(std::span<const LabelledResults> files);
MachineFinding apple(std::span<const LabelledResults> files);

}  // namespace drumbench::claims
