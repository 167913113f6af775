#pragma once

#include <array>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "harness/report/document.hpp"
#include "harness/report/race.hpp"
#include "harness/results/results.hpp"

namespace drumbench::report {

inline constexpr int kCacheLevels = 3;

/// What a result file tells of its machine. What it does not tell is unset.
struct Hardware {
  std::optional<double> cores;
  std::optional<double> gigahertz;
  /// The data caches from L1 on, as one core sees them.
  std::array<std::optional<double>, kCacheLevels> cache_bytes;
  /// Names and values, for the table of the machine.
  std::vector<std::pair<std::string, std::string>> facts;
};

inline constexpr const char* kDefaultSuite = "./run_suite.sh";
inline constexpr const char* kFullSuite = "./run_suite.sh --full";

/// The statistics that count operations, with their headings.
inline constexpr std::array<std::array<const char*, 2>, 10> kOperations{
    {{"update_operations", "Update, total"},
     {"contact_operations", "Contact list, total"},
     {"box_tests", "Box tests"},
     {"overlap_tests", "Overlap tests"},
     {"comparisons", "Comparisons"},
     {"exchanges", "Exchanges"},
     {"nodes_visited", "Nodes visited"},
     {"candidates_per_box", "Candidates"},
     {"searches", "Searches"},
     {"search_nodes_visited", "Nodes in searches"}}};

/// One result file, arranged for reporting. It points into the results.
struct Machine {
  Machine(std::string name, const Results& file);

  std::string label;
  const Results* results;
  Hardware hardware;
  std::vector<SizeSeries> size_series;
  std::optional<double> placement_floor;

  std::vector<const Race*> races() const;
  /// The paper's setting: the drum on one thread with a warm cache. Null if it was not run.
  const SizeSeries* drum() const;
};

/// What an experiment left in a result file, or else why there is nothing.
struct Record {
  std::optional<JsonField> entry;
  std::string unavailable;
};

/// `file` names the results in the InputError that reading a damaged entry throws.
Record record_of(const Results& results, const std::string& experiment, const std::string& file);

/// The baseline is first.
using Machines = std::span<const Machine>;

/// One name per file, all different: its label, or else its processor. Throws InputError for bad labels.
std::vector<std::string> machine_names(std::span<const Results> results, std::span<const std::string> files,
                                       std::span<const std::string> labels);

using RowWriter = std::function<void(const Machine&, Table&)>;

/// Has `write` append each machine's rows, and puts the machine's name before them if there are several.
/// A table that stays empty is left out of the section.
void add_table(Section& section, Table table, Machines machines, const RowWriter& write);

using ChartMaker = std::function<std::optional<Chart>(const Machine&, const SizeSeries&)>;

/// Adds the chart of the first machine and size series that have the data for it. False if none has.
bool add_first_chart(Section& section, Machines machines, const ChartMaker& make);

/// The size series's kernels, those of the paper first. Copies and the variants that only test placement and
/// optimisation are left out, unless a kernel ran in no other.
std::vector<std::string> main_labels(const SizeSeries& sizes);

/// The `paper-` kernel for "sweep" or "quadtree" if that ran, and otherwise ours.
std::string published_or_ours(const SizeSeries& sizes, const std::string& kernel);

/// The kernels that ran both with and without inlining in one race.
std::vector<std::string> kernels_with_noinline(const SizeSeries& sizes);

/// A series without points, in the colour and marker that this kernel has in every figure.
Series series_for(const Machine& machine, const std::string& label);

enum class Difference {
  slower,       ///< by more than noise and code placement explain
  faster,       ///< likewise
  noise,        ///< the interval holds 1
  placement,    ///< the interval is clear of 1, but not of the placement floor
  no_floor,     ///< beyond noise, but the placement floor is unknown
  no_interval,  ///< too few repetitions to tell
};

/// What to make of a variant's time over the inline variant's.
Difference judge_difference(const Estimate& ratio, std::optional<double> placement_floor);

std::string in_words(Difference difference);

}  // namespace drumbench::report
