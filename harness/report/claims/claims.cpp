// The list of claims, their judging, and claims.json.

#include "harness/report/claims/claims.hpp"

#include <nlohmann/json.hpp>
#include <stdexcept>
#include <variant>
#include <vector>

#include "harness/report/claims/selection.hpp"

namespace drumbench::claims {
namespace {

using OneMachineRule = Finding (*)(const LabelledResults&);
using ManyMachineRule = MachineFinding (*)(std::span<const LabelledResults>);

struct Claim {
  std::string id;
  std::string statement;
  std::string paper;
  std::variant<OneMachineRule, ManyMachineRule> rule;
  /// Measures everything that the rule needs, into one file.
  std::string command;
};

using Workloads = std::vector<std::string>;

std::string run(const Workloads& workloads, const std::string& kernels, const char* counters = "none") {
  std::string command = "drumbench run";
  for (const std::string& workload : workloads) command += " --workload " + workload;
  return command + " --kernels " + kernels + " --counters " + counters + " --out more.json";
}

std::vector<Claim> list_claims() {
  const Workloads drums = {"drum:1000", "drum:2522", "drum:5058", "drum:7599", "drum:10014", "drum:12651"};
  const Workloads around_bump = {"drum:1000", "drum:2522", "drum:4000", "drum:4500",  "drum:5058",
                                 "drum:5600", "drum:6300", "drum:7599", "drum:10014", "drum:12651"};
  const std::string both = "sweep,quadtree";
  const std::string placements = "quadtree,quadtree:o2,quadtree:shifted";
  const std::string full_suite = "./run_suite.sh --full";

  return {
      {"linear", "Total time is linear in the number of boxes",
       "Slopes 0.992 for sort-and-sweep and 0.994 for the tree (Fig. 9)", linear, run(drums, both)},
      {"tree-faster", "The tree is faster than sort-and-sweep", "About 90% of its total time (Fig. 9)",
       tree_faster, run(drums, both)},
      {"update-tenth", "The tree's update takes a tenth of sort-and-sweep's",
       "A ratio of 0.1; slopes 1.43 and 1.39 (Fig. 10)", update_tenth, run(drums, both)},
      {"contacts-share", "Most of the tree's time goes into the contact list", "80% (Sec. 4.1)",
       contacts_share, run(drums, "quadtree")},
      {"parallel", "The tree's contact list allows fine-grained threads; sort-and-sweep allows one per axis",
       "Argued, not measured (Sec. 4.1)", parallel, full_suite},
      {"inlining", "Inlining costs a little in small systems and gains in large ones",
       "No gain below about 5000 boxes, a gain beyond 10000; slopes 0.994 with it and 1.1 without (Fig. 11)",
       inlining, run(drums, placements + ",quadtree:noinline")},
      {"cache-bump", "Cache misses lift the time at 5058 boxes above the fit",
       "Seen in the times; misses were not counted (Sec. 5)", cache_bump,
       run(around_bump, "quadtree-dense", "auto")},
      {"tree-size", "The tree is 9 to 10 levels deep",
       "2522 and 5058 boxes: depth 9, 87381 nodes; 7599, 10014 and 12651 boxes: depth 10, 349525 nodes (Tab. "
       "2)",
       tree_size, run(drums, "quadtree-dense")},
      {"complexity", "A fast tree code is far more complex than sort-and-sweep, and a simple one is slower",
       "Initialisation/update/contact list: sort-and-sweep 4/64/2, tree 19/25/33, inlined tree 19/45/209 "
       "(Tab. 3)",
       complexity, full_suite},
      {"o3", "-O3 gains nothing significant over -O2", "No significant change (Sec. 7)", o3,
       run(drums, placements + ",quadtree:o3")},
      {"compiled", "Compiled code is about an order of magnitude faster than interpreted code",
       "8 times at 1000 boxes to 18 times at 10000; slopes 1.11 and 1.44 (Fig. 12)", compiled, full_suite},
      {"memory-over-clock", "Faster memory beats a faster clock",
       "A 2.4 GHz Xeon E5-2680 v4 with DDR4 beats a 3.3 GHz E5-2667 v2 with DDR3 (Fig. 8)", memory_over_clock,
       "./run_suite.sh  # on a Xeon E5-2680 v4 and on an E5-2667 v2; report both result files"},
      {"apple", "Apple's M2 and M4 outrun the Xeon E5-2680 v4",
       "The M2 1.8 times; the M4 3.5 times on small systems and 3 times on large ones (Fig. 13)", apple,
       "./run_suite.sh  # on a Xeon E5-2680 v4 and on an Apple M2 or M4; report all result files"},
      {"pruned-tree", "Neighbour search is linear in the minimum tree and N log N in Vemuri's pruned tree",
       "Argued, not measured (Sec. 3)", pruned_tree, run(drums, "quadtree,pruned-tree")},
      {"dispersion", "With large bodies split, size dispersion is no problem for the tree",
       "Argued against Krijgsman's hierarchical grid, not measured (Sec. 3.4)", dispersion,
       run({"polydisperse:10000,ratio=2", "polydisperse:10000,ratio=100"}, "quadtree,hgrid")},
      {"three-d", "The tree's lead grows in 3D", "Expected, not measured (Sec. 8)", three_d,
       run({"drum:10014", "drum3d:10000"}, both)},
      {"gas", "The tree's lead grows in a granular gas", "Expected, not measured (Sec. 8)", gas,
       run({"drum:10014", "gas:10000"}, both)},
      {"static", "The tree's lead shrinks in a nearly static packing", "Expected, not measured (Sec. 8)",
       static_packing, run({"drum:10014", "static:10000"}, both)},
      {"sph", "Neither method is advisable for deeply overlapping particles",
       "Expected, not measured (Sec. 8)", sph, run({"sph:10000"}, both + ",cells,verlet")},
  };
}

using Files = std::span<const LabelledResults>;

ClaimVerdict verdict_from(const Claim& claim, const Finding& finding, const std::string& machine) {
  return {.id = claim.id,
          .claim = claim.statement,
          .paper = claim.paper,
          .measured = finding.measured(),
          .verdict = verdict_of(finding.outcome()),
          .machine = machine,
          .conditions = finding.conditions,
          .caveats = finding.caveats,
          .command = finding.lacks_data() ? claim.command : "",
          .by_machine = {}};
}

/// The first file from the first one's processor that has all the claim's data, or failing that a verdict.
std::size_t deciding_file(Files files, const std::vector<Finding>& findings) {
  const auto shortfall = [&](std::size_t i) {
    return int{findings[i].lacks_data()} + int{findings[i].outcome() == Outcome::missing};
  };
  std::size_t best = 0;
  for (std::size_t i = 1; i < files.size(); ++i) {
    if (same_processor(files[0].results, files[i].results) && shortfall(i) < shortfall(best)) best = i;
  }
  return best;
}

ClaimVerdict judge(const Claim& claim, OneMachineRule rule, Files files) {
  std::vector<Finding> findings;
  for (const LabelledResults& file : files) findings.push_back(rule(file));
  const std::size_t deciding = deciding_file(files, findings);

  ClaimVerdict verdict = verdict_from(claim, findings[deciding], files[deciding].label);
  if (files.size() == 1) return verdict;
  for (std::size_t i = 0; i < files.size(); ++i) {
    verdict.by_machine.push_back({files[i].label, findings[i].measured(), verdict_of(findings[i].outcome())});
  }
  return verdict;
}

ClaimVerdict judge(const Claim& claim, ManyMachineRule rule, Files files) {
  const MachineFinding comparison = rule(files);
  return verdict_from(claim, comparison.finding, comparison.machines);
}

nlohmann::json entry_of(const ClaimVerdict& verdict) {
  nlohmann::json entry = {{"id", verdict.id},
                          {"claim", verdict.claim},
                          {"paper", verdict.paper},
                          {"measured", verdict.measured},
                          {"verdict", verdict.verdict},
                          {"machine", verdict.machine},
                          {"conditions", nlohmann::json::array()},
                          {"caveats", verdict.caveats}};
  entry["caveats"].push_back(kClaimsCaveat);
  for (const auto& [measured, wanted, outcome] : verdict.conditions) {
    entry["conditions"].push_back(
        {{"measured", measured}, {"wanted", wanted}, {"outcome", name_of(outcome)}});
  }
  for (const auto& [machine, measured, word] : verdict.by_machine) {
    entry["by_machine"].push_back({{"machine", machine}, {"measured", measured}, {"verdict", word}});
  }
  if (!verdict.command.empty()) entry["command"] = verdict.command;
  return entry;
}

}  // namespace

std::vector<ClaimVerdict> judge_claims(std::span<const Results> files, std::span<const std::string> labels) {
  if (files.empty() || files.size() != labels.size()) {
    throw std::invalid_argument("judging claims takes at least one file, and one label for each");
  }
  std::vector<LabelledResults> labelled;
  for (std::size_t i = 0; i < files.size(); ++i) labelled.push_back({files[i], labels[i]});

  std::vector<ClaimVerdict> verdicts;
  for (const Claim& claim : list_claims()) {
    verdicts.push_back(std::visit([&](auto rule) { return judge(claim, rule, labelled); }, claim.rule));
  }
  return verdicts;
}

nlohmann::json claims_json(std::span<const ClaimVerdict> verdicts) {
  nlohmann::json list = nlohmann::json::array();
  for (const ClaimVerdict& verdict : verdicts) list.push_back(entry_of(verdict));
  return list;
}

}  // namespace drumbench::claims
