#include "harness/suite/experiments/compiled.hpp"

#include <fmt/format.h>

#include <sstream>

#include "harness/replay/replay.hpp"
#include "harness/results/ratios.hpp"
#include "harness/results/results.hpp"
#include "harness/system/json.hpp"
#include "harness/system/pinning.hpp"
#include "harness/system/process.hpp"
#include "workloads/input_error.hpp"
#include "workloads/workload.hpp"
#include "workloads/workload_hash.hpp"

namespace drumbench::octave {
namespace {

constexpr const char* kProgram = "octave-cli";

/// Octave did not run a script to its end.
struct Failure : std::runtime_error {
  using std::runtime_error::runtime_error;
};

std::string evaluate(const std::string& statement) {
  std::vector<std::string> command = {kProgram, "--norc", "--quiet", "--no-history", "--eval", statement};
  for (const auto& folder :
       {data_folder() / "octave/quadtree", data_folder() / "octave/race", mex_folder()}) {
    command.insert(command.end(), {"--path", folder.string()});
  }
  ProcessOptions options;
  options.environment = {"OMP_NUM_THREADS=1", "OPENBLAS_NUM_THREADS=1"};
  const ProcessResult run = run_process(command, options);
  if (run.status != 0) throw Failure(fmt::format("Octave failed on {}: {}", statement, run.errors));
  return run.output;
}

std::vector<BoxId> occupied_slots(Boxes<2> boxes) {
  std::vector<BoxId> slots;
  for (BoxId slot = 0; slot < boxes.size(); ++slot) {
    if (!boxes[slot].is_vacant()) slots.push_back(slot);
  }
  return slots;
}

class RecordedAnswers final : public KernelAdapter {
 public:
  explicit RecordedAnswers(ScratchFile file) : file_(std::move(file)) {}

  void update(std::span<const double> bounds) override { slots_ = occupied_slots(as_boxes<2>(bounds)); }

  void contacts() override {
    std::uint32_t count = 0;
    offset_ = file_.read_one(offset_, count);
    pairs_.resize(count);
    offset_ = file_.read<Pair>(offset_, pairs_);
    for (Pair& pair : pairs_) pair = {slots_.at(pair.a - 1), slots_.at(pair.b - 1)};
  }

  std::span<const Pair> pairs() const override { return pairs_; }

 private:
  ScratchFile file_;
  std::uint64_t offset_ = 0;
  /// The slot of each of this step's rows.
  std::vector<BoxId> slots_;
  std::vector<Pair> pairs_;
};

void require_exact(const std::string& workload, const FrameStore& store, const ScratchFile& frames) {
  const ReferencePairs reference(store);
  for (const char* kernel : {"interpreted", "compiled"}) {
    const Verification verification = verify(store, reference, *record_answers(kernel, frames));
    if (verification.outcome != Outcome::exact) {
      throw VerificationFailed(std::string("under Octave, the ") + kernel + " quadtree is wrong on " +
                               workload + ": " + verification.reason);
    }
  }
}

json race_on(const std::string& workload, const RaceOptions& options) {
  WorkloadOptions opening;
  opening.frames = options.frames;
  WorkloadHash hash;
  const FrameStore store =
      FrameStore::record(*open_workload(workload, opening), [&](const Frame& frame) { hash.add(frame); });
  if (store.dimension() != 2 || store.box_steps() == 0) {
    throw InputError(workload, "the race under Octave takes two or more frames in two dimensions");
  }
  const ScratchFile frames = export_frames(store);
  require_exact(workload, store, frames);

  const Pinning pinning(1, options.cores);
  std::istringstream lines(evaluate(fmt::format("race('{}', {});", frames.path(), options.repetitions)));
  // A line per repetition has the seconds of both, for all steps but the first.
  std::array<std::vector<double>, 2> samples;
  for (std::size_t i = 0; i < 2 * options.repetitions; ++i) {
    double seconds = 0;
    if (!(lines >> seconds)) throw Failure("Octave printed no times: " + lines.str());
    samples[i % 2].push_back(seconds * 1e9 / static_cast<double>(store.box_steps()));
  }
  const Timing interpreted = timing_of(samples[0]);
  const Timing compiled = timing_of(samples[1]);
  return {{"workload", workload},
          {"workload_hash", hash.hex()},
          {"boxes", store.first_boxes()},
          {"steps", store.frames()},
          {"interpreted", interpreted},
          {"compiled", compiled},
          {"speed_up", ratio_of(interpreted, compiled, true)}};
}

}  // namespace

std::string obstacle() {
  if (!tool_version(kProgram, "--version")) return "Octave is not installed";
  if (!fs::exists(data_folder() / "octave/race")) return "the source in octave/ is no longer there";
  if (!fs::exists(mex_folder() / "drumbench_search.mex")) {
    return "the MEX file is not built: install Octave's headers and mkoctfile (octave-dev), and build again";
  }
  return "";
}

ScratchFile export_frames(const FrameStore& store) {
  ScratchFile file;
  std::vector<Box<2>> rows;
  for (FrameCursor reader(store); reader.next();) {
    const Boxes<2> boxes = as_boxes<2>(reader.bounds());
    rows.clear();
    for (const BoxId slot : occupied_slots(boxes)) rows.push_back(boxes[slot]);
    file.append_one(static_cast<std::uint32_t>(rows.size()));
    file.append<Box<2>>(rows);
  }
  return file;
}

std::unique_ptr<KernelAdapter> record_answers(const std::string& kernel, const ScratchFile& frames) {
  ScratchFile answers;
  evaluate(fmt::format("replay('{}', '{}', '{}');", kernel, frames.path(), answers.path()));
  return std::make_unique<RecordedAnswers>(std::move(answers));
}

json verify_and_race(const RaceOptions& options) {
  if (const std::string why = obstacle(); !why.empty()) return {{"unavailable", why}};
  try {
    json races = json::array();
    for (const std::string& workload : options.workloads) races.push_back(race_on(workload, options));
    return {{"interpreter", tool_version(kProgram, "--version").value_or("")}, {"races", races}};
  } catch (const Failure& failure) {
    return {{"unavailable", failure.what()}};
  }
}

}  // namespace drumbench::octave

nlohmann::json drumbench::compiled_experiment(CoreKind cores) {
  return octave::verify_and_race({.cores = cores});
}
