#include <gtest/gtest.h>

#include <cmath>
#include <functional>
#include <map>
#include <nlohmann/json.hpp>
#include <set>

#include "harness/report/claims/claims.hpp"
#include "harness/report/claims/selection.hpp"
#include "tests/claims/synthetic.hpp"
#include "workloads/input_error.hpp"

namespace drumbench::synthetic {
namespace {

using claims::ClaimVerdict;
using claims::judge_claims;
using Change = std::function<void(World&)>;

ClaimVerdict judged(const std::string& id, const std::vector<Results>& files) {
  std::vector<std::string> labels;
  for (std::size_t i = 0; i < files.size(); ++i) labels.push_back("file " + std::to_string(i + 1));
  for (const ClaimVerdict& verdict : judge_claims(files, labels)) {
    if (verdict.id == id) return verdict;
  }
  throw std::logic_error("no claim " + id);
}

ClaimVerdict judged_after(const std::string& id, const Change& change) {
  World world = papers_world();
  change(world);
  return judged(id, world.files);
}

bool mentions(const std::vector<std::string>& caveats, const char* words) {
  return std::any_of(caveats.begin(), caveats.end(),
                     [&](const std::string& caveat) { return caveat.find(words) != std::string::npos; });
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

Change misses_at_bump(double misses) {
  return [=](World& world) {
    world.edit("quadtree-dense", "drum:5058",
               [=](Measurement& row) { row.counters[0].per_box_step["l2_misses"] = misses; });
  };
}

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

const std::map<std::string, Cases> kCases = {
    {"linear",
     {{steepen("sweep", 0.4), steepen("quadtree", -0.4)},
      {steepen("sweep", 0.165), slow("quadtree", "drum:7599", 2)},
      {kNoBoxPhase, drop("sweep", "drum:1")}}},
    {"tree-faster",
     {{slow("quadtree", "drum:", 1.3)},
      {phases("quadtree", "drum:", 2, 16.9)},
      {kNoBoxPhase, drop("sweep")}}},
    {"update-tenth",
     {{phases("quadtree", "drum:", 8, 14)}, {phases("quadtree", "drum:", 3.6, 14)}, {drop("sweep")}}},
    {"contacts-share",
     {{phases("quadtree", "drum:", 9, 9)}, {phases("quadtree", "drum:", 6, 14)}, {drop("quadtree")}}},
    {"parallel", {{two_threads(16)}, {two_threads(16 / 1.2)}, {drop("quadtree", "drums:")}}},
    {"inlining",
     {{slow("quadtree:noinline", "drum:2522", 1.5), slow("quadtree:noinline", "drum:12651", 0.6),
       slow("quadtree:shifted", "drum:", 1.3)},
      {slow("quadtree:shifted", "drum:", 1.15)},
      {drop("quadtree:noinline", "drum:1"), drop("quadtree:shifted")}}},
    {"cache-bump",
     {{slow("quadtree-dense", "drum:5058", 1 / 1.3), misses_at_bump(1)},
      {slow("quadtree-dense", "drum:5058", 1.05 / 1.3), slow("quadtree-dense", "drum:4500", 3)},
      {kNoCounters, drop("quadtree-dense", "drum:5058")}}},
    {"tree-size", {{deepen(2), deepen(-2)}, {deepen(1), deepen(-1)}, {drop("quadtree-dense", "drum:2522")}}},
    {"complexity",
     {{slow("quadtree:noinline", "drum:", 0.5), [](World& world) { world.set_complexity(90, 3); }},
      {phases("quadtree:noinline", "drum:", 2, 18), [](World& world) { world.set_complexity(273, 30); }},
      {kNoExperiments, drop("quadtree:noinline")}}},
    {"o3",
     {{slow("quadtree:o3", "drum:", 0.8)},
      {slow("quadtree:o3", "drum:", 1 / 1.05)},
      {drop("quadtree:o3"), drop("quadtree:shifted")}}},
    {"compiled",
     {{[](World& world) {
        world.set_speed_ups({2, 12, 18});
      }},
      {[](World& world) {
         world.set_speed_ups({4, 12, 18});
       },
       [](World& world) {
         world.set_speed_ups({8, 12, 100});
       }},
      {kNoExperiments,
       [](World& world) {
         world.set_speed_ups({8, 12});
       }}}},
    {"memory-over-clock",
     {{slow("quadtree", "", 0.5, kOldXeon)},
      {slow("quadtree", "", 1 / 1.2, kOldXeon)},
      {drop("quadtree", "", kOldXeon),
       [](World& world) {
         world.edit(
             "quadtree", "", [](Measurement& row) { row.workload_hash = "other"; }, kOldXeon);
       }}}},
    {"apple",
     {{slow("quadtree", "", 2, kM2), slow("quadtree", "drum:12651", 0.5, kM4)},
      {slow("quadtree", "", 1.25, kM2)},
      {drop("quadtree", "", kXeon)}}},
    {"pruned-tree",
     {{steepen("pruned-tree", -0.12), steepen("quadtree", 0.3)},
      {steepen("pruned-tree", -0.07)},
      {drop("pruned-tree")}}},
    {"dispersion",
     {{slow("quadtree", "polydisperse:10000,ratio=100", 3)},
      {slow("quadtree", "polydisperse:10000,ratio=100", 2)},
      {drop("hgrid", "polydisperse:10000,ratio=2")}}},
    {"three-d",
     {{phases("sweep", "drum3d:", 18, 2)}, {phases("sweep", "drum3d:", 19, 2)}, {drop("sweep", "drum3d:")}}},
    {"gas",
     {{phases("sweep", "gas:", 18, 2),
       [](World& world) {
         slow("quadtree", "drum:", 10)(world);
         slow("quadtree", "gas:", 4)(world);
       }},
      {phases("sweep", "gas:", 19, 2)},
      {drop("sweep", "gas:"),
       [](World& world) {
         drop("sweep", "drum:1")(world);
         drop("sweep", "drum:7")(world);
       }}}},
    {"static",
     {{phases("sweep", "static:", 18, 2)},
      {phases("sweep", "static:", 17, 2)},
      {drop("quadtree", "static:")}}},
    {"sph",
     {{slow("quadtree", "sph:", 0.3), slow("sweep", "sph:", 0.2)},
      {phases("quadtree", "sph:", 2, 8.5)},
      {drop("verlet")}}},
};

class Rule : public testing::TestWithParam<std::pair<const std::string, Cases>> {
 protected:
  static void expect_all(const std::vector<Change>& changes, const std::string& expected) {
    ASSERT_FALSE(changes.empty());
    for (const Change& change : changes) {
      const ClaimVerdict verdict = judged_after(GetParam().first, change);
      EXPECT_EQ(verdict.verdict, expected) << verdict.measured;
      EXPECT_EQ(verdict.command.empty(), expected != "not measured") << verdict.command;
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
    for (const char* key : {"claim", "paper", "measured", "command"}) EXPECT_NE(entry.at(key), "");
    EXPECT_TRUE(mentions(entry.at("caveats"), "MATLAB"));
  }
  EXPECT_EQ(ids.size(), 19U);
}

TEST(Claims, AFailedConditionOutranksAMissingOne) {
  const ClaimVerdict verdict = judged_after("cache-bump", [](World& world) {
    kNoCounters(world);
    slow("quadtree-dense", "drum:5058", 0.5)(world);
  });
  EXPECT_EQ(verdict.verdict, "contradicted");
  EXPECT_NE(verdict.command, "");
}

TEST(Claims, OneRepetitionDecidesNothing) {
  const ClaimVerdict verdict = judged_after("tree-faster", [](World& world) {
    world.edit("quadtree", "", [](Measurement& row) { row.ns_per_box_step = {{1, 1, 1}, {1}}; });
  });
  EXPECT_EQ(verdict.verdict, "inconclusive") << verdict.measured;
}

TEST(Claims, AShortReplayOfTheDrumDecidesNothing) {
  const ClaimVerdict verdict = judged_after("tree-faster", [](World& world) {
    world.edit("quadtree", "", [](Measurement& row) { row.steps = 100; });
  });
  EXPECT_EQ(verdict.verdict, "not measured") << verdict.measured;
}

TEST(Claims, ColdAndThreadedRowsAreNotTakenForPlainOnes) {
  for (const Edit& edit : {Edit([](Measurement& row) { row.cache = "cold"; }),
                           Edit([](Measurement& row) { row.threads = 2; })}) {
    EXPECT_EQ(judged_after("tree-faster", [&](World& world) { world.edit("sweep", "", edit); }).verdict,
              "not measured");
  }
}

TEST(Claims, SimulatedMissesAreCalledSoAndOnlyTheHostsCount) {
  const auto with_counts = [](const char* source, const char* model) {
    return judged_after("cache-bump", [=](World& world) {
      world.edit("quadtree-dense", "", [=](Measurement& row) {
        row.counters[0].source = source;
        row.counters[0].model = model;
      });
    });
  };
  EXPECT_TRUE(mentions(with_counts("simulated", "host").caveats, "simulated"));
  EXPECT_FALSE(mentions(with_counts("papi", "host").caveats, "simulated"));
  EXPECT_EQ(with_counts("simulated", "xeon-e5-2680v4").verdict, "not measured");
}

TEST(Claims, TheOctaveVerdictSaysThatThereIsNoJustInTimeCompiler) {
  EXPECT_TRUE(mentions(judged("compiled", papers_world().files).caveats, "no just-in-time"));
}

TEST(Claims, AMissingToolIsGivenAsTheReason) {
  const ClaimVerdict verdict = judged_after("compiled", [](World& world) {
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
  const ClaimVerdict foreign = judged("gas", {empty, full});
  EXPECT_EQ(foreign.verdict, "not measured");
  EXPECT_EQ(foreign.machine, "file 1");
  EXPECT_EQ(foreign.by_machine.at(1).verdict, "confirmed");

  empty.context.cpu = full.context.cpu;
  const ClaimVerdict completed = judged("gas", {empty, full});
  EXPECT_EQ(completed.verdict, "confirmed");
  EXPECT_EQ(completed.machine, "file 2");
}

TEST(Claims, EfficiencyCoresDoNotStandForAnAppleChip) {
  const ClaimVerdict verdict = judged_after("apple", [](World& world) {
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
