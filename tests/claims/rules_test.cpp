#include <gtest/gtest.h>

#include <cmath>
#include <functional>
#include <map>
#include <nlohmann/json.hpp>
#include <set>

#include "harness/report/claims/claims.hpp"
#include "harness/report/claims/rules.hpp"
#include "tests/claims/synthetic.hpp"
#include "workloads/input_error.hpp"

namespace drumbench::synthetic {
namespace {

using claims::ClaimVerdict;
using claims::judge_claims;
using claims::Judgement;
using Change = std::function<void(World&)>;

ClaimVerdict both_sides(const std::string& id, const std::vector<Results>& files) {
  std::vector<std::string> labels;
  for (std::size_t i = 0; i < files.size(); ++i) labels.push_back("file " + std::to_string(i + 1));
  for (const ClaimVerdict& verdict : judge_claims(files, labels)) {
    if (verdict.id == id) return verdict;
  }
  throw std::logic_error("no claim " + id);
}

Judgement judged(const std::string& id, const std::vector<Results>& files) {
  return both_sides(id, files).published;
}

const std::set<std::string> kJudgedOnOurs = {"parallel", "three-d", "compiled"};

/// Changes the published kernels or else the tuned ones, and returns the verdict on the same.
Judgement judged_after(const std::string& id, const Change& change, bool published = true) {
  World world = papers_world();
  world.published = published && !kJudgedOnOurs.contains(id);
  change(world);
  const ClaimVerdict verdict = both_sides(id, world.files);
  return published ? verdict.published : verdict.tuned;
}

Change all_of(const std::vector<Change>& changes) {
  return [=](World& world) {
    for (const Change& change : changes) change(world);
  };
}

bool mentions(const std::vector<std::string>& caveats, const char* words) {
  return std::any_of(caveats.begin(), caveats.end(),
                     [&](const std::string& caveat) { return caveat.find(words) != std::string::npos; });
}

TEST(Selection, NeverTakesAnAlteredWorkloadForThePlainOne) {
  Results results = papers_world().files[kHost];
  const auto count = [&] {
    return claims::drum_rows(results, "sweep").size() +
           claims::rows_of(results, "quadtree", "polydisperse").size();
  };
  ASSERT_GT(count(), 6U);
  for (Measurement& row : results.measurements) row.workload += ",renumber=100";
  EXPECT_EQ(count(), 0U);
}

Change slow(const std::string& kernel, const std::string& workload, double factor, std::size_t file = kHost) {
  return [=](World& world) {
    world.edit(
        kernel, workload, [=](Measurement& row) { scale(row, factor); }, file);
  };
}

Change steepen(const std::string& kernel, double exponent) {
  return [=](World& world) {
    world.edit(kernel,
               "drum:", [=](Measurement& row) { scale(row, std::pow(row.boxes / 4000.0, exponent)); });
  };
}

Change steepen_counts(const std::string& kernel, double exponent) {
  return [=](World& world) {
    world.edit(kernel, "drum:", [=](Measurement& row) {
      for (const char* name : {"update_operations", "contact_operations", "search_nodes_visited"})
        row.statistics[name] *= std::pow(row.boxes / 4000.0, exponent);
    });
  };
}

Change count(const std::string& kernel, const std::string& workload, const std::string& name, double value) {
  return [=](World& world) {
    world.edit(kernel, workload, [=](Measurement& row) { row.statistics[name] = value; });
  };
}

Change operations(const std::string& kernel, const std::string& workload, double value) {
  return [=](World& world) {
    world.edit(kernel, workload, [=](Measurement& row) { set_operations(row, value); });
  };
}

Change phases(const std::string& kernel, const std::string& workload, double update, double contacts) {
  return [=](World& world) {
    world.edit(kernel, workload, [=](Measurement& row) { set_times(row, update, contacts); });
  };
}

Change two_threads(double contacts) {
  return [=](World& world) {
    world.edit("quadtree", "drums:", [=](Measurement& row) {
      if (row.threads == 2) set_times(row, 2, contacts);
    });
  };
}

Change drop(const std::string& kernel, const std::string& workload = "", std::size_t file = kHost) {
  return [=](World& world) {
    world.edit(
        kernel, workload, [](Measurement& row) { row.verified = false; }, file);
  };
}

Change deepen(int levels) {
  return [=](World& world) {
    world.edit("quadtree-dense", "drum:7599", [=](Measurement& row) { set_depth(row, 10 + levels); });
  };
}

/// On the six drums.
Change misses(const std::vector<double>& values) {
  return [=](World& world) {
    auto next = values.begin();
    world.edit("quadtree-dense",
               "drum:", [&](Measurement& row) { row.counters[0].per_box_step["l2_misses"] = *next++; });
  };
}

Change complexity(int inlined_tree, int each_function) {
  return [=](World& world) { world.set_complexity(inlined_tree, each_function); };
}

Change speed_ups(const std::vector<double>& values) {
  return [=](World& world) { world.set_speed_ups(values); };
}

const Change kNoOperations = [](World& world) {
  for (Measurement& row : world.files[kHost].measurements) row.statistics.clear();
};
const Change kOtherFrames = [](World& world) {
  for (Measurement& row : world.files[kOldXeon].measurements) row.workload_hash = "other";
};
/// The tree of simple functions loses to sweep only because the tree does in any form.
const Change kSlowAnyway =
    all_of({phases("quadtree", "drum:", 4, 40), phases("quadtree:shifted", "drum:", 4, 40),
            phases("quadtree:noinline", "drum:", 4, 40)});
const Change kNoBoxPhase = [](World& world) {
  for (Measurement& row : world.files[kHost].measurements) row.box_computation.reset();
};
const Change kNoCounters = [](World& world) {
  for (Measurement& row : world.files[kHost].measurements) row.counters.clear();
};
const Change kNoExperiments = [](World& world) { world.files[kHost].experiments.clear(); };

/// Changes to the paper's world, which confirms every claim, by the verdict that each must give.
struct Cases {
  std::vector<Change> contradicted;
  std::vector<Change> inconclusive;
  std::vector<Change> not_measured;
};

void PrintTo(const Cases& /*cases*/, std::ostream* out) {
  *out << "its cases";
}

Change on_both_sides(const Change& change) {
  return [change](World& world) {
    for (const bool published : {false, true}) {
      world.published = published;
      change(world);
    }
  };
}

Change hurt_by_wide_sizes() {
  const std::string wide = "polydisperse:10000,ratio=100";
  return all_of({operations("quadtree", wide, 48), slow("quadtree", wide, 3)});
}

const std::map<std::string, Cases> kCases = {
    {"linear",
     {{all_of({steepen("sweep", 0.4), steepen_counts("sweep", 0.4)}),
       all_of({steepen("quadtree", 0.3), steepen_counts("quadtree", 0.3)})},
      {steepen_counts("sweep", 0.4), operations("quadtree", "drum:7599", 40)},
      {kNoOperations, drop("sweep", "drum:1")}}},
    {"tree-faster",
     {{slow("quadtree", "drum:", 1.3)},
      {slow("quadtree", "drum:", 1.05)},
      {kNoBoxPhase, drop("sweep"), all_of({drop("sweep", "drum:1"), drop("sweep", "drum:2")})}}},
    {"update-tenth",
     {{phases("quadtree", "drum:", 8, 14)}, {slow("quadtree", "drum:", 1.8)}, {drop("sweep")}}},
    {"contacts-share",
     {{phases("quadtree", "drum:", 9, 9)}, {phases("quadtree", "drum:", 6, 14)}, {drop("quadtree")}}},
    {"parallel", {{two_threads(16)}, {two_threads(16 / 1.2)}, {drop("quadtree", "drums:")}}},
    {"inlining",
     {{slow("quadtree:noinline", "drum:2522", 1.5), slow("quadtree:noinline", "drum:12651", 0.6)},
      {slow("quadtree:shifted", "drum:", 1.3)},
      {drop("quadtree:noinline", "drum:1"), drop("quadtree:shifted")}}},
    {"cache-bump",
     {{slow("quadtree-dense", "drum:5058", 1 / 1.3), misses({1, 1, 1, 1, 1, 1}),
       // More misses only because there is more work.
       operations("quadtree-dense", "drum:5058", 16 * 1.3),
       // Smooth curves: one that starts next to zero, one that bends up, and a handful of misses.
       misses({0.001, 0.9, 2.3, 2.8, 3.0, 3.1}), misses({0, 0.01, 0.2, 1, 2, 2.5}),
       misses({0, 0, 0.002, 0, 0, 0})},
      {slow("quadtree-dense", "drum:5058", 1.05 / 1.3), slow("quadtree-dense", "drum:7599", 3)},
      {kNoCounters, drop("quadtree-dense", "drum:5058"),
       all_of({kNoCounters, slow("quadtree-dense", "drum:5058", 0.5)})}}},
    {"tree-size",
     {{deepen(2), deepen(-2)},
      {deepen(1), deepen(-1)},
      {drop("quadtree-dense", "drum:2522"), all_of({deepen(2), drop("quadtree-dense", "drum:2522")})}}},
    {"complexity",
     {{slow("sweep", "drum:", 2), complexity(90, 3), kSlowAnyway},
      {slow("sweep", "drum:", 1.044), complexity(273, 30)},
      {kNoExperiments, drop("quadtree:noinline")}}},
    {"o3",
     {{slow("quadtree:o3", "drum:", 0.8)},
      {slow("quadtree:o3", "drum:", 1 / 1.05), slow("quadtree:shifted", "drum:", 1.1)},
      {drop("quadtree:o3"), drop("quadtree:shifted")}}},
    {"compiled",
     {{speed_ups({2, 12, 18})},
      {speed_ups({4, 12, 18}), speed_ups({8, 12, 100})},
      {kNoExperiments, speed_ups({8, 12})}}},
    {"memory-over-clock",
     {{slow("quadtree", "", 0.5, kOldXeon)},
      {slow("quadtree", "", 1 / 1.2, kOldXeon)},
      {drop("quadtree", "", kOldXeon), kOtherFrames}}},
    {"apple",
     {{slow("quadtree", "", 2, kM2), slow("quadtree", "drum:12651", 0.5, kM4)},
      {slow("quadtree", "", 1.25, kM2)},
      {drop("quadtree", "", kXeon)}}},
    {"pruned-tree",
     {{steepen_counts("pruned-tree", -0.12), steepen_counts("quadtree", 0.12)},
      {count("quadtree", "drum:7599", "search_nodes_visited", 8)},
      {kNoOperations, drop("pruned-tree"), all_of({drop("pruned-tree"), steepen_counts("quadtree", 0.3)}),
       count("quadtree", "drum:", "searches", 0)}}},
    {"dispersion",
     {{on_both_sides(hurt_by_wide_sizes())},
      {operations("quadtree", "polydisperse:10000,ratio=100", 48)},
      {kNoOperations, drop("hgrid", "polydisperse:10000,ratio=2")}}},
    {"three-d",
     {{operations("sweep", "drum3d:", 16)},
      {all_of({operations("sweep", "drum3d:", 16), slow("sweep", "drum3d:", 2)})},
      {kNoOperations, drop("sweep", "drum3d:")}}},
    {"gas",
     {{operations("sweep", "gas:", 16)},
      {all_of({operations("sweep", "gas:", 16), slow("sweep", "gas:", 2)})},
      {kNoOperations, drop("sweep", "gas:"), all_of({drop("sweep", "drum:1"), drop("sweep", "drum:7")})}}},
    {"static",
     {{operations("sweep", "static:", 16)},
      {all_of({operations("sweep", "static:", 16), slow("sweep", "static:", 0.5)})},
      {kNoOperations, drop("quadtree", "static:")}}},
    {"sph",
     {{all_of({operations("quadtree", "sph:", 40), slow("quadtree", "sph:", 0.05)}),
       all_of({operations("sweep", "sph:", 50), slow("sweep", "sph:", 0.05)})},
      {operations("sweep", "sph:", 40), operations("sweep", "drum:", 100)},
      {kNoOperations, drop("verlet"), drop("cells")}}},
};

class Rule : public testing::TestWithParam<std::pair<const std::string, Cases>> {
 protected:
  static void expect_all(const std::vector<Change>& changes, const std::string& expected) {
    ASSERT_FALSE(changes.empty());
    for (const Change& change : changes) {
      for (const bool published : {true, false}) {
        const Judgement verdict = judged_after(GetParam().first, change, published);
        EXPECT_EQ(verdict.verdict, expected) << verdict.measured();
        EXPECT_EQ(verdict.command.empty(), expected != "not measured") << verdict.command;
      }
    }
  }
};

TEST_P(Rule, Confirms) {
  expect_all({[](World&) {}}, "confirmed");
}
TEST_P(Rule, Contradicts) {
  expect_all(GetParam().second.contradicted, "contradicted");
}
TEST_P(Rule, IsInconclusive) {
  expect_all(GetParam().second.inconclusive, "inconclusive");
}
TEST_P(Rule, IsNotMeasured) {
  expect_all(GetParam().second.not_measured, "not measured");
}

INSTANTIATE_TEST_SUITE_P(Claims, Rule, testing::ValuesIn(kCases), [](const auto& test) {
  std::string name = test.param.first;
  std::replace(name.begin(), name.end(), '-', '_');
  return name;
});

TEST(Claims, AnEmptyFileMeasuresNoneOfThe19AndEachHasCases) {
  const nlohmann::json entries =
      claims_json(judge_claims(std::vector<Results>(1), std::vector<std::string>{"empty"}));
  std::set<std::string> ids;
  for (const auto& entry : entries) {
    ids.insert(entry.at("id").get<std::string>());
    EXPECT_TRUE(kCases.contains(entry.at("id")));
    EXPECT_EQ(entry.at("verdict"), "not measured");
    EXPECT_EQ(entry.at("tuned").at("verdict"), "not measured");
    for (const char* key : {"claim", "paper", "scope", "measured", "command"}) EXPECT_NE(entry.at(key), "");
    EXPECT_TRUE(mentions(entry.at("caveats"), "MATLAB"));
  }
  EXPECT_EQ(ids.size(), 19U);
}

/// The claims that a change to every row of the host leaves unconfirmed for the published kernels.
std::set<std::string> unconfirmed_after(const Edit& edit) {
  World world = papers_world();
  for (Measurement& row : world.files[kHost].measurements) edit(row);
  std::set<std::string> ids;
  for (const ClaimVerdict& verdict :
       judge_claims(world.files, std::vector<std::string>(world.files.size()))) {
    if (verdict.published.verdict != "confirmed") ids.insert(verdict.id);
  }
  return ids;
}

TEST(Claims, ATreeThatLosesEverywhereFailsOnlyTheClaimsThatItWins) {
  const Edit tenfold = [](Measurement& row) {
    if (!row.kernel.ends_with("quadtree")) return;
    scale(row, 10);
    for (const char* name : {"update_operations", "contact_operations"}) row.statistics[name] *= 10;
  };
  EXPECT_EQ(unconfirmed_after(tenfold), (std::set<std::string>{"tree-faster", "update-tenth"}));
}

TEST(Claims, OurKernelsDecideOnlyWhereThePaperHasNoAlgorithm) {
  const Edit drop_ours = [](Measurement& row) {
    row.verified = row.kernel != "sweep" && !row.kernel.starts_with("quadtree");
  };
  EXPECT_EQ(unconfirmed_after(drop_ours), (std::set<std::string>{"parallel", "three-d"}));
  for (const std::string& id : kJudgedOnOurs)
    EXPECT_TRUE(mentions(judged(id, papers_world().files).caveats, "Judged on our"));
}

TEST(Claims, NoTimeDecidesAClaimAboutAnAlgorithm) {
  const std::set<std::string> ids = unconfirmed_after([](Measurement& row) {
    scale(row, std::pow(row.boxes, 0.1 * static_cast<double>(row.kernel.size() + row.workload.size() % 3)));
  });
  EXPECT_TRUE(ids.contains("tree-faster"));
  for (const std::string& id : ids) EXPECT_NE(both_sides(id, papers_world().files).scope, "algorithm") << id;
}

TEST(Claims, OnlyThePapersOwnAlgorithmsAreEverCalledContradicted) {
  for (const auto& [id, cases] : kCases) {
    const bool about_algorithm = both_sides(id, papers_world().files).scope == "algorithm";
    const std::string ours = about_algorithm ? "does not hold for ours" : "does not carry over to C++";
    EXPECT_EQ(judged_after(id, cases.contradicted[0], false).wording, ours);
    EXPECT_EQ(judged_after(id, cases.contradicted[0]).wording,
              about_algorithm && !kJudgedOnOurs.contains(id) ? "contradicted" : ours);
  }
}

TEST(Claims, AFileWithoutPublishedKernelsOrCountsHasItsFiguresUnderTuned) {
  World world = papers_world();
  std::erase_if(world.files[kHost].measurements,
                [](const Measurement& row) { return row.kernel.starts_with("paper-"); });
  kNoOperations(world);
  const nlohmann::json entries =
      claims_json(std::vector{both_sides("tree-faster", world.files), both_sides("gas", world.files)});
  EXPECT_EQ(entries[0].at("verdict"), "not measured");
  EXPECT_EQ(entries[0].at("tuned").at("verdict"), "confirmed");
  EXPECT_EQ(entries[1].at("tuned").at("verdict"), "not measured");
  EXPECT_NE(entries[1].at("tuned").value("measured", "").find("on gas:10000, in time: 1.1"),
            std::string::npos);
}

TEST(Claims, TheGridsSavingsAreNotHeldAgainstTheTree) {
  EXPECT_EQ(judged_after("dispersion", operations("hgrid", "polydisperse:10000,ratio=100", 4)).verdict,
            "confirmed");
}

TEST(Claims, OurWayOfCuttingGrainsDoesNotContradictThePaper) {
  EXPECT_EQ(judged_after("dispersion", hurt_by_wide_sizes()).verdict, "inconclusive");
}

TEST(Claims, OneRepetitionDecidesNothing) {
  const Judgement verdict = judged_after("tree-faster", [](World& world) {
    world.edit("quadtree", "", [](Measurement& row) { row.ns_per_box_step = {{1, 1, 1}, {1}}; });
  });
  EXPECT_EQ(verdict.verdict, "inconclusive") << verdict.measured();
}

TEST(Claims, AShortReplayOfTheDrumDecidesNothing) {
  const Judgement verdict = judged_after("tree-faster", [](World& world) {
    world.edit("quadtree", "", [](Measurement& row) { row.steps = 100; });
  });
  EXPECT_EQ(verdict.verdict, "not measured") << verdict.measured();
}

TEST(Claims, ColdThreadedAndRenumberedRowsAreNotTakenForPlainOnes) {
  for (const Edit& edit :
       {Edit([](Measurement& row) { row.cache = "cold"; }), Edit([](Measurement& row) { row.threads = 2; }),
        Edit([](Measurement& row) { row.order = "random"; })}) {
    EXPECT_EQ(judged_after("tree-faster", [&](World& world) { world.edit("sweep", "", edit); }).verdict,
              "not measured");
  }
}

TEST(Claims, SimulatedMissesAreCalledSoAndOnlyTheHostsCount) {
  const auto with_counts = [](const char* source, const char* model) {
    return judged_after("cache-bump", [=](World& world) {
      world.edit("quadtree-dense", "drum:", [=](Measurement& row) {
        row.counters[0].source = source;
        row.counters[0].model = model;
      });
    });
  };
  EXPECT_NE(with_counts("simulated", "host").measured().find("L2, simulated"), std::string::npos);
  EXPECT_NE(with_counts("papi", "host").measured().find("L2, counted by papi"), std::string::npos);
  EXPECT_EQ(with_counts("simulated", "xeon-e5-2680v4").verdict, "not measured");
}

TEST(Claims, TheOctaveVerdictSaysThatThereIsNoJustInTimeCompiler) {
  EXPECT_TRUE(mentions(judged("compiled", papers_world().files).caveats, "no just-in-time"));
}

TEST(Claims, AMissingToolIsGivenAsTheReason) {
  const Judgement verdict = judged_after("compiled", [](World& world) {
    world.files[kHost].experiments["compiled"] = share({{"unavailable", "Octave is not installed"}});
  });
  EXPECT_EQ(verdict.verdict, "not measured");
  EXPECT_TRUE(mentions(verdict.caveats, "Octave is not installed"));
}

TEST(Claims, ADamagedExperimentIsAnInputError) {
  const Change damage = [](World& world) {
    world.files[kHost].experiments["complexity"] = share({{"tool", 3}});
  };
  EXPECT_THROW(judged_after("complexity", damage), InputError);
}

TEST(Claims, OnlyTheFirstFilesProcessorGivesTheVerdict) {
  const Results full = papers_world().files[kHost];
  Results empty;
  empty.context.cpu = "another";
  const Judgement foreign = judged("gas", {empty, full});
  EXPECT_EQ(foreign.verdict, "not measured");
  EXPECT_EQ(foreign.machine, "file 1");
  EXPECT_EQ(foreign.by_machine.at(1).verdict, "confirmed");

  empty.context.cpu = full.context.cpu;
  const Judgement completed = judged("gas", {empty, full});
  EXPECT_EQ(completed.verdict, "confirmed");
  EXPECT_EQ(completed.machine, "file 2");
}

TEST(Claims, EfficiencyCoresDoNotStandForAnAppleChip) {
  const Judgement verdict = judged_after("apple", [](World& world) {
    slow("quadtree", "", 3, kM2)(world);
    world.files[kM2].context.all = share({{"pinning", {{"core_kind", "efficiency"}}}});
  });
  EXPECT_EQ(verdict.verdict, "confirmed");
  EXPECT_EQ(verdict.machine, "file 5 against file 2");
  EXPECT_TRUE(mentions(verdict.caveats, "M4 alone"));
}

TEST(Claims, VerdictsSurviveTheResultFile) {
  const Results original = papers_world().files[kHost];
  const std::vector<std::string> label = {"host"};
  const std::vector<Results> read_back = {parse_results(format_results(original), "host")};
  EXPECT_EQ(claims_json(judge_claims(read_back, label)),
            claims_json(judge_claims(std::vector{original}, label)));
}

TEST(Series, IndependentErrorsAddInQuadrature) {
  const Estimate two{2, 2 / std::exp(0.3), 2 * std::exp(0.6)};
  const Estimate eight{8, 8 / std::exp(0.8), 8 * std::exp(0.4)};
  const Estimate ratio = claims::quotient(two, eight).value_or(Estimate{});
  EXPECT_NEAR(ratio.low, 0.25 / std::exp(0.5), 1e-12);
  EXPECT_NEAR(ratio.high, 0.25 * std::exp(1.0), 1e-12);
  const Estimate mean = claims::mean_of({{1, two}, {2, eight}}).value_or(Estimate{});
  EXPECT_NEAR(mean.median, 4, 1e-12);
  EXPECT_NEAR(mean.high, 4 * std::exp(std::hypot(0.6, 0.4) / 2), 1e-12);
}

}  // namespace
}  // namespace drumbench::synthetic
