#pragma once

#include <array>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "harness/report/document.hpp"
#include "harness/report/race.hpp"
#include "harness/results/results.hpp"

namespace drumbench::report {

inline constexpr int kCacheLevels = 3;

/// A data cache, as one core sees it. Level 0 is L1.
struct DataCache {
  int level;
  double bytes;

  std::string name() const { return "L" + std::to_string(level + 1); }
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
  /// Those that the file tells of, from L1 on.
  std::vector<DataCache> caches;
  std::vector<SizeSeries> size_series;
  std::optional<double> placement_floor;

  /// Unset if the file does not tell.
  std::optional<double> cache_bytes(int level) const;
  std::optional<double> cores() const;
  std::optional<double> gigahertz() const;
  std::vector<const Race*> races() const;
  /// Those of all races, in their order.
  Entries entries() const;
  /// The paper's setting: the drum on one thread with a warm cache. Null if it was not run.
  const SizeSeries* drum() const;
};

/// What the file tells of the machine and the build.
Table machine_table(const Machine& machine);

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

using TableMaker = std::function<Table(const Machine&)>;

/// Adds each table with the rows of all machines, after their names if there are several. A table without
/// rows is left out.
void add_tables(Section& section, Machines machines, std::initializer_list<TableMaker> makers);

using ChartMaker = std::function<std::optional<Chart>(const Machine&, const SizeSeries&)>;

/// Adds the chart of the first machine and size series that have the data for it. False if none has.
bool add_first_chart(Section& section, Machines machines, const ChartMaker& make);

/// The size series's kernels, those of the paper first. Copies and the variants that only test placement and
/// optimisation are left out, unless a kernel ran in no other.
std::vector<std::string> main_labels(const SizeSeries& sizes);

/// The same without the noinline variants that ran beside their kernels.
std::vector<std::string> inlined_labels(const SizeSeries& sizes);

/// The `paper-` kernel for "sweep" or "quadtree" if that ran, and otherwise ours.
std::string published_or_ours(const SizeSeries& sizes, const std::string& kernel);

/// The kernels that ran both with and without inlining in one race.
std::vector<std::string> kernels_with_noinline(const SizeSeries& sizes);

/// A series without points, in the colour and marker that this kernel has in every figure.
Series series_for(const Machine& machine, const std::string& label);

}  // namespace drumbench::report
