// From figures to conditions, findings and the verdicts on the paper's claims. docs/claims.md has the rules.
#pragma once

#include <limits>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "harness/results/results.hpp"
#include "harness/results/statistics.hpp"

namespace drumbench::claims {

/// A measured figure, or nothing where the results lack its data.
using Figure = std::optional<Estimate>;

/// In rising order of precedence: a finding's outcome is the last of its conditions'.
enum class Outcome { holds, open, fails, missing };

struct Range {
  double least = -std::numeric_limits<double>::infinity();
  double most = std::numeric_limits<double>::infinity();
};

struct Condition {
  std::string measured;
  std::string wanted;
  Outcome outcome = Outcome::missing;
};

struct Finding {
  std::vector<Condition> conditions{};
  /// Figures that are reported and not judged.
  std::vector<std::string> remarks{};
  std::vector<std::string> caveats{};
  /// The label of the file that was judged, or those of all the files that were compared.
  std::string machine{};

  /// Adds the condition that a time's whole interval lies in the range. Without an interval it stays open.
  Condition& require(const std::string& name, const Figure& figure, Range range);
  /// The same for a count, which has no noise and so needs no interval.
  Condition& require_count(const std::string& name, const Figure& figure, Range range);
  /// Adds a remark, if there is a figure.
  void report(const std::string& name, const Figure& figure);
  /// Leaves a condition open where its failure would not tell against the claim.
  void excuse(Condition& condition, const std::string& why);

  Outcome outcome() const;
  /// The conditions' figures, then the remarks.
  std::string measured() const;
};

/// The finding on an experiment that did not run.
Finding unavailable(const std::string& name, const std::string& reason);

Figure exactly(std::optional<double> count);

/// "holds", "open", "fails" or "missing".
const char* name_of(Outcome outcome);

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
