// What a rule finds: conditions on measured figures, and the outcome that follows from them.
#pragma once

#include <limits>
#include <optional>
#include <string>
#include <vector>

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

}  // namespace drumbench::claims
