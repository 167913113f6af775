// The section on the paper's claims, with the published and the tuned kernels side by side.

#include "harness/report/sections.hpp"

namespace drumbench::report {
namespace {

using claims::ClaimVerdict;
using claims::Judgement;
using Verdicts = std::span<const ClaimVerdict>;

/// The prefixes of the kernels' names.
constexpr std::array<std::array<const char*, 2>, 2> kSides{{{"published", "paper-"}, {"tuned", ""}}};

/// "confirmed (3), holds in C++ (4) and not measured (2)".
std::string tally(Verdicts verdicts, Judgement ClaimVerdict::*side) {
  std::map<std::pair<claims::Outcome, std::string>, int> counts;
  for (const ClaimVerdict& verdict : verdicts) ++counts[{(verdict.*side).outcome(), (verdict.*side).wording}];
  return listed(
      transformed(counts, [](auto& each) { return fmt::format("{} “{}”", each.second, each.first.second); }));
}

/// The figures that decide, or if some are missing, those that there are.
std::string findings(const Judgement& judgement, const std::string& usual_machine) {
  std::string text;
  for (const claims::Condition& condition : judgement.conditions) {
    if (condition.outcome != claims::Outcome::missing) add_to_list(text, condition.measured, "; ");
  }
  for (const std::string& remark : judgement.remarks) {
    if (judgement.outcome() == claims::Outcome::missing) add_to_list(text, remark, "; ");
  }
  if (text.empty()) return text;
  return (judgement.machine == usual_machine ? "" : "On " + judgement.machine + ": ") + text + ".";
}

Table claims_table(Verdicts verdicts, const std::string& machine) {
  Table table{"claims", "The verdict on each claim", "Brackets hold 95% intervals.", kFolded};
  table.head("Id", verdict_column("Verdict as published"), prose("Claim"), prose("In the paper, in MATLAB"),
             prose("Measured"), verdict_column("Verdict when tuned"), prose("Measured when tuned"));
  for (const ClaimVerdict& each : verdicts) {
    std::string published = each.why_ours.empty() ? findings(each.published, machine) : each.why_ours;
    std::string tuned = findings(each.tuned, machine);
    const bool lacks_published = !each.published.command.empty();
    const std::string& command = (lacks_published ? each.published : each.tuned).command;
    std::string& lacking = lacks_published ? published : tuned;
    if (!command.empty())
      lacking += (lacking.empty() ? "To measure it: " : " To measure the rest: ") + command;
    table.add(each.id, each.published.wording, each.claim, each.paper, published, each.tuned.wording, tuned);
    table.folded =
        table.folded && each.published.verdict == "not measured" && each.tuned.verdict == "not measured";
  }
  return table;
}

Table conditions_table(Verdicts verdicts) {
  Table table{"claim-conditions", "The conditions, further figures and caveats behind each verdict",
              "A condition holds or fails only if the figure's whole interval does.", kFolded};
  table.head("Id", "Scope", "Kernels", prose("Measured"), "Wanted", "Outcome");
  for (const ClaimVerdict& verdict : verdicts) {
    for (const Judgement* side : {&verdict.published, &verdict.tuned}) {
      if (side == &verdict.published && !verdict.why_ours.empty()) continue;
      const char* kernels = side == &verdict.tuned ? "tuned" : "published";
      const auto add = [&](const auto&... cells) { table.add(verdict.id, verdict.scope, kernels, cells...); };
      for (const auto& [measured, wanted, outcome] : side->conditions)
        add(measured, wanted, name_of(outcome));
      for (const std::string& remark : side->remarks) add(remark, "", "reported only");
      for (const std::string& caveat : side->caveats) add(caveat, "", "caveat");
    }
  }
  return table;
}

Table by_machine_table(Verdicts verdicts) {
  Table table{"claims-by-machine", "The verdicts on each machine"};
  table.head("Id");
  for (const ClaimVerdict& verdict : verdicts) {
    if (verdict.published.by_machine.empty()) continue;
    std::vector<Cell>& row = table.rows.emplace_back(1, verdict.id);
    for (const Judgement* side : {&verdict.published, &verdict.tuned}) {
      for (const Judgement& each : side->by_machine) {
        if (table.rows.size() == 1)
          table.columns.push_back(verdict_column(each.machine + (side == &verdict.tuned ? ", tuned" : "")));
        row.push_back(each.wording);
      }
    }
  }
  return table;
}

std::optional<Estimate> tree_over_sweep(const Race& race, const std::string& prefix,
                                        Phase phase = Phase::time) {
  const Measurement* tree = race.find(prefix + "quadtree");
  const Measurement* sweep = race.find(prefix + "sweep");
  return tree != nullptr && sweep != nullptr ? ratio_in(*tree, *sweep, phase) : std::nullopt;
}

ChartMaker sides_chart(Phase phase, const std::string& what, double in_the_paper) {
  return [=](const Machine& machine, const SizeSeries& sizes) -> std::optional<Chart> {
    if (&sizes != machine.drum()) return std::nullopt;
    Chart chart =
        chart_against_boxes("published-and-tuned-" + slug(what), "The tree against sort-and-sweep: " + what,
                            setting(machine, sizes), "tree / sort-and-sweep");
    chart.caption =
        std::string("Paired ratios. Below 1, the tree is faster.") +
        (phase == Phase::total ? " As in the paper, the total includes computing the boxes." : "");
    for (const auto& [side, prefix] : kSides) {
      const std::string tree = prefix + std::string("quadtree");
      Series& series = chart.series.emplace_back(series_for(machine, tree));
      series.name = side;
      for (const Race* race : sizes.races_with({tree, prefix + std::string("sweep")})) {
        if (const auto ratio = tree_over_sweep(*race, prefix, phase))
          add_point(series, race->boxes, *ratio, "times as long");
      }
    }
    chart.series.push_back(level("equal", 1, 0));
    chart.series.push_back(level("the paper, in MATLAB", in_the_paper, 1));
    return finished(chart, sizes.planned);
  };
}

Table sides_table(const Machine& machine) {
  Table table{"published-and-tuned", "Published and tuned on each workload",
              "Nanoseconds per box and step, without computing the boxes. Below 1, the tree is faster."};
  table.head("Workload", "paper-sweep", "paper-quadtree", "Tree / sweep, published", "sweep", "quadtree",
             "Tree / sweep, tuned");
  for (const Race* race : machine.races()) {
    if (!tree_over_sweep(*race, "") && !tree_over_sweep(*race, "paper-")) continue;
    std::vector<Cell>& row = table.rows.emplace_back(1, describe(*race));
    for (const auto& [side, prefix] : kSides) {
      row.insert(row.end(),
                 {race->time_of(prefix + std::string("sweep")),
                  race->time_of(prefix + std::string("quadtree")), tree_over_sweep(*race, prefix)});
    }
  }
  return table;
}

std::string where_the_tree_wins(const Machine& machine) {
  std::string text;
  for (const auto& [side, prefix] : kSides) {
    std::size_t raced = 0;
    std::vector<std::string> wins;
    for (const Race* race : machine.races()) {
      const std::optional<Estimate> ratio = tree_over_sweep(*race, prefix);
      if (!ratio || !ratio->has_interval() || race->order != "given") continue;
      ++raced;
      if (ratio->high < 1)
        wins.push_back(fmt::format("{} ({} of its time)", describe(*race), number(ratio->median)));
    }
    if (raced == 0) continue;
    text += fmt::format("The {} tree clearly beats the {} sort-and-sweep in {} of {}{}{}. ", side, side,
                        wins.empty() ? "none" : whole(wins.size()), counted(raced, "run"),
                        wins.empty() ? "" : ": ", listed(wins));
  }
  return text;
}

}  // namespace

Section claims_section(Machines machines, Verdicts verdicts) {
  Section section{"claims", "The paper's claims"};
  section.paragraphs = {
      fmt::format(
          "Each of the paper's {} claims is judged twice on {}: on its algorithms as published (paper-sweep "
          "and paper-quadtree), and on our tuned ones (sweep and quadtree). As published: {}. Tuned: {}.",
          verdicts.size(), machines[0].label, tally(verdicts, &ClaimVerdict::published),
          tally(verdicts, &ClaimVerdict::tuned)),
      "A claim about an algorithm is judged on counted operations, which no language changes. The others are "
      "about the authors' MATLAB program, so our C++ can only show whether they carry over. The rules are in "
      "docs/claims.md."};
  if (const std::string wins = where_the_tree_wins(machines[0]); !wins.empty())
    section.paragraphs.push_back(wins);
  add_first_chart(section, machines, sides_chart(Phase::total, "total time", 0.9));
  add_first_chart(section, machines, sides_chart(Phase::update, "update", 0.1));
  section.tables = {claims_table(verdicts, machines[0].label), by_machine_table(verdicts),
                    conditions_table(verdicts)};
  std::erase_if(section.tables, [](const Table& table) { return table.rows.empty(); });
  for (Table& table : section.tables) table.folded = table.folded || section.tables[0].folded;
  add_tables(section, machines, {sides_table});
  return section;
}

}  // namespace drumbench::report
