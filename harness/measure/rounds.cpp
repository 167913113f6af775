#include "harness/measure/rounds.hpp"

#include <benchmark/benchmark.h>

#include <algorithm>
#include <cmath>
#include <exception>
#include <sstream>

#include "harness/system/clocks.hpp"
#include "harness/system/json.hpp"
#include "harness/system/ranges.hpp"
#include "workloads/progress.hpp"

namespace drumbench {
namespace {

/// A round whose repetitions took this much longer than those of the quietest is noisy.
constexpr double kNoisyRound = 1.1;
constexpr double kMostUnkeptSeconds = 10;

json report_of(void (*action)(benchmark::JSONReporter&)) {
  // The library also takes its flags from the environment. These are the ones that would upset the rounds.
  std::vector<std::string> words = {"drumbench"};
  for (const char* flag : {"filter=.", "repetitions=1", "enable_random_interleaving=false",
                           "list_tests=false", "min_warmup_time=0", "perf_counters=", "out="})
    words.push_back(std::string("--benchmark_") + flag);
  auto arguments =
      transformed(words, [](const std::string& word) { return const_cast<char*>(word.c_str()); });
  int count = static_cast<int>(arguments.size());
  benchmark::Initialize(&count, arguments.data());
  benchmark::BenchmarkReporter::Context::executable_name = "drumbench";

  std::ostringstream text;
  benchmark::JSONReporter reporter;
  reporter.SetOutputStream(&text);
  action(reporter);
  return json::parse(text.str());
}

/// Names come from files, and the library neither escapes all bytes nor replaces those that are not UTF-8.
std::string printable(std::string name) {
  std::replace_if(
      name.begin(), name.end(), [](unsigned char byte) { return byte < ' ' || byte > '~'; }, '?');
  return name;
}

/// One case's part in one round.
struct Turn {  // NOLINT(bugprone-exception-escape): an empty JSON value throws nothing
  Repetition repetition;
  json row;

  double seconds() const { return nanoseconds_per(repetition.update + repetition.contacts, 1); }
};

/// By the case's index.
using Round = std::map<std::size_t, Turn>;

class Race {
 public:
  explicit Race(std::span<const BenchmarkCase> cases) : cases_(cases), has_left_(cases.size()) {}

  /// The library can only shuffle repetitions, which would not pair them. So each is registered on its own.
  Round time_round(std::size_t number, Progress& progress) {
    const std::vector<std::size_t> order = order_of(number);
    if (order.empty()) return {};

    Round round;
    std::exception_ptr error;
    for (const std::size_t index : order) {
      const auto take_turn = [&, index](benchmark::State& state) {
        std::optional<Repetition> done;
        try {
          if (!error) done = cases_[index].repeat();
        } catch (...) {
          error = std::current_exception();
        }
        progress.advance();
        has_left_[index] = !done;
        if (!done) return state.SkipWithError("abandoned");
        const double seconds = done->update + done->contacts;
        while (state.KeepRunning()) state.SetIterationTime(seconds / static_cast<double>(done->steps));
        state.counters["ns_per_box_step"] = nanoseconds_per(seconds, done->box_steps);
        round[index].repetition = *done;
      };
      auto* registered = benchmark::RegisterBenchmark(printable(cases_[index].name).c_str(), take_turn);
      registered->Iterations(static_cast<benchmark::IterationCount>(cases_[index].steps))->UseManualTime();
    }
    const json report = report_of([](auto& reporter) { benchmark::RunSpecifiedBenchmarks(&reporter); });
    benchmark::ClearRegisteredBenchmarks();
    if (error) std::rethrow_exception(error);
    for (std::size_t i = 0; i < order.size(); ++i) {
      if (round.contains(order[i])) round[order[i]].row = report.at("benchmarks").at(i);
    }
    return round;
  }

  RaceResult result_of(const std::vector<Round>& rounds) const {
    RaceResult result{std::vector<std::vector<Repetition>>(cases_.size()), nullptr};
    json rows = json::array();
    for (std::size_t number = 0; number < rounds.size(); ++number) {
      for (const std::size_t index : order_of(number)) {
        const Turn& turn = rounds[number].at(index);
        result.repetitions[index].push_back(turn.repetition);
        json& row = rows.emplace_back(turn.row);
        row["family_index"] = index;
        row["repetitions"] = cases_[index].repetitions;
        row["repetition_index"] = number;
        row["cpu_time"] = nanoseconds_per(turn.repetition.cpu, turn.repetition.steps);
      }
    }
    result.rows = share(std::move(rows));
    return result;
  }

 private:
  std::vector<std::size_t> order_of(std::size_t round) const {
    std::vector<std::size_t> order;
    for (std::size_t index = 0; index < cases_.size(); ++index) {
      if (round < cases_[index].repetitions && !has_left_[index]) order.push_back(index);
    }
    if (round % 2 == 1) std::reverse(order.begin(), order.end());
    return order;
  }

  std::span<const BenchmarkCase> cases_;
  std::vector<bool> has_left_;
};

/// The geometric mean, over a round's cases, of its time over the case's best.
double slowdown(const Round& round, const std::vector<Round>& rounds) {
  double sum = 0;
  for (const auto& [index, turn] : round) {
    double best = turn.seconds();
    for (const Round& other : rounds) {
      if (other.contains(index)) best = std::min(best, other.at(index).seconds());
    }
    sum += std::log(turn.seconds() / best);
  }
  return std::exp(sum / static_cast<double>(std::max<std::size_t>(round.size(), 1)));
}

}  // namespace

double nanoseconds_per(double seconds, std::size_t count) {
  return std::max(seconds * 1e9, 1.0) / static_cast<double>(std::max<std::size_t>(count, 1));
}

RaceResult race(std::span<const BenchmarkCase> cases, std::size_t spare_rounds,
                const std::function<void(const RaceResult&)>& keep) {
  std::size_t planned = 0;
  std::size_t turns = 0;
  for (const BenchmarkCase& each : cases) {
    planned = std::max(planned, each.repetitions);
    turns += each.repetitions;
  }
  Race race(cases);
  std::vector<Round> rounds;
  double unkept_seconds = kMostUnkeptSeconds;
  for (Progress progress("timing", turns); rounds.size() < planned;) {
    Stopwatch watch;
    rounds.push_back(race.time_round(rounds.size(), progress));
    if (!keep || (unkept_seconds += watch.lap()) < kMostUnkeptSeconds) continue;
    keep(race.result_of(rounds));
    unkept_seconds = 0;
  }

  std::size_t repeated = 0;
  const auto quieter = [&](const Round& a, const Round& b) {
    return slowdown(a, rounds) < slowdown(b, rounds);
  };
  for (; repeated < spare_rounds && !rounds.empty(); ++repeated) {
    const auto [quietest, noisiest] = std::minmax_element(rounds.begin(), rounds.end(), quieter);
    if (slowdown(*noisiest, rounds) < kNoisyRound * slowdown(*quietest, rounds)) break;
    Progress progress("timing a noisy round again", noisiest->size());
    const std::size_t noisiest_index = noisiest - rounds.begin();
    Round again = race.time_round(noisiest_index, progress);
    rounds.push_back(again);  // So that both are held against the same best times.
    const bool is_quieter = quieter(again, rounds[noisiest_index]);
    rounds.pop_back();
    if (is_quieter) rounds[noisiest_index] = std::move(again);
  }
  RaceResult result = race.result_of(rounds);
  result.repeated_rounds = repeated;
  return result;
}

SharedJson benchmark_context() {
  return share(report_of([](auto& reporter) {
    reporter.ReportContext(benchmark::BenchmarkReporter::Context());
    reporter.Finalize();
  })["context"]);
}

}  // namespace drumbench
