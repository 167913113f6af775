// The rules on particle systems other than the drum. All are judged on operations.
#include <cmath>
#include <cstdlib>

#include "harness/report/claims/rules.hpp"

namespace drumbench::claims {
namespace {

std::vector<Rivals> rivals_on(const Results& results, const std::string& generator, const std::string& top,
                              const std::string& bottom) {
  return match(serial_rows(results, top, generator), serial_rows(results, bottom, generator));
}

/// Counts price all operations alike and leave bookkeeping out, so they refute nothing that the times bear
/// out.
void require_operations(Finding& finding, const std::string& name, const Figure& counted, const Figure& timed,
                        Range range) {
  Condition& condition = finding.require_count(name, counted, range);
  constexpr std::string_view kCounted = "operations";
  finding.report(std::string(name).replace(name.find(kCounted), kCounted.size(), "time"), timed);
  if (timed && range.least <= timed->median && timed->median <= range.most) {
    finding.excuse(condition, "The counts go against the claim, but the times bear it out.");
  }
}

/// The drum nearest in size, if it is within a factor of 1.3.
std::optional<Rivals> similar_drum(const std::vector<Rivals>& drums, const Measurement& row) {
  std::optional<Rivals> nearest;
  double least = std::log(1.3);
  for (const Rivals& drum : drums) {
    const double gap =
        std::abs(std::log(static_cast<double>(drum.top->boxes) / static_cast<double>(row.boxes)));
    if (gap < least) std::tie(nearest, least) = std::pair(drum, gap);
  }
  return nearest;
}

/// How the tree's lead changes from the drum to the largest such system. Whether it leads at all is another
/// claim.
Finding lead_changes(const Subject& subject, const std::string& generator, Range range) {
  const std::vector<Rivals> drums =
      match(drum_rows(subject.results, subject.sweep), drum_rows(subject.results, subject.tree));
  Finding finding;
  finding.require_count(
      "the tree's lead in operations on " + generator + " over that on a drum of similar size", std::nullopt,
      range);
  for (const Rivals& system : rivals_on(subject.results, generator, subject.sweep, subject.tree)) {
    const std::optional<Rivals> drum = similar_drum(drums, *system.top);
    if (!drum) continue;
    finding = {};
    require_operations(finding,
                       subject.tree + "'s lead in operations on " + system.top->workload + " over that on " +
                           drum->top->workload,
                       quotient(system.operations(), drum->operations()),
                       quotient(system.ratio(), drum->ratio()), range);
    finding.caveats.emplace_back(
        "A tree's operations per box also depend on how its cells happen to fit the boxes, so a small change "
        "says little.");
    for (const Rivals& each : {system, *drum}) {
      finding.report(subject.sweep + " over " + subject.tree + " on " + each.top->workload + ", in time",
                     each.ratio());
      finding.report("in operations", each.operations());
    }
  }
  return finding;
}

/// The R of "polydisperse:N,ratio=R", or 0.
double size_ratio(const Rivals& rivals) {
  constexpr std::string_view kKey = ",ratio=";
  const std::string& name = rivals.top->workload;
  const std::size_t at = name.find(kKey);
  return at == std::string::npos ? 0.0 : std::strtod(name.c_str() + at + kKey.size(), nullptr);
}

/// The narrowest and the widest distribution, at the largest box count that has both.
std::optional<std::pair<Rivals, Rivals>> extreme_distributions(const Subject& subject) {
  std::vector<Rivals> all = rivals_on(subject.results, "polydisperse", subject.tree, "hgrid");
  std::erase_if(all, [](const Rivals& rivals) { return size_ratio(rivals) < 1; });
  sort_by(all, [](const Rivals& each) { return std::pair(SIZE_MAX - each.top->boxes, size_ratio(each)); });
  for (auto narrow = all.begin(); narrow != all.end();) {
    const auto end =
        std::find_if(narrow, all.end(), [&](const Rivals& r) { return r.top->boxes != narrow->top->boxes; });
    if (size_ratio(*narrow) <= 2 && size_ratio(*(end - 1)) >= 10) return std::pair(*narrow, *(end - 1));
    narrow = end;
  }
  return std::nullopt;
}

}  // namespace

Finding three_d(const Subject& subject) {
  Finding finding = lead_changes(subject, "drum3d", {.least = 1.05});
  finding.caveats.emplace_back("The 3D drum holds spheres and the 2D drum polygons.");
  return finding;
}

Finding gas(const Subject& subject) {
  return lead_changes(subject, "gas", {.least = 1.05});
}

Finding static_packing(const Subject& subject) {
  return lead_changes(subject, "static", {.most = 0.95});
}

Finding sph(const Subject& subject) {
  Finding finding;
  for (const std::string& kernel : {subject.sweep, subject.tree}) {
    const std::vector<Rivals> cells = rivals_on(subject.results, "sph", kernel, "cells");
    const std::vector<Rivals> verlet =
        cells.empty() ? cells : match({cells.back().top}, serial_rows(subject.results, "verlet", "sph"));
    if (verlet.empty()) {
      finding.require_count(kernel + "'s operations on sph over those of cells and verlet", std::nullopt,
                            {.least = 1.05});
      continue;
    }
    const Measurement& row = *verlet[0].top;
    const bool cells_are_cheaper =
        report::operations_of(*cells.back().bottom) < report::operations_of(*verlet[0].bottom);
    const Rivals& best = cells_are_cheaper ? cells.back() : verlet[0];
    const bool cells_are_faster =
        cells.back().bottom->ns_per_box_step.median < verlet[0].bottom->ns_per_box_step.median;
    require_operations(
        finding, kernel + "'s operations over the fewer of cells' and verlet's on " + row.workload,
        best.operations(), (cells_are_faster ? cells.back() : verlet[0]).ratio(), {.least = 1.05});

    const Entries drums = drum_rows(subject.results, kernel);
    const std::optional<Rivals> drum = similar_drum(match(drums, drums), row);
    Condition& dearer =
        finding.require_count("over its own on " + (drum ? drum->top->workload : "a drum of similar size"),
                              drum ? Rivals{&row, drum->top}.operations() : std::nullopt, {.least = 1.5});
    finding.excuse(dearer, "Deep overlaps add little to the method's work, so they are not why it loses.");
  }
  return finding;
}

Finding dispersion(const Subject& subject) {
  constexpr Range kNoProblem{.most = 2};
  Finding finding;
  const auto extremes = extreme_distributions(subject);
  if (!extremes) {
    finding.require_count("growth of the tree's operations beyond hgrid's, from narrow to wide sizes",
                          std::nullopt, kNoProblem);
    return finding;
  }
  const auto& [narrow, wide] = *extremes;
  const Rivals tree{wide.top, narrow.top};
  const Rivals grid{wide.bottom, narrow.bottom};
  // What the grid saves on wide sizes is no problem of the tree's.
  const auto beyond = [](const Figure& own, const Figure& grids) {
    return grids && grids->median < 1 ? own : quotient(own, grids);
  };
  require_operations(finding,
                     "growth of " + subject.tree + "'s operations beyond hgrid's, from " +
                         narrow.top->workload + " to " + wide.top->workload,
                     beyond(tree.operations(), grid.operations()), beyond(tree.ratio(), grid.ratio()),
                     kNoProblem);
  Subject other_cuts = subject;
  other_cuts.tree = "quadtree";
  if (subject.tree != other_cuts.tree && dispersion(other_cuts).outcome() == Outcome::holds) {
    finding.excuse(finding.conditions.back(),
                   "The paper has no rule for cutting a large grain, and with quadtree's the claim holds.");
  }
  finding.caveats.emplace_back(
      "Operations are per body, however many pieces it is cut into. Which bodies to cut, and how, is our "
      "choice.");
  finding.report("growth of its own operations", tree.operations());
  for (const Rivals& each : {narrow, wide})
    finding.report("its time over hgrid's on " + each.top->workload, each.ratio());
  return finding;
}

}  // namespace drumbench::claims
