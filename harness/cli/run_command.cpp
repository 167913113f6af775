#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "harness/cli/command_line.hpp"
#include "harness/cli/ranking.hpp"
#include "harness/cli/shared_options.hpp"
#include "harness/counters/pass.hpp"
#include "harness/measure/isolation.hpp"
#include "harness/measure/run_spec.hpp"
#include "harness/replay/catalog.hpp"
#include "harness/replay/plugins.hpp"
#include "workloads/generators/generators.hpp"
#include "workloads/input_error.hpp"
#include "workloads/io/output_file.hpp"

namespace drumbench {
namespace {

class RunCommand final : public Command {
 public:
  void declare(Arguments& arguments) override {
    arguments.add("--workload", workloads_, "A generator, a file or a pattern of files; may be repeated")
        .placeholder("WORKLOAD")
        .required();
    arguments.add("FILE", workload_options_.more_files, "More files of the one workload");
    arguments.add("--out", out_, "The result file").placeholder("FILE.json").required();
    arguments
        .add(
            "--kernels", spec_.kernels,
            "The rivals; one named twice is measured twice (default: sweep and quadtree, both also noinline, "
            "box2d, fast and verlet)")
        .placeholder("K,...")
        .comma_separated();
    plugins_.declare(arguments);
    arguments
        .add("--repetitions", repetitions_, "Replays per kernel (default: 7 to 61, more when they are short)")
        .placeholder("N")
        .range(1, 1000);
    add_kernel_options(arguments, spec_.settings, true);
    arguments.add("--cache", cache_, "cold evicts the kernel's data between steps (default: warm)")
        .one_of({"warm", "cold"});
    arguments.add("--order", order_, "Renumbers the boxes before the replay (default: given)")
        .one_of(kOrderNames);
    arguments
        .add("--time-limit", effort_.time_limit,
             "A kernel that would be timed for longer on one workload gets fewer repetitions, or is skipped")
        .placeholder("SECONDS")
        .range(1e-9);

    runner_arguments_.declare(arguments);
    add_replay_options(
        arguments, workload_options_,
        "Example: drumbench run --workload drum:12651 --kernels sweep,quadtree --out drum.json");
  }

  int run() override {
    plugins_.load();
    complete_spec();
    refuse_to_overwrite(plugins_.files(), out_);
    if (workloads_.size() > 1 && !workload_options_.more_files.empty()) {
      throw InputError(workload_options_.more_files[0],
                       "could belong to any --workload; give each as a pattern in quotes, such as 'dump.*'");
    }
    for (const std::string& name : workloads_)
      refuse_to_overwrite(files_of_workload(name, workload_options_), out_);
    Runner runner(runner_arguments_.options());
    std::map<std::string, DecodedWorkload> files = check_workloads();
    OutputFile out(out_);

    std::vector<RunSpec> specs;
    for (const std::string& workload : workloads_) specs.emplace_back(spec_).workload = workload;
    const Results results = runner.measure(specs, effort_, [&](const RunSpec& spec) {
      fmt::print(stderr, "measuring {}\n", spec.workload);
      auto file = files.extract(spec.workload);
      return file ? std::move(file.mapped()) : decode_workload(spec.workload, workload_options_, spec.order);
    });
    out.write(format_results(results));
    out.commit();
    for (const Run& run : results.runs) fmt::print("\n{}", format_ranking(results, run));
    fmt::print("{}", format_placement_floor(results));
    if (has_kernel_at_fault(results)) return kExitCheckFailed;
    require_what_was_asked_for(results);
    return kExitSuccess;
  }

 private:
  /// Comes after the file is written, so that the other measurements are not lost.
  void require_what_was_asked_for(const Results& results) const {
    for (const Skip& skip : results.skips) {
      const KernelName name{skip.kernel, skip.variant};
      if (skip.kind == "declined" && std::count(named_.begin(), named_.end(), name) > 0) {
        throw InputError(skip.workload, skip.kernel + " declines it: " + skip.reason);
      }
    }
    if (results.measurements.empty()) throw InputError("nothing was measured; " + out_ + " says why");
  }

  void complete_spec() {
    for (const std::string& kernel : spec_.kernels) named_.push_back(require_kernel(kernel));
    spec_.kernels = with_plugins(named_.empty() ? main_kernels() : spec_.kernels);
    spec_.cold = cache_ == "cold";
    spec_.order =
        static_cast<Order>(std::find(kOrderNames.begin(), kOrderNames.end(), order_) - kOrderNames.begin());
    if (repetitions_) effort_.fewest_rounds = effort_.most_rounds = *repetitions_;
  }

  /// Finds bad input before any time is spent on measuring. That takes reading the files, so it returns them.
  std::map<std::string, DecodedWorkload> check_workloads() const {
    std::map<std::string, DecodedWorkload> files;
    std::map<std::string, int> namesakes;
    for (const std::string& workload : workloads_) {
      if (std::count(workloads_.begin(), workloads_.end(), workload) > 1) {
        throw InputError(workload, "is named twice; for a control experiment, name a kernel twice");
      }
      if (files_of_workload(workload, workload_options_).empty()) {
        require_dimension(workload, open_generator(workload, workload_options_)->info().dimension);
        continue;
      }
      DecodedWorkload decoded = decode_workload(workload, workload_options_, spec_.order);
      require_dimension(workload, decoded.store.dimension());
      require_steps(decoded);
      if (const int count = ++namesakes[decoded.name]; count > 1) decoded.name += fmt::format(" ({})", count);
      files.emplace(workload, std::move(decoded));
    }
    return files;
  }

  void require_dimension(const std::string& workload, int dimension) const {
    for (const KernelName& name : named_) {
      if (const auto why = why_not_in_dimension(name.text(), dimension))
        throw InputError(workload, name.text() + " declines it: " + *why);
    }
  }

  std::vector<std::string> workloads_;
  std::string out_;
  RunSpec spec_;
  Effort effort_;
  std::string order_ = "given";
  PluginArguments plugins_;
  /// The kernels of --kernels.
  std::vector<KernelName> named_;
  std::optional<std::size_t> repetitions_;
  std::string cache_ = "warm";
  RunnerArguments runner_arguments_;
  WorkloadOptions workload_options_;
};

/// The hidden command that a child process is started with.
class ChildCommand final : public Command {
 public:
  using Server = void (*)(const std::string& message, const std::string& plugin);
  explicit ChildCommand(Server serve) : serve_(serve) {}

  void declare(Arguments& arguments) override {
    arguments.add("REQUEST", message_, "What to do, as drumbench itself writes it").required();
    arguments.add("PLUGIN", plugin_, "The library that has the kernel");
  }

  int run() override {
    serve_(message_, plugin_);
    return kExitSuccess;
  }

 private:
  Server serve_;
  std::string message_;
  std::string plugin_;
};

}  // namespace

std::unique_ptr<Command> make_isolated_pass_command() {
  return std::make_unique<ChildCommand>(serve_isolated_pass);
}

std::unique_ptr<Command> make_count_pass_command() {
  return std::make_unique<ChildCommand>(counters::serve_count_pass);
}

std::unique_ptr<Command> make_run_command() {
  return std::make_unique<RunCommand>();
}

}  // namespace drumbench
