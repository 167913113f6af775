// The rules on scaling, phases and caches on the drums.

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "harness/report/claims/rules.hpp"
#include "harness/report/claims/selection.hpp"
#include "harness/results/ratios.hpp"

namespace drumbench::claims {
namespace {

Figure contacts_share_of(const Results& results, Phase whole) {
  Series shares;
  for (const Measurement* row : drum_rows(results, "quadtree")) {
    const auto part = timing_in(*row, Phase::contacts);
    const auto all = timing_in(*row, whole);
    const bool is_new = shares.empty() || shares.back().boxes != row->boxes;
    if (part && all && is_new) shares.push_back({row->boxes, ratio_of(*part, *all, true)});
  }
  return mean_of(shares);
}

/// One thread against the most that were measured, on the largest drum that has both.
std::optional<Rivals> threaded_rivals(const Results& results, std::string_view kernel) {
  std::optional<Rivals> largest;
  for (const char* generator : {"drum", "drums"}) {
    Rows threaded = rows_of(results, kernel, generator);
    std::erase_if(threaded, [](const Measurement* row) { return row->threads == 1; });
    std::stable_sort(threaded.begin(), threaded.end(),
                     [](const auto* a, const auto* b) { return a->threads > b->threads; });
    for (const Rivals& rivals : match(serial_rows(results, kernel, generator), threaded)) {
      if (!largest || rivals.top->boxes > largest->top->boxes) largest = rivals;
    }
  }
  return largest;
}

std::string gain_name(const char* subject, const std::optional<Rivals>& rivals) {
  if (!rivals) return fmt::format("speed-up of {} on several threads", subject);
  return fmt::format("speed-up of {} on {} threads, {}", subject, rivals->bottom->threads,
                     rivals->top->workload);
}

constexpr std::size_t kBumpBoxes = 5058;
constexpr double kVisibleLift = 1.05;

struct TreeSize {
  std::size_t boxes;
  double depth;
  double nodes;
};

constexpr std::array<TreeSize, 5> kTable2 = {
    {{2522, 9, 87381}, {5058, 9, 87381}, {7599, 10, 349525}, {10014, 10, 349525}, {12651, 10, 349525}}};

/// One series never mixes hardware counts with simulated ones. A count of zero has no place on log axes.
Series misses_of(const Rows& rows, const std::string& event, bool simulated, bool& doubtful) {
  Series series;
  for (const Measurement* row : rows) {
    for (const Counts& counts : row->counters) {
      const auto found = counts.per_box_step.find(event);
      if (counts.model != "host" || (counts.source == "simulated") != simulated) continue;
      if (found == counts.per_box_step.end() || found->second <= 0) continue;
      if (!series.empty() && series.back().boxes == row->boxes) continue;
      series.push_back({row->boxes, {found->second, found->second, found->second}});
      doubtful = doubtful || counts.doubts(event);
    }
  }
  return series;
}

/// Counts have no noise, so one that lies exactly on a perfect fit needs no interval to be judged.
Outcome outcome_of_count(const Estimate& lift) {
  if (lift.has_interval()) return outcome_of(lift, at_least(kVisibleLift));
  return lift.median >= kVisibleLift ? Outcome::holds : Outcome::fails;
}

/// Requires that some cache level's misses are lifted. Returns false if these counters tell nothing.
bool require_more_misses(Finding& finding, const Rows& rows, bool simulated) {
  Condition condition{simulated ? "simulated misses over their fit" : "misses over their fit",
                      fmt::format("at least {} at some level", kVisibleLift), Outcome::fails};
  bool doubtful = false;
  std::string levels;
  for (const auto& [event, level] :
       {std::pair{"l1d_misses", "L1"}, {"l2_misses", "L2"}, {"l3_misses", "L3"}}) {
    const Figure lift = lift_of(misses_of(rows, event, simulated, doubtful), kBumpBoxes);
    if (!lift) continue;
    levels += fmt::format("{} {} {}", levels.empty() ? ":" : ",", level, describe(*lift));
    condition.outcome = std::min(condition.outcome, outcome_of_count(*lift));
  }
  if (levels.empty()) return false;

  condition.measured += levels;
  finding.conditions.push_back(condition);
  if (simulated)
    finding.caveats.emplace_back("The misses come from simulated caches, not from hardware counters.");
  if (doubtful) finding.caveats.emplace_back("The source of the misses failed its self-test.");
  return true;
}

Condition size_condition(const Rows& rows, const TreeSize& paper) {
  const std::string wanted = fmt::format("depth {}, {} nodes", paper.depth, paper.nodes);
  for (const Measurement* row : rows) {
    const auto& figures = row->statistics;
    if (row->boxes != paper.boxes || !figures.contains("depth") || !figures.contains("nodes")) continue;
    const double depth = figures.at("depth");
    const double nodes = figures.at("nodes");
    // Each level multiplies the nodes by four.
    const double levels =
        std::max(std::abs(depth - paper.depth), std::abs(std::log2(nodes / paper.nodes)) / 2);
    const Outcome outcome = levels == 0 ? Outcome::holds : levels < 1.5 ? Outcome::open : Outcome::fails;
    return {fmt::format("{} boxes: depth {:.0f}, {:.0f} nodes", paper.boxes, depth, nodes), wanted, outcome};
  }
  return {fmt::format("{} boxes: no data", paper.boxes), wanted, Outcome::missing};
}

}  // namespace

Finding linear(const LabelledResults& file) {
  constexpr Range kLinear{0.85, 1.15};
  Finding finding;
  finding.require("slope of sweep's total", slope_of(drum_times(file.results, "sweep", Phase::total)),
                  kLinear);
  finding.require("of the tree's", slope_of(drum_times(file.results, "quadtree", Phase::total)), kLinear);
  finding.report("without computing the boxes, sweep",
                 slope_of(drum_times(file.results, "sweep", Phase::time)));
  finding.report("the tree", slope_of(drum_times(file.results, "quadtree", Phase::time)));
  return finding;
}

Finding tree_faster(const LabelledResults& file) {
  Finding finding;
  finding.require("the tree's total over sweep's",
                  mean_of(drum_ratios(file.results, "quadtree", "sweep", Phase::total)), at_most(0.95));
  finding.report("without computing the boxes", mean_of(drum_ratios(file.results, "quadtree", "sweep")));
  return finding;
}

Finding update_tenth(const LabelledResults& file) {
  Finding finding;
  finding.require("the tree's update over sweep's",
                  mean_of(drum_ratios(file.results, "quadtree", "sweep", Phase::update)), at_most(0.2));
  finding.report("slope of sweep's update", slope_of(drum_times(file.results, "sweep", Phase::update)));
  finding.report("of the tree's", slope_of(drum_times(file.results, "quadtree", Phase::update)));
  finding.caveats.emplace_back(
      "Both updates include checking every box for NaNs, infinities and inverted bounds.");
  return finding;
}

Finding contacts_share(const LabelledResults& file) {
  Finding finding;
  finding.require("the contact list's share of the tree's time", contacts_share_of(file.results, Phase::time),
                  at_least(0.7));
  finding.report("with computing the boxes", contacts_share_of(file.results, Phase::total));
  return finding;
}

Finding parallel(const LabelledResults& file) {
  const auto tree = threaded_rivals(file.results, "quadtree");
  const auto sweep = threaded_rivals(file.results, "sweep");
  Finding finding;
  finding.require(gain_name("the tree's contact list", tree),
                  tree ? tree->ratio(Phase::contacts) : std::nullopt, at_least(1.2));
  if (tree) finding.report("of its whole step", tree->ratio());
  if (sweep) finding.report(gain_name("sweep", sweep), sweep->ratio());
  if (tree && tree->bottom->threads == 2) {
    finding.caveats.emplace_back(
        "Two threads cannot show whether the tree scales beyond one thread per axis.");
  }
  return finding;
}

Finding pruned_tree(const LabelledResults& file) {
  Finding finding;
  finding.require("slope of the minimum tree's contact search",
                  slope_of(drum_times(file.results, "quadtree", Phase::contacts)), at_most(1.15));
  finding.require("the pruned tree's slope exceeds it by",
                  exponent_of(drum_ratios(file.results, "pruned-tree", "quadtree", Phase::contacts)),
                  at_least(0.05));
  finding.report("the pruned tree's time over the minimum tree's",
                 mean_of(drum_ratios(file.results, "pruned-tree", "quadtree")));
  return finding;
}

Finding cache_bump(const LabelledResults& file) {
  Finding finding;
  finding.require("the dense tree's time at 5058 boxes over the fit",
                  lift_of(drum_times(file.results, "quadtree-dense", Phase::time), kBumpBoxes),
                  at_least(kVisibleLift));
  const Rows rows = drum_rows(file.results, "quadtree-dense");
  if (!require_more_misses(finding, rows, false) && !require_more_misses(finding, rows, true)) {
    finding.require("misses over their fit", std::nullopt, at_least(kVisibleLift));
  }
  return finding;
}

Finding tree_size(const LabelledResults& file) {
  const Rows rows = drum_rows(file.results, "quadtree-dense");
  Finding finding;
  for (const TreeSize& paper : kTable2) finding.conditions.push_back(size_condition(rows, paper));
  finding.caveats.emplace_back("Our tree chooses its own root cell, which can move the depth by one level.");
  return finding;
}

}  // namespace drumbench::claims
