#include <gmock/gmock.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "harness/report/race.hpp"
#include "harness/report/sections.hpp"
#include "harness/results/format.hpp"
#include "harness/results/ratios.hpp"

namespace drumbench::report {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

using Times = std::vector<std::pair<std::string, double>>;

/// Each kernel's times stray by up to `noise`, in an order of its own.
void add_run(Results& results, const std::string& workload, std::size_t boxes, const Times& times,
             double noise = 0.001) {
  const std::string run = std::to_string(results.measurements.size());
  for (const auto& [name, time] : times) {
    std::vector<double> samples(9);
    for (std::size_t i = 0; i < 9; ++i) {
      samples[i] =
          time * (1 + noise * (static_cast<double>((i + 4 * results.measurements.size()) % 9) - 4) / 4);
    }
    Measurement& row = results.measurements.emplace_back();
    static_cast<Conditions&>(row) = {
        .workload = workload, .workload_hash = workload, .boxes = boxes, .steps = 100};
    row.kernel = KernelName::parse(name).kernel;
    row.variant = KernelName::parse(name).variant;
    row.run = run;
    row.verified = true;
    row.ns_per_box_step = row.update = row.contacts = timing_of(samples);
    row.working_set_bytes = 100 * boxes;
  }
}

Results one_run(const Times& times, double noise = 0.001) {
  Results results;
  add_run(results, "drum:1000", 1000, times, noise);
  return results;
}

template <class Question>
Answer ask(Question question, const Results& results) {
  return question(Machine("here", results));
}

TEST(Words, NumbersHaveThreeDigitsAndNeverLoseAWholePart) {
  EXPECT_EQ(number(0.012345), "0.0123");
  EXPECT_EQ(number(9.996), "10.0");
  EXPECT_EQ(number(-1234567.8), "-1,234,568");
  EXPECT_EQ(roughly(3149), "3,100");
  EXPECT_EQ(format_estimate({20, 19.54, 100.5}), "20.0 (19.5–100.5)");
  EXPECT_EQ(format_estimate({20, 20, 20}), "20.0");
  EXPECT_EQ(memory(1.25 * (1 << 20)), "1.25 MiB");
}

TEST(Words, NamesAreSafeInAShellAndAsFiles) {
  EXPECT_EQ(shell_word("it's $HOME"), R"('it'\''s $HOME')");
  EXPECT_EQ(slug("../My drum.CSV"), "my-drum-csv");
  EXPECT_EQ(slug("粒子"), "unnamed");
}

TEST(Machines, EqualProcessorsGetDifferentNamesWithoutTheirFolders) {
  std::vector<Results> results(4);
  for (Results& each : results) each.context.cpu = "CPU";
  const std::vector<std::string> files{"x.json", "/home/me/a.json", "one/r.json", "two/r.json"};
  EXPECT_THAT(machine_names(results, files, std::vector<std::string>{"CPU"}),
              ElementsAre("CPU", "CPU (a.json)", "CPU (r.json) #3", "CPU (r.json) #4"));
}

TEST(SizeSeries, GatherAGeneratorsSizesAndLeadWithTheDrum) {
  Results results;
  for (const char* workload :
       {"gas:10", "gas:20", "gas:30", "gas:20,ratio=2", "drum:2", "drum:1", "a:1.csv"}) {
    add_run(results, workload, results.measurements.size() + 1, {{"sweep", 1}});
  }
  std::vector<std::string> found;
  for (const SizeSeries& sizes : size_series_of(results))
    found.push_back(sizes.name() + " " + whole(sizes.size_count()));
  EXPECT_THAT(found, ElementsAre("drum 2", "a:1.csv 1", "gas 3", "gas,ratio=2 1"));
}

TEST(Fastest, IsJudgedAgainstAnotherKernelAndNotItsOwnVariant) {
  const Results results =
      one_run({{"sweep", 30}, {"quadtree", 10}, {"quadtree:o3", 9}, {"quadtree:noinline", 11}});
  EXPECT_THAT(ask(fastest_answer, results).lead,
              testing::MatchesRegex("The winner is quadtree: 3.00 times .* runner-up, sweep."));
}

TEST(Fastest, LeadsWithTheStrongestPeerAndOwnsUpToItsWorstCase) {
  Results results = one_run({{"fast", 10}, {"verlet", 20}, {"cgal", 90}, {"jolt", 40}});
  results.measurements[2].peer = results.measurements[3].peer = true;
  add_run(results, "drum:1000,every=9", 1000, {{"fast", 30}, {"verlet", 40}, {"cells", 20}});
  const Answer answer = ask(fastest_answer, results);
  EXPECT_THAT(answer.lead, HasSubstr("fast: 4.00 times as fast as the strongest library, jolt, and 2.00"));
  EXPECT_THAT(answer.detail, HasSubstr("0.500× verlet (on drum:1000) to 1.50× cells (on drum:1000,every=9)"));
  EXPECT_EQ(Machine("here", results).drum()->races.size(), 1U);
}

TEST(Fastest, IsNotNamedWhenNoiseHidesTheLead) {
  EXPECT_THAT(ask(fastest_answer, one_run({{"sweep", 10.1}, {"quadtree", 10}}, 0.1)).lead,
              HasSubstr("cannot be told apart"));
  EXPECT_THAT(ask(fastest_answer, one_run({{"sweep", 20}, {"quadtree", 10}}, 0)).lead,
              HasSubstr("too few repetitions"));
}

TEST(Fastest, NeverComparesAcrossRuns) {
  Results results = one_run({{"sweep", 30}});
  add_run(results, "drum:1000", 1000, {{"quadtree", 10}});
  EXPECT_THAT(ask(fastest_answer, results).lead, HasSubstr("Only"));
}

TEST(Inlining, CountsOnlyBeyondThePlacementFloor) {
  const auto lead = [](double noinline, double shifted) {
    return ask(inlining_answer,
               one_run({{"quadtree", 10}, {"quadtree:noinline", noinline}, {"quadtree:shifted", shifted}}))
        .lead;
  };
  EXPECT_EQ(lead(10.4, 10.1), "Yes: it speeds up quadtree.");
  EXPECT_EQ(lead(9.6, 10.1), "Yes: it slows down quadtree.");
  EXPECT_THAT(lead(10.4, 9.5), HasSubstr("Not by more"));
}

TEST(Inlining, StaysOpenWithoutAFloorAndSaysHowToGetOne) {
  const Answer answer = ask(inlining_answer, one_run({{"sweep", 10}, {"sweep:noinline", 15}}));
  EXPECT_THAT(answer.lead, HasSubstr("placement has not been ruled out"));
  EXPECT_THAT(answer.command, HasSubstr("--workload drum:1000 --kernels sweep,sweep:noinline,sweep:shifted"));
}

TEST(Noise, IsGradedByTheIntervals) {
  EXPECT_THAT(ask(noise_answer, one_run({{"sweep", 10}}, 0.01)).lead, HasSubstr("Quiet"));
  EXPECT_THAT(ask(noise_answer, one_run({{"sweep", 10}}, 0.2)).lead, HasSubstr("Noisy"));
}

TEST(Charts, TheFitHasTheSlopeOfTheTimePerStep) {
  Results results;
  for (const int boxes : {100, 400, 1600})
    add_run(results, "drum:" + std::to_string(boxes), boxes, {{"sweep", std::sqrt(boxes)}});
  const Machine machine("here", results);
  const Series series = scaling_chart(machine, machine.size_series[0]).value().series.at(0);
  EXPECT_THAT(series.name, HasSubstr("sweep, slope 1.50"));
  EXPECT_NEAR(series.points.at(2).y, 64, 1e-9);
  EXPECT_NEAR(series.fit.at(2)[1], 64, 1e-9);
}

/// Whether each of sweep's points in the scaling chart follows a gap.
std::vector<bool> gaps_in(const Results& results) {
  const Machine machine("here", results);
  const Chart chart = scaling_chart(machine, machine.size_series[0]).value_or(Chart{});
  std::vector<bool> gaps;
  for (const Series& series : chart.series) {
    for (const Point& point : series.points) {
      if (series.name.starts_with("sweep")) gaps.push_back(point.after_gap);
    }
  }
  return gaps;
}

TEST(Charts, LinesBreakWhereAKernelOrAWholeTaskIsMissing) {
  Results results;
  for (const int boxes : {100, 400, 1600})
    add_run(results, "drum:" + std::to_string(boxes), boxes, {{"sweep", 1}, {"fast", 1}, {"cells", 1}});
  add_run(results, "drum:150", 150, {{"quadtree-dense", 1}});
  EXPECT_THAT(gaps_in(results), ElementsAre(false, false, false));
  add_run(results, "drum:200", 200, {{"fast", 1}, {"cells", 1}});
  EXPECT_THAT(gaps_in(results), ElementsAre(false, true, false));
  results.context.tasks = {{.title = "gas:800, 10 frames"}};
  EXPECT_THAT(gaps_in(results), ElementsAre(false, true, false));
  results.context.tasks = {{.title = "drum:800, 10 frames"}};
  EXPECT_THAT(gaps_in(results), ElementsAre(false, true, true));
}

TEST(Charts, ASlopeComesFromTheRoundsWhereTheSizesShareThem) {
  Results results;
  for (const int boxes : {100, 400, 1600})
    add_run(results, "drum:" + std::to_string(boxes), boxes, {{"sweep", boxes == 400 ? 2 : 1}});
  const auto width = [&] {
    const Estimate slope = slope_of(size_series_of(results)[0].curve("sweep")).value_or(Estimate{});
    EXPECT_NEAR(slope.median, 1, 0.01);
    return slope.high - slope.low;
  };
  EXPECT_GT(width(), 1);
  for (Measurement& row : results.measurements) row.group = "one";
  EXPECT_LT(width(), 0.01);
}

TEST(Paper, ItsFiguresUseThePublishedKernelsOrSayThatTheyDoNot) {
  const auto figure = [](const Times& times) {
    const Results results = one_run(times);
    const Section section = paper_section(std::array{Machine("here", results)});
    return *std::find_if(section.charts.begin(), section.charts.end(),
                         [](const Chart& chart) { return chart.id == "paper-figure-10"; });
  };
  EXPECT_EQ(
      figure({{"sweep", 1}, {"quadtree", 2}, {"paper-sweep", 3}, {"paper-quadtree", 4}}).rows.at(0).label,
      "paper-quadtree");
  EXPECT_THAT(figure({{"sweep", 1}, {"quadtree", 2}}).subtitle, HasSubstr("not the published"));
}

TEST(Paper, TheRunsThatTheTreeWinsAreNamed) {
  Results results = one_run({{"sweep", 10}, {"quadtree", 20}});
  add_run(results, "gas3d:500", 500, {{"sweep", 40}, {"quadtree", 10}});
  const auto verdicts = claims::judge_claims(std::array{results}, std::array<std::string, 1>{"here"});
  EXPECT_THAT(claims_section(std::array{Machine("here", results)}, verdicts).paragraphs.back(),
              HasSubstr("in 1 of 2 runs: gas3d:500 (0.250 of its time)"));
}

TEST(Method, SaysWhenTimesAndCountsComeFromDifferentInstructionSets) {
  Results results = one_run({{"sweep", 10}});
  Counts& counts = results.measurements[0].counters.emplace_back();
  counts.source = "simulated";
  counts.all = share({{"instruction_set", "avx2"}});
  for (const char* timed : {"avx2", "avx512"}) {
    results.context.instruction_set = timed;
    const std::string last = method_section(std::array{Machine("here", results)}).paragraphs.back();
    EXPECT_THAT(last, HasSubstr(timed == std::string("avx2")
                                    ? "for its run only"
                                    : "from avx512 code, but the simulated counts from avx2"));
  }
}

TEST(Caches, AreOutgrownWhereTheWorkingSetEqualsThem) {
  Results results = one_run({{"sweep", 10}});
  add_run(results, "drum:4000", 4000, {{"sweep", 10}});
  const Entries curve = size_series_of(results)[0].curve("sweep");
  for (const double boxes : {300, 2500, 90000}) {
    const Outgrowth size = outgrowth(curve, 100 * boxes).value();
    EXPECT_NEAR(size.boxes, boxes, 1e-6);
    EXPECT_EQ(size.extrapolated, boxes != 2500);
  }
}

TEST(Caches, CountsCarryTheirSourceAndAnotherMachinesModelIsNotOurs) {
  Results results = one_run({{"quadtree", 10}, {"quadtree:noinline", 12}});
  for (Measurement& row : results.measurements) {
    row.counters.resize(2);
    row.counters[0].source = row.counters[1].source = "simulated";
    row.counters[0].model = "apple-m2";
    row.counters[0].per_box_step = {{"l1d_misses", 5}, {"l2_misses", 5}};
    row.counters[1].per_box_step = {{"l1d_misses", 0}, {"instructions", 50}};
    row.counters[1].self_test = "failed";
  }
  const Machine machine("here", results);
  const Chart chart = misses_chart(machine, machine.size_series[0], 0).value();
  EXPECT_THAT(chart.title, HasSubstr("simulated, self-test failed"));
  EXPECT_EQ(chart.series.at(0).points.at(0).x, 0);
  EXPECT_FALSE(misses_chart(machine, machine.size_series[0], 1));
  EXPECT_THAT(inlining_effects_chart(machine, machine.size_series[0]).value().rows.at(0).label,
              HasSubstr("simulated"));
}

void count(Measurement& row, double instructions, double misses, const char* source = "simulated") {
  Counts& counts = row.counters.emplace_back();
  counts.source = source;
  counts.per_box_step = {{"instructions", instructions}, {"l1d_misses", misses}};
}

TEST(Why, NamesOnlyTheCountsThatSpanTheGap) {
  const auto lead = [](double instructions, double misses, double fewest_misses = 1,
                       const char* source = "simulated") {
    Results results = one_run({{"fast", 10}, {"sweep", 40}});
    count(results.measurements[0], 100, fewest_misses);
    count(results.measurements[1], instructions, misses, source);
    return ask(why_fastest_answer, results).lead;
  };
  EXPECT_EQ(lead(400, 1.2), "Fewer instructions can explain the gap; cache misses cannot.");
  EXPECT_EQ(lead(110, 5), "Fewer cache misses can explain the gap; instructions cannot.");
  EXPECT_EQ(lead(400, 5), "Fewer instructions and cache misses can explain the gap.");
  EXPECT_EQ(lead(110, 0.005, 0), "The gap is not explained by instructions or cache misses.");
  EXPECT_THAT(lead(400, 5, 1, "papi"), HasSubstr("not counted"));
}

TEST(Why, InliningIsExplainedOnlyWhereItMatters) {
  const auto answer = [](double noinline) {
    Results results =
        one_run({{"quadtree", 10}, {"quadtree:noinline", noinline}, {"quadtree:shifted", 10.1}});
    count(results.measurements[0], 100, 1);
    count(results.measurements[1], 160, 1);
    return ask(why_inlining_answer, results);
  };
  EXPECT_THAT(answer(15).detail,
              HasSubstr("1.50 times as long as quadtree, with 1.60 times the instructions"));
  EXPECT_THAT(answer(10.05).lead, HasSubstr("none to explain"));
}

/// paper-quadtree on three drums, with a quarter of its misses in the nodes, touching 50 bytes per box.
Results traced_drums() {
  Results results;
  results.context.caches = {{"Data", 1, 32'000}, {"Unified", 2, 200'000}};
  for (const std::size_t boxes : {2522, 5058, 7599}) {
    add_run(results, "drum:" + std::to_string(boxes), boxes, {{"paper-quadtree", 10}});
    Measurement& row = results.measurements.back();
    row.statistics = {{"update_operations", 4}, {"contact_operations", boxes == 5058 ? 26 : 16}};
    Counts& counts = row.counters.emplace_back();
    counts.source = "traced";
    counts.by_structure = {{"tree nodes", {10 * boxes, {{"l1d_misses", 1}, {"l2_misses", 0.5}}}},
                           {"candidates", {40 * boxes, {{"l1d_misses", 3}, {"l2_misses", 1.5}}}}};
    counts.miss_curve = {{4096, 5}, {8192, 0}};
  }
  return results;
}

TEST(Structures, StackUpToTheTotalAndTestThePapersArgument) {
  const Results results = traced_drums();
  const Section section = structures_section(std::array{Machine("here", results)});
  const std::vector<Series>& parts = section.charts.at(0).series;
  ASSERT_EQ(parts.size(), 2U);
  EXPECT_EQ(parts[0].name, "tree nodes");
  EXPECT_EQ(parts[1].points.at(0).low, 1);
  EXPECT_EQ(parts[1].points.at(0).high, 4);
  EXPECT_THAT(section.charts.at(2).series.back().name,
              HasSubstr("apple-m2 and apple-m4: 128 KiB and 16 MiB"));
  EXPECT_THAT(section.paragraphs.at(0),
              testing::AllOf(HasSubstr("25% of its L2 misses"), HasSubstr("50% more operations")));
}

TEST(Caches, TheScalingPlotRingsWhereTheTouchedBytesOutgrowThem) {
  const Results results = traced_drums();
  const Machine machine("here", results);
  const Series rings = scaling_chart(machine, machine.size_series[0]).value_or(Chart{}).series.at(1);
  EXPECT_THAT(rings.name, testing::StartsWith("L2"));
  EXPECT_NEAR(rings.points.at(0).x, 4000, 1e-6);
  EXPECT_NEAR(rings.points.at(0).y, 40, 0.1);
}

TEST(Orders, AreComparedWithTheGivenOneAndStayOutOfItsCurves) {
  Results results = one_run({{"sweep", 10}});
  for (const int boxes : {1000, 2000}) {
    add_run(results, "drum:" + std::to_string(boxes), boxes, {{"sweep", 30}});
    results.measurements.back().order = "random";
  }
  const std::array machines{Machine("here", results)};
  EXPECT_EQ(machines[0].drum()->size_count(), 1U);
  const Table orders = field_section(machines).tables.back();
  ASSERT_EQ(orders.rows.size(), 1U);
  EXPECT_EQ(orders.rows[0].back().text, "3.00");
}

TEST(Warnings, OfOneKindShareALine) {
  Results results;
  for (int i = 1; i <= 6; ++i) {
    drumbench::Run& run = results.runs.emplace_back();
    run.workload = "drum:" + std::to_string(i);
    run.warnings = {std::to_string(i) + " were noisy (" + (i == 1 ? "sweep)" : "fast)")};
  }
  results.runs[0].warnings.emplace_back("few frames");
  EXPECT_THAT(warnings_of(Machine("here", results)),
              testing::UnorderedElementsAre(
                  "drum:1, drum:2, drum:3 and 3 more, for instance the first: 1 were noisy (sweep)",
                  "drum:1: few frames"));
}

TEST(Comparison, NeverPairsDifferentFrames) {
  const Results slow = one_run({{"sweep", 20}});
  Results quick = one_run({{"sweep", 10}});
  const std::vector<Machine> same{{"slow", slow}, {"quick", quick}};
  EXPECT_THAT(machines_answer(same).lead, HasSubstr("quick is 2.00 times"));

  quick.measurements[0].workload_hash = "other";
  const std::vector<Machine> different{{"slow", slow}, {"quick", quick}};
  const Section section = comparison_section(different);
  EXPECT_THAT(section.charts, IsEmpty());
  EXPECT_THAT(section.tables, IsEmpty());
  EXPECT_THAT(section.gaps.at(0).what, HasSubstr("hashes differ"));
  EXPECT_EQ(machines_answer(different).lead, "They cannot be compared.");
}

}  // namespace
}  // namespace drumbench::report
