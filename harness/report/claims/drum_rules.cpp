// The rules for the claims about the drum: scaling, phases, threads, compilers and caches.
#include <fmt/format.h>

#include <cmath>

#include "harness/report/claims/rules.hpp"

namespace drumbench::claims {
namespace {

using report::statistic_of;

constexpr std::size_t kBumpBoxes = 5058;
constexpr Range kVisibleLift{.least = 1.05};

Series drum_times(const Results& results, const std::string& kernel, Phase phase) {
  return series_of(drum_rows(results, kernel),
                   [&](const Measurement& row) -> Figure { return timing_in(row, phase); });
}

/// Reports the slope of a kernel's time on the drums, and returns it.
Figure report_slope(Finding& finding, const Results& results, const std::string& kernel, Phase phase) {
  static constexpr std::array kNames{"time", "total time", "update", "contact list's time"};
  const Series times = drum_times(results, kernel, phase);
  const Figure slope =
      exponent_of(times) ? report::slope_of(drum_rows(results, kernel), phase) : std::nullopt;
  finding.report(
      fmt::format("slope of {}'s {}{}", kernel, kNames.at(static_cast<std::size_t>(phase)), on_drums(times)),
      slope);
  return slope;
}

void report_mean(Finding& finding, const std::string& name, const Series& series) {
  finding.report(name + on_drums(series), mean_of(series));
}

/// A mean can hide that the smallest and the largest drum disagree.
void report_ends(Finding& finding, const Series& series) {
  if (series.size() < 2) return;
  for (const Point& end : {series.front(), series.back()}) report_mean(finding, "the same", {end});
}

/// The tree's count over sort-and-sweep's, on each drum.
Series count_ratios(const Subject& subject, const std::function<Figure(const Rivals&)>& ratio) {
  const Entries sweeps = drum_rows(subject.results, subject.sweep);
  return series_of(drum_rows(subject.results, subject.tree), [&](const Measurement& tree) {
    const std::vector<Rivals> both = match({&tree}, sweeps);
    return both.empty() ? std::nullopt : ratio(both[0]);
  });
}

Figure count_ratio(std::optional<double> top, std::optional<double> bottom) {
  return top > 0 && bottom > 0 ? quotient(exactly(top), exactly(bottom)) : std::nullopt;
}

/// One thread against the most that were measured, on the largest drum that has both.
std::optional<Rivals> threaded_rivals(const Results& results, const std::string& kernel) {
  std::optional<Rivals> largest;
  for (const char* generator : {"drum", "drums"}) {
    Entries threaded =
        filtered(rows_of(results, kernel, generator), [](auto* row) { return row->threads > 1; });
    sort_by(threaded, [](const Measurement* row) { return -row->threads; });
    for (const Rivals& rivals : match(serial_rows(results, kernel, generator), threaded)) {
      if (!largest || rivals.top->boxes > largest->top->boxes) largest = rivals;
    }
  }
  return largest;
}

std::string gain_name(const std::string& what, const std::optional<Rivals>& rivals) {
  if (!rivals) return fmt::format("speed-up of {} on several threads", what);
  return fmt::format("speed-up of {} on {} threads, on {}", what, rivals->bottom->threads,
                     rivals->top->workload);
}

/// Without it, no difference between two builds of the tree can be told from an accident of their addresses.
double require_floor(Finding& finding, const Subject& subject) {
  const std::optional<double> floor = floor_of_means(subject.results, subject.tree);
  if (!floor) finding.conditions.push_back({"placement floor: no data", "measured", Outcome::missing});
  if (floor) finding.remarks.push_back("the intervals include a placement floor of " + percent(*floor));
  return floor.value_or(0);
}

/// The paper's own sizes. Closer ones could all lie on one broad bump, and hide it.
Series at_the_papers_sizes(const Series& series) {
  return filtered(series, [](const Point& point) {
    return point.boxes == 1000 || any_of(kTable2, [&](auto size) { return size.boxes == point.boxes; });
  });
}

/// The value at 5058 boxes over the power law through the other sizes, with the doubt about that line.
Figure lift_over_fit(const Series& times) {
  const Series here = between(times, kBumpBoxes, kBumpBoxes);
  std::vector<double> sizes;
  std::vector<double> values;
  for (const Point& point : times) {
    if (point.boxes == kBumpBoxes) continue;
    sizes.push_back(static_cast<double>(point.boxes) / kBumpBoxes);
    values.push_back(point.value.median);
  }
  if (here.empty() || sizes.size() < 4 || sizes[1] > 1) return std::nullopt;
  const PowerLaw law = fit_power_law(sizes, values);
  const std::vector<double> logs = logarithms(sizes);
  const auto n = static_cast<double>(logs.size());
  const double lever = std::hypot(std::sqrt(variance(logs) * (n - 1) / n), mean(logs));
  const double doubt = std::max(lever * (law.slope.high - law.slope.median), 1e-9);
  return quotient(here[0].value,
                  Estimate{law.at(1), law.at(1) / std::exp(doubt), law.at(1) * std::exp(doubt)});
}

/// The misses at 5058 boxes over the most that a smooth curve through the neighbouring sizes would give.
/// Misses rise from next to none, so no power law fits them. A curve that bends up lies below the chord
/// between the neighbours, and one that bends down lies below the line through the next two sizes.
std::optional<double> miss_lift(const Series& misses) {
  // Fewer misses per box than this could not lift a time visibly, however slow the memory.
  constexpr double kNextToNone = 0.02;
  const Series near = between(misses, 2522, 10014);
  if (near.size() != 4) return std::nullopt;
  const auto line = [&](const Point& a, const Point& b) {
    const auto from_a = [&](std::size_t boxes) {
      return std::log(static_cast<double>(boxes) / static_cast<double>(a.boxes));
    };
    return std::lerp(a.value.median, b.value.median, from_a(kBumpBoxes) / from_a(b.boxes));
  };
  return near[1].value.median / std::max({line(near[0], near[2]), line(near[2], near[3]), kNextToNone});
}

/// Requires a lift at some level of the machine's own caches. One source gives all the sizes of a level.
/// Misses are scaled to equal operations: more work brings more misses, without any cache being outgrown.
void require_more_misses(Finding& finding, const Entries& rows) {
  std::optional<double> most;
  std::string where;
  for (int level = 0; level < 3; ++level) {
    const std::string event = report::miss_event(level);
    std::map<std::pair<bool, std::string>, Series> by_source;
    for (const Measurement* row : rows) {
      for (const Counts& counts : row->counters) {
        if (!counts.trusts(event)) continue;
        Series& series = by_source[{!counts.is_hardware(), report::source_in_words(counts, event)}];
        const double misses = counts.per_box_step.at(event) * report::operations_of(*rows[0]).value_or(1) /
                              report::operations_of(*row).value_or(1);
        if (series.empty() || series.back().boxes != row->boxes)
          series.push_back({row->boxes, exact(misses)});
      }
    }
    for (const auto& [source, series] : by_source) {
      const std::optional<double> lift = miss_lift(at_the_papers_sizes(series));
      if (lift > most)
        std::tie(most, where) = std::pair(lift, fmt::format(", at most (L{}, {})", level + 1, source.second));
      if (lift) break;
    }
  }
  finding.require_count("its misses per operation there over a smooth curve" + where, exactly(most),
                        kVisibleLift);
}

Condition size_condition(const Entries& rows, const TreeSize& paper) {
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

Finding linear(const Subject& subject) {
  constexpr Range kLinear{.most = 1.15};
  Finding finding;
  for (const std::string& kernel : {subject.sweep, subject.tree}) {
    const Series per_step = series_of(drum_rows(subject.results, kernel), [](const Measurement& row) {
      const auto per_box = report::operations_of(row);
      return per_box ? exactly(*per_box * static_cast<double>(row.boxes)) : std::nullopt;
    });
    Condition& counted = finding.require_count("slope of " + kernel + "'s operations" + on_drums(per_step),
                                               exponent_of(per_step), kLinear);
    const Figure timed = report_slope(finding, subject.results, kernel, Phase::total);
    if (!timed || timed->low <= kLinear.most) {
      finding.excuse(counted,
                     "The paper's total includes computing the boxes, which is linear and is not among the "
                     "counted operations. With it, the time is not shown to grow faster than linearly.");
    }
    report_slope(finding, subject.results, kernel, Phase::time);
  }
  return finding;
}

Finding tree_faster(const Subject& subject) {
  const Series totals = drum_ratios(subject.results, subject.tree, subject.sweep, Phase::total);
  Finding finding;
  require_mean(finding, subject.tree + "'s total time over " + subject.sweep + "'s", totals, {.most = 0.95});
  report_ends(finding, totals);
  report_mean(finding, "without computing the boxes",
              drum_ratios(subject.results, subject.tree, subject.sweep));
  report_mean(finding, "in operations", count_ratios(subject, &Rivals::operations));
  return finding;
}

Finding update_tenth(const Subject& subject) {
  const Series updates = drum_ratios(subject.results, subject.tree, subject.sweep, Phase::update);
  Finding finding;
  require_mean(finding, subject.tree + "'s update time over " + subject.sweep + "'s", updates, {.most = 0.2});
  report_ends(finding, updates);
  report_mean(finding, "nodes visited in the update over exchanges",
              count_ratios(subject, [](const Rivals& both) {
                const double in_update = statistic_of(both.top, "nodes_visited").value_or(0) -
                                         statistic_of(both.top, "search_nodes_visited").value_or(0);
                return count_ratio(in_update, statistic_of(both.bottom, "exchanges"));
              }));
  for (const std::string& kernel : {subject.sweep, subject.tree})
    report_slope(finding, subject.results, kernel, Phase::update);
  finding.caveats.emplace_back(
      "Both updates include checking every box for NaNs, infinities and inverted bounds.");
  return finding;
}

Finding contacts_share(const Subject& subject) {
  const auto shares = [&](Phase whole) {
    return series_of(drum_rows(subject.results, subject.tree), [&](const Measurement& row) {
      const auto part = timing_in(row, Phase::contacts);
      const auto all = timing_in(row, whole);
      return part && all ? Figure(ratio_of(*part, *all, true)) : std::nullopt;
    });
  };
  Finding finding;
  require_mean(finding, "the contact list's share of " + subject.tree + "'s time", shares(Phase::time),
               {.least = 0.7});
  report_ends(finding, shares(Phase::time));
  report_mean(finding, "with computing the boxes", shares(Phase::total));
  return finding;
}

Finding parallel(const Subject& subject) {
  const auto tree = threaded_rivals(subject.results, subject.tree);
  const auto sweep = threaded_rivals(subject.results, subject.sweep);
  Finding finding;
  finding.require(gain_name(subject.tree + "'s contact list", tree),
                  tree ? tree->ratio(Phase::contacts) : std::nullopt, {.least = 1.2});
  if (tree) finding.report("of its whole step", tree->ratio());
  if (sweep) finding.report(gain_name(subject.sweep, sweep), sweep->ratio());
  if (tree && tree->bottom->threads == 2)
    finding.caveats.emplace_back(
        "Two threads cannot show whether the tree scales beyond one thread per axis.");
  return finding;
}

Finding pruned_tree(const Subject& subject) {
  // A factor of log N adds 0.12 to the exponent over the paper's sizes.
  constexpr double kLogarithmic = 0.05;
  Finding finding;
  for (const auto& [kernel, range] : {std::pair(subject.tree, Range{.most = kLogarithmic}),
                                      {"pruned-tree", Range{.least = kLogarithmic}}}) {
    const Series nodes = series_of(drum_rows(subject.results, kernel), [](const Measurement& row) {
      return count_ratio(statistic_of(&row, "search_nodes_visited"), statistic_of(&row, "searches"));
    });
    finding.require_count("exponent of " + kernel + "'s nodes per search" + on_drums(nodes),
                          exponent_of(nodes), range);
    if (!nodes.empty()) report_mean(finding, kernel + "'s nodes per search", {nodes.back()});
    report_slope(finding, subject.results, kernel, Phase::contacts);
  }
  finding.caveats.emplace_back(
      "The pruned tree is ours, from the paper's description. This is its mean search, not its worst case.");
  return finding;
}

Finding inlining(const Subject& subject) {
  const Series ratios = drum_ratios(subject.results, subject.tree + ":noinline", subject.tree);
  const Series small = between(ratios, 0, 4999);
  const Series large = between(ratios, 10001, SIZE_MAX);
  Finding finding;
  const double floor = require_floor(finding, subject);
  finding.require(subject.tree + "'s time without inlining over that with it" + on_drums(small),
                  widened(mean_of(small), floor), {.most = kInliningGain});
  finding.require("the same" + (large.empty() ? " beyond 10,000 boxes" : on_drums(large)),
                  widened(mean_of(large), floor), {.least = kInliningGain});
  for (const char* variant : {"", ":noinline"})
    report_slope(finding, subject.results, subject.tree + variant, Phase::time);
  return finding;
}

Finding o3(const Subject& subject) {
  Finding finding;
  const double floor = require_floor(finding, subject);
  require_mean(finding, subject.tree + "'s time at -O2 over that at -O3",
               drum_ratios(subject.results, subject.tree, subject.tree + ":o3"), {.most = 1.05}, floor);
  report_mean(finding, "for " + subject.sweep,
              drum_ratios(subject.results, subject.sweep, subject.sweep + ":o3"));
  return finding;
}

Finding cache_bump(const Subject& subject) {
  Finding finding;
  finding.require(
      subject.full_tree + "'s time at 5,058 boxes over the fit",
      lift_over_fit(at_the_papers_sizes(drum_times(subject.results, subject.full_tree, Phase::time))),
      kVisibleLift);
  const Entries rows = drum_rows(subject.results, subject.full_tree);
  require_more_misses(finding, rows);
  const Series operations =
      series_of(rows, [](const Measurement& row) { return exactly(report::operations_of(row)); });
  finding.report("its operations there over their fit", lift_over_fit(at_the_papers_sizes(operations)));
  finding.caveats.emplace_back(
      "The size at which a cache is outgrown depends on the machine, and on what else the program keeps in "
      "it.");
  return finding;
}

Finding tree_size(const Subject& subject) {
  const Entries rows = drum_rows(subject.results, subject.full_tree);
  Finding finding;
  for (const TreeSize& paper : kTable2) finding.conditions.push_back(size_condition(rows, paper));
  finding.caveats.push_back("The paper gives no rule for the root cell or the depth. Those of " +
                            subject.full_tree + " are our own, and others could move the depth by a level.");
  return finding;
}

}  // namespace drumbench::claims
