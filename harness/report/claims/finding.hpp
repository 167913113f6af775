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
enum class Outcome { holds, open, missing, fails };

struct Range {
  double least = -std::numeric_limits<double>::infinity();
  double most = std::numeric_limits<double>::infinity();
};

Range at_least(double least);
Range at_most(double most);

struct Condition {
  std::string measured;
  std::string wanted;
  Outcome outcome = Outcome::missing;
};

/// What a rule found.
struct Finding {
  std::vector<Condition> conditions;
  /// Figures that are reported and not judged.
  std::vector<std::string> remarks;
  std::vector<std::string> caveats;

  /// Adds the condition that the figure's whole interval lies in the range, and returns it.
  Condition& require(const std::string& name, const Figure& figure, Range range);
  /// Adds a remark, if there is a figure.
  void report(const std::string& name, const Figure& figure);

  Outcome outcome() const;
  bool lacks_data() const;
  /// The conditions' figures, then the remarks.
  std::string measured() const;
};

/// The finding on an experiment that did not run.
Finding unavailable(const std::string& name, const std::string& reason);

/// A figure without an interval decides nothing.
Outcome outcome_of(const Figure& figure, Range range);

/// "0.912 (0.897 to 0.93)".
std::string describe(const Estimate& estimate);

/// "holds", "open", "missing" or "fails".
const char* name_of(Outcome outcome);
/// "confirmed", "inconclusive", "not measured" or "contradicted".
const char* verdict_of(Outcome outcome);

}  // namespace drumbench::claims
