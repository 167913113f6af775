// The list of claims, their judging, and claims.json.

#include "harness/report/claims/claims.hpp"

#include <fmt/format.h>

#include <cmath>
#include <stdexcept>
#include <variant>

#include "harness/report/claims/rules.hpp"
#include "harness/report/machine.hpp"
#include "harness/system/json.hpp"

namespace drumbench::claims {
namespace {

std::string describe_range(Range range) {
  if (std::isinf(range.least)) return fmt::format("at most {:.3g}", range.most);
  if (std::isinf(range.most)) return fmt::format("at least {:.3g}", range.least);
  return fmt::format("{:.3g} to {:.3g}", range.least, range.most);
}

Outcome outcome_of(const Figure& figure, Range range) {
  if (!figure) return Outcome::missing;
  if (figure->high < range.least || range.most < figure->low) return Outcome::fails;
  return range.least <= figure->low && figure->high <= range.most ? Outcome::holds : Outcome::open;
}

using Subjects = std::span<const Subject>;
using OneMachineRule = Finding (*)(const Subject&);
using ManyMachineRule = Finding (*)(Subjects);

constexpr const char* kAlgorithm = "algorithm";
constexpr const char* kImplementation = "implementation";
constexpr const char* kMachine = "machine";

struct Claim {
  const char* id;
  const char* scope;
  const char* statement;
  const char* paper;
  std::variant<OneMachineRule, ManyMachineRule> rule;
  /// Measures everything that the rule needs, into one file.
  std::string command = report::kDefaultSuite;
  /// Set where the paper has no algorithm that could be run.
  std::string why_ours{};
};

std::string run(const std::string& one, const std::string& other, const std::string& kernels) {
  return "drumbench run --workload " + one + " --workload " + other + " --kernels " + kernels +
         " --counters none --out more.json";
}

std::vector<Claim> list_claims() {
  const std::string four = "paper-sweep,paper-quadtree,sweep,quadtree";
  return {
      {"linear", kAlgorithm, "Total time is linear in the number of boxes",
       "Slopes 0.992 for sort-and-sweep and 0.994 for the tree (Fig. 9)", linear},
      {"tree-faster", kImplementation, "The tree is faster than sort-and-sweep",
       "About 90% of its total time (Fig. 9)", tree_faster},
      {"update-tenth", kImplementation, "The tree's update takes a tenth of sort-and-sweep's",
       "A ratio of 0.1; slopes 1.43 and 1.39 (Fig. 10)", update_tenth},
      {"contacts-share", kImplementation, "Most of the tree's time goes into the contact list",
       "80% (Sec. 4.1)", contacts_share},
      {"parallel", kImplementation,
       "The tree's contact list allows fine-grained threads; sort-and-sweep allows one per axis",
       "Argued, not measured (Sec. 4.1)", parallel, report::kDefaultSuite,
       "Judged on our kernels, since the paper has no threaded algorithm."},
      {"inlining", kImplementation, "Inlining costs a little in small systems and gains in large ones",
       "No gain below about 5000 boxes, a gain beyond 10000; slopes 0.994 with it and 1.1 without (Fig. 11)",
       inlining},
      {"cache-bump", kImplementation, "Cache misses lift the time at 5058 boxes above the fit",
       "Seen in the times; misses were not counted (Sec. 5)", cache_bump},
      {"tree-size", kAlgorithm, "The tree is 9 to 10 levels deep",
       "2522 and 5058 boxes: depth 9, 87381 nodes; 7599, 10014 and 12651 boxes: depth 10, 349525 nodes (Tab. "
       "2)",
       tree_size},
      {"complexity", kImplementation,
       "A fast tree code is far more complex than sort-and-sweep, and a simple one is slower",
       "Initialisation/update/contact list: sort-and-sweep 4/64/2, tree 19/25/33, inlined tree 19/45/209 "
       "(Tab. 3)",
       complexity},
      {"o3", kImplementation, "-O3 gains nothing significant over -O2", "No significant change (Sec. 7)", o3},
      {"compiled", kImplementation,
       "Compiled code is about an order of magnitude faster than interpreted code",
       "8 times at 1000 boxes to 18 times at 10000; slopes 1.11 and 1.44 (Fig. 12)", compiled,
       report::kFullSuite,
       "Judged on our trees in Octave's language and in C++, since we have the paper's in C++ only."},
      {"memory-over-clock", kMachine, "Faster memory beats a faster clock",
       "A 2.4 GHz Xeon E5-2680 v4 with DDR4 beats a 3.3 GHz E5-2667 v2 with DDR3 (Fig. 8)", memory_over_clock,
       "./run_suite.sh  # on a Xeon E5-2680 v4 and on an E5-2667 v2; report both result files"},
      {"apple", kMachine, "Apple's M2 and M4 outrun the Xeon E5-2680 v4",
       "The M2 1.8 times; the M4 3.5 times on small systems and 3 times on large ones (Fig. 13)", apple,
       "./run_suite.sh  # on a Xeon E5-2680 v4 and on an Apple M2 or M4; report all result files"},
      {"pruned-tree", kAlgorithm,
       "Neighbour search is linear in the minimum tree and N log N in Vemuri's pruned tree",
       "Argued, not measured (Sec. 3)", pruned_tree},
      {"dispersion", kAlgorithm, "With large bodies split, size dispersion is no problem for the tree",
       "Argued against Krijgsman's hierarchical grid, not measured (Sec. 3.4)", dispersion,
       run("polydisperse:10000,ratio=2", "polydisperse:10000,ratio=100", "paper-quadtree,quadtree,hgrid")},
      {"three-d", kAlgorithm, "The tree's lead grows in 3D", "Expected, not measured (Sec. 8)", three_d,
       run("drum:10014", "drum3d:10000", "sweep,quadtree"),
       "Judged on our kernels, since the paper has no algorithm for 3D."},
      {"gas", kAlgorithm, "The tree's lead grows in a granular gas", "Expected, not measured (Sec. 8)", gas,
       run("drum:10014", "gas:10000", four)},
      {"static", kAlgorithm, "The tree's lead shrinks in a nearly static packing",
       "Expected, not measured (Sec. 8)", static_packing, run("drum:10014", "static:10000", four)},
      {"sph", kAlgorithm, "Neither method is advisable for deeply overlapping particles",
       "Expected, not measured (Sec. 8)", sph, run("drum:10014", "sph:10000", four + ",cells,verlet")},
  };
}

/// Only the paper's own algorithms, in counts that no language changes, can contradict it.
Judgement judgement_from(const Claim& claim, const Finding& finding, bool ours) {
  const auto outcome = static_cast<std::size_t>(finding.outcome());
  const std::array verdicts{"confirmed", "inconclusive", "contradicted", "not measured"};
  std::array wordings = verdicts;
  if (std::string_view(claim.scope) != kAlgorithm) {
    wordings = {"holds in C++", verdicts[1], "does not carry over to C++", verdicts[3]};
  } else if (ours) {
    wordings = {"holds for ours", verdicts[1], "does not hold for ours", verdicts[3]};
  }
  Judgement judgement{finding, verdicts.at(outcome), wordings.at(outcome)};
  if (finding.outcome() == Outcome::missing) judgement.command = claim.command;
  if (!claim.why_ours.empty()) judgement.caveats.insert(judgement.caveats.begin(), claim.why_ours);
  return judgement;
}

/// A single-machine claim is decided by the first file from the first one's processor that has its data.
Judgement judge(const Claim& claim, Subjects subjects, bool ours) {
  if (const auto* rule = std::get_if<ManyMachineRule>(&claim.rule))
    return judgement_from(claim, (*rule)(subjects), ours);
  std::vector<Judgement> each;
  std::size_t deciding = 0;
  for (const Subject& subject : subjects) {
    each.push_back(judgement_from(claim, std::get<OneMachineRule>(claim.rule)(subject), ours));
    each.back().machine = subject.label;
    const bool completes =
        each[deciding].outcome() == Outcome::missing && each.back().outcome() != Outcome::missing;
    if (completes && same_processor(subjects[0].results, subject.results)) deciding = each.size() - 1;
  }
  Judgement judgement = each[deciding];
  if (each.size() > 1) judgement.by_machine = each;
  return judgement;
}

json entry_of(const Judgement& judgement) {
  json entry = {{"measured", judgement.measured()}, {"verdict", judgement.verdict},
                {"wording", judgement.wording},     {"machine", judgement.machine},
                {"conditions", json::array()},      {"caveats", judgement.caveats}};
  entry["caveats"].push_back(kClaimsCaveat);
  for (const auto& [measured, wanted, outcome] : judgement.conditions) {
    entry["conditions"].push_back(
        {{"measured", measured}, {"wanted", wanted}, {"outcome", name_of(outcome)}});
  }
  for (const Judgement& each : judgement.by_machine) {
    entry["by_machine"].push_back(
        {{"machine", each.machine}, {"measured", each.measured()}, {"verdict", each.verdict}});
  }
  if (!judgement.command.empty()) entry["command"] = judgement.command;
  return entry;
}

}  // namespace

Condition& Finding::require_count(const std::string& name, const Figure& figure, Range range) {
  conditions.push_back({name + ": " + (figure ? format_estimate(*figure) : "no data"), describe_range(range),
                        outcome_of(figure, range)});
  return conditions.back();
}

Condition& Finding::require(const std::string& name, const Figure& figure, Range range) {
  Condition& condition = require_count(name, figure, range);
  if (figure && !figure->has_interval()) {
    condition.measured += " (too few repetitions for an interval)";
    condition.outcome = Outcome::open;
  }
  return condition;
}

void Finding::report(const std::string& name, const Figure& figure) {
  if (figure) remarks.push_back(name + ": " + format_estimate(*figure));
}

void Finding::excuse(Condition& condition, const std::string& why) {
  if (condition.outcome != Outcome::fails) return;
  condition.outcome = Outcome::open;
  if (caveats.empty() || caveats.back() != why) caveats.push_back(why);
}

Outcome Finding::outcome() const {
  Outcome outcome = conditions.empty() ? Outcome::missing : Outcome::holds;
  for (const Condition& condition : conditions) outcome = std::max(outcome, condition.outcome);
  return outcome;
}

std::string Finding::measured() const {
  std::string text;
  for (const Condition& condition : conditions) add_to_list(text, condition.measured, "; ");
  for (const std::string& remark : remarks) add_to_list(text, remark, "; ");
  return text;
}

Finding unavailable(const std::string& name, const std::string& reason) {
  Finding finding{{{name + ": no data", "measured", Outcome::missing}}};
  if (!reason.empty()) finding.caveats.push_back("Not run: " + reason + ".");
  return finding;
}

Figure exactly(std::optional<double> count) {
  return count ? Figure(exact(*count)) : std::nullopt;
}

const char* name_of(Outcome outcome) {
  return std::array{"holds", "open", "fails", "missing"}.at(static_cast<std::size_t>(outcome));
}

std::vector<ClaimVerdict> judge_claims(std::span<const Results> files, std::span<const std::string> labels) {
  if (files.empty() || files.size() != labels.size())
    throw std::invalid_argument("judging claims takes at least one file, and one label for each");
  std::vector<Subject> published;
  std::vector<Subject> tuned;
  for (std::size_t i = 0; i < files.size(); ++i) {
    published.push_back({files[i], labels[i], "paper-sweep", "paper-quadtree", "paper-quadtree"});
    tuned.push_back({files[i], labels[i], "sweep", "quadtree", "quadtree-dense"});
  }
  std::vector<ClaimVerdict> verdicts;
  for (const Claim& claim : list_claims()) {
    const Judgement ours = judge(claim, tuned, true);
    verdicts.push_back({claim.id, claim.statement, claim.paper, claim.scope, claim.why_ours,
                        claim.why_ours.empty() ? judge(claim, published, false) : ours, ours});
  }
  return verdicts;
}

json claims_json(std::span<const ClaimVerdict> verdicts) {
  json list = json::array();
  for (const ClaimVerdict& verdict : verdicts) {
    list.push_back(entry_of(verdict.published));
    list.back().update(json{{"id", verdict.id},
                            {"claim", verdict.claim},
                            {"paper", verdict.paper},
                            {"scope", verdict.scope},
                            {"kernels", verdict.why_ours.empty() ? "published" : "tuned"},
                            {"tuned", entry_of(verdict.tuned)}});
  }
  return list;
}

}  // namespace drumbench::claims
