// The only file that compiles Google Benchmark's header.

#include "harness/measure/timing.hpp"

#include <benchmark/benchmark.h>

#include <algorithm>
#include <ctime>
#include <exception>
#include <nlohmann/json.hpp>
#include <sstream>

#include "harness/system/clocks.hpp"
#include "workloads/progress.hpp"

namespace drumbench {
namespace {

using nlohmann::json;

/// The library also takes its flags from the environment. These are the ones that would upset the rounds.
void initialise_library() {
  std::vector<std::string> words = {"drumbench",
                                    "--benchmark_filter=.",
                                    "--benchmark_repetitions=1",
                                    "--benchmark_enable_random_interleaving=false",
                                    "--benchmark_list_tests=false",
                                    "--benchmark_min_warmup_time=0",
                                    "--benchmark_perf_counters=",
                                    "--benchmark_out="};
  std::vector<char*> arguments(words.size());
  std::transform(words.begin(), words.end(), arguments.begin(),
                 [](std::string& word) { return word.data(); });
  int count = static_cast<int>(arguments.size());
  benchmark::Initialize(&count, arguments.data());
  benchmark::BenchmarkReporter::Context::executable_name = "drumbench";
}

template <class Action>
json report_of(const Action& action) {
  initialise_library();
  std::ostringstream text;
  benchmark::JSONReporter reporter;
  reporter.SetOutputStream(&text);
  action(reporter);
  return json::parse(text.str());
}

/// A coarse clock may see no time pass in a tiny workload, and a ratio cannot be taken with zero.
double nanoseconds_per(double seconds, std::uint64_t count) {
  return std::max(seconds * 1e9, 1.0) / static_cast<double>(std::max<std::uint64_t>(count, 1));
}

/// Times the first build, and then a step for each turn of `loop`, which is like a benchmark::State.
template <class Loop>
Repetition time_steps(Loop& loop, Fixture& fixture) {
  Repetition repetition;
  fixture.load();
  Stopwatch watch;
  fixture.update();
  fixture.contacts();
  repetition.first_build = watch.lap();

  while (loop.KeepRunning()) {
    fixture.load();
    watch.lap();
    fixture.update();
    const double update = watch.lap();
    fixture.contacts();
    const double contacts = watch.lap();
    loop.SetIterationTime(update + contacts);
    repetition.update += update;
    repetition.contacts += contacts;
  }
  fixture.finish();
  return repetition;
}

std::optional<Repetition> time_turn(benchmark::State& state, const BenchmarkCase& index) {
  if (!index.time_elsewhere) return time_steps(state, *index.make());
  const std::optional<Repetition> repetition = index.time_elsewhere();
  if (!repetition) return std::nullopt;
  const double step = (repetition->update + repetition->contacts) / static_cast<double>(state.max_iterations);
  while (state.KeepRunning()) state.SetIterationTime(step);
  return repetition;
}

/// The repetitions of a case so far.
struct CaseRecord {
  std::vector<Repetition> repetitions;
  bool has_left = false;
};

void take_turn(benchmark::State& state, const FrameStore& store, const BenchmarkCase& index,
               CaseRecord& record) {
  if (record.has_left) return;
  if (const std::optional<Repetition> done = time_turn(state, index)) {
    record.repetitions.push_back(*done);
    state.counters["ns_per_box_step"] = nanoseconds_per(done->update + done->contacts, store.box_steps());
  } else {
    record = {{}, true};
  }
}

CaseTimes times_of(const CaseRecord& record, const FrameStore& store) {
  CaseTimes times;
  for (const Repetition& repetition : record.repetitions) {
    times.first_build.push_back(nanoseconds_per(repetition.first_build, store.first_boxes()));
    times.update.push_back(nanoseconds_per(repetition.update, store.box_steps()));
    times.contacts.push_back(nanoseconds_per(repetition.contacts, store.box_steps()));
  }
  return times;
}

/// The library can only shuffle repetitions, which would not pair them. So each is registered on its own, and
/// its row is then numbered as the repetition that it is.
json finished_rows(const json& rows, std::span<const BenchmarkCase> cases,
                   std::span<const CaseRecord> records) {
  const std::vector<std::size_t> order = running_order(cases);
  std::vector<std::size_t> seen(cases.size());
  json finished = json::array();
  for (std::size_t i = 0; i < order.size(); ++i) {
    const std::size_t index = order[i];
    if (records[index].has_left) continue;
    json& row = finished.emplace_back(rows.at(i));
    row["family_index"] = index;
    row["repetitions"] = cases[index].repetitions;
    row["repetition_index"] = seen[index];
    const Repetition& repetition = records[index].repetitions.at(seen[index]++);
    if (cases[index].time_elsewhere) row["cpu_time"] = nanoseconds_per(repetition.cpu, row.at("iterations"));
  }
  return finished;
}

/// Names come from files, and the library neither escapes all bytes nor replaces those that are not UTF-8.
std::string printable(std::string name) {
  std::replace_if(
      name.begin(), name.end(), [](unsigned char byte) { return byte < ' ' || byte > '~'; }, '?');
  return name;
}

}  // namespace

std::vector<std::size_t> running_order(std::span<const BenchmarkCase> cases) {
  std::vector<std::size_t> order;
  for (std::size_t round = 0;; ++round) {
    const std::size_t before = order.size();
    for (std::size_t i = 0; i < cases.size(); ++i) {
      const std::size_t index = round % 2 == 0 ? i : cases.size() - 1 - i;
      if (round < cases[index].repetitions) order.push_back(index);
    }
    if (order.size() == before) return order;
  }
}

RaceResult race(const FrameStore& store, std::span<const BenchmarkCase> cases) {
  const std::vector<std::size_t> order = running_order(cases);
  std::vector<CaseRecord> records(cases.size());
  Progress progress("timing", order.size());
  std::exception_ptr error;

  benchmark::ClearRegisteredBenchmarks();
  for (const std::size_t index : order) {
    const auto repetition = [&, index](benchmark::State& state) {
      try {
        if (!error) take_turn(state, store, cases[index], records[index]);
        progress.advance();
      } catch (...) {
        error = std::current_exception();
      }
      if (error || records[index].has_left) state.SkipWithError("abandoned");
    };
    auto* registered = benchmark::RegisterBenchmark(printable(cases[index].name).c_str(), repetition);
    registered->Iterations(static_cast<benchmark::IterationCount>(store.frames() - 1))->UseManualTime();
  }
  json report = report_of([](auto& reporter) { benchmark::RunSpecifiedBenchmarks(&reporter); });
  benchmark::ClearRegisteredBenchmarks();
  if (error) std::rethrow_exception(error);

  RaceResult result{{}, share(finished_rows(report["benchmarks"], cases, records))};
  for (const CaseRecord& record : records) result.cases.push_back(times_of(record, store));
  return result;
}

SharedJson benchmark_context() {
  return share(report_of([](auto& reporter) {
    reporter.ReportContext(benchmark::BenchmarkReporter::Context());
    reporter.Finalize();
  })["context"]);
}

namespace {

/// Stands in for benchmark::State where the library does not run.
class StepLoop {
 public:
  explicit StepLoop(std::size_t steps) : steps_(steps) {}

  bool KeepRunning() {
    if (done_ == 0) cpu_seconds_ -= thread_cpu_seconds();
    if (done_ == steps_) cpu_seconds_ += thread_cpu_seconds();
    return done_++ < steps_;
  }

  void SetIterationTime(double /*seconds*/) {}
  double cpu_seconds() const { return cpu_seconds_; }

 private:
  static double thread_cpu_seconds() {
    timespec time{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
  }

  std::size_t steps_;
  std::size_t done_ = 0;
  double cpu_seconds_ = 0.0;
};

}  // namespace

Repetition time_alone(const FrameStore& store, Fixture& fixture) {
  StepLoop loop(store.frames() - 1);
  Repetition repetition = time_steps(loop, fixture);
  repetition.cpu = loop.cpu_seconds();
  return repetition;
}

}  // namespace drumbench
