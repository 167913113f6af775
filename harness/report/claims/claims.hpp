// The verdicts on the paper's claims. docs/claims.md has the rules.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <span>
#include <string>
#include <vector>

#include "harness/report/claims/rules.hpp"

namespace drumbench::claims {

/// One claim, judged on one pair of kernels.
struct Judgement : Finding {
  /// "confirmed", "contradicted", "inconclusive" or "not measured".
  std::string verdict;
  /// The verdict as a reader is shown it, such as "does not carry over to C++".
  std::string wording;
  /// What would measure the data that is missing. Empty if none is.
  std::string command{};
  /// With several files, each one's own verdict on a single-machine claim, in the files' order.
  std::vector<Judgement> by_machine{};
};

struct ClaimVerdict {
  std::string id;
  std::string claim;
  /// The paper's figures, and where they stand.
  std::string paper;
  /// "algorithm", "implementation" or "machine".
  std::string scope;
  /// Why `published` is about our kernels too. Empty where it is about the paper's.
  std::string why_ours;
  Judgement published;
  Judgement tuned;
};

/// Holds for every verdict.
inline constexpr const char* kClaimsCaveat =
    "A verdict is about C++ kernels on the machine that it names, while the paper timed MATLAB.";

/// All 19 claims, in the paper's order. The single-machine ones are judged for the first file's processor.
/// Takes at least one file, and one label for each. Throws InputError if a file's experiments are damaged.
std::vector<ClaimVerdict> judge_claims(std::span<const Results> files, std::span<const std::string> labels);

/// The content of claims.json.
nlohmann::json claims_json(std::span<const ClaimVerdict> verdicts);

}  // namespace drumbench::claims
