#pragma once

#include <nlohmann/json_fwd.hpp>
#include <span>
#include <string>
#include <vector>

#include "harness/report/claims/finding.hpp"
#include "harness/report/claims/rules.hpp"
#include "harness/results/results.hpp"

namespace drumbench::claims {

/// One claim of the paper, judged by its rule in docs/claims.md.
struct ClaimVerdict {
  struct OnMachine {
    std::string machine;
    std::string measured;
    std::string verdict;
  };

  std::string id;
  std::string claim;
  /// The paper's figures, and where they stand.
  std::string paper;
  std::string measured;
  /// "confirmed", "contradicted", "inconclusive" or "not measured".
  std::string verdict;
  /// The label of the file that was judged. For a claim about several machines, all their labels.
  std::string machine;
  std::vector<Condition> conditions;
  /// What limits this verdict, beyond kClaimsCaveat.
  std::vector<std::string> caveats;
  /// What would measure the data that is missing. Empty if none is.
  std::string command;
  /// With several files, each one's own verdict on a single-machine claim, in the files' order.
  std::vector<OnMachine> by_machine;
};

/// Holds for every verdict.
inline constexpr const char* kClaimsCaveat =
    "A verdict is about drumbench's C++ kernels on the machine that it names, while the paper timed MATLAB.";

/// All 19 claims, in the paper's order. The single-machine ones are judged for the first file's processor.
/// Takes at least one file, and one label for each. Throws InputError if a file's experiments are damaged.
std::vector<ClaimVerdict> judge_claims(std::span<const Results> files, std::span<const std::string> labels);

/// The content of claims.json.
nlohmann::json claims_json(std::span<const ClaimVerdict> verdicts);

}  // namespace drumbench::claims
