#include "harness/cli/commands.hpp"
#include "harness/measure/isolation.hpp"
#include "workloads/generators/generators.hpp"
#include "workloads/io/output_file.hpp"

namespace drumbench {
namespace {

bool is_stream(const std::string& path) {
  std::error_code unknown;
  const auto status = std::filesystem::status(path, unknown);
  return path.starts_with("/dev/std") || path.starts_with("/dev/fd/") ||
         (exists(status) && !is_regular_file(status));
}

class RunCommand {
 public:
  explicit RunCommand(Arguments& arguments) {
    arguments
        .add("--workload WORKLOAD", workloads_, "A generator, a file or a pattern of files; may be repeated")
        .required();
    arguments.add("FILE", workload_options_.more_files, "More files of the one workload");
    arguments.add("--out FILE.json", out_, "The result file").required();
    arguments
        .add("--kernels K,...", spec_.kernels,
             "The rivals; one named twice is measured twice (default: sweep and quadtree, both also "
             "noinline, box2d, fast and verlet)")
        .comma_separated();
    plugins_.declare(arguments);
    arguments
        .add("--repetitions N", repetitions_,
             "Replays per kernel (default: 7 to 61, more when they are short)")
        .range(1, 1000);
    add_kernel_options(arguments, spec_.settings, spheres_, true);
    arguments.add("--cache", cache_, "cold evicts the kernel's data between steps (default: warm)")
        .one_of({"warm", "cold"});
    arguments.add("--order", spec_.order, "Renumbers the boxes before the replay (default: given)")
        .one_of(kOrderNames);
    arguments
        .add("--time-limit SECONDS", effort_.time_limit,
             "A kernel that would be verified or timed for longer on one workload gets fewer repetitions, or "
             "is skipped")
        .range(1e-9);

    add_runner_options(arguments, runner_options_);
    parse_with_workload_options(
        arguments, workload_options_,
        "Example: drumbench run --workload drum:12651 --kernels sweep,quadtree --out drum.json");
  }

  int run() {
    plugins_.load();
    complete_spec();
    refuse_to_overwrite(plugins_.files(), out_);
    if (workloads_.size() > 1 && !workload_options_.more_files.empty()) {
      throw InputError(workload_options_.more_files[0],
                       "could belong to any --workload; give each as a pattern in quotes, such as 'dump.*'");
    }
    for (const std::string& name : workloads_)
      refuse_to_overwrite(files_of_workload(name, workload_options_), out_);
    Runner runner(runner_options_);
    std::map<std::string, DecodedWorkload> files = check_workloads();
    // Opening it shows that it can be written. A pipe stays open, since it gets one result only, at the end.
    std::optional<OutputFile> stream(std::in_place, out_);
    if (!is_stream(out_)) stream.reset();

    Results results;
    const std::vector<std::vector<RunSpec>> all = families();
    for (const std::vector<RunSpec>& specs : all) {
      measure(runner, specs, files, results);
      if (&specs != &all.back()) save_partial(results);
    }
    OutputFile& out = stream ? *stream : stream.emplace(out_);
    out.write(format_results(results));
    out.commit();
    fmt::print("{}", format_placement_floor(results));
    if (has_kernel_at_fault(results)) return kExitCheckFailed;
    require_what_was_asked_for(results);
    return kExitSuccess;
  }

 private:
  /// The sizes of one generator are timed in the same rounds, for their slopes. All else is timed in turn.
  std::vector<std::vector<RunSpec>> families() const {
    std::vector<std::vector<RunSpec>> all;
    std::map<std::string, std::size_t> places;
    for (const std::string& workload : workloads_) {
      const bool is_file = !files_of_workload(workload, workload_options_).empty();
      const std::string family = is_file ? "/" + workload : workload.substr(0, workload.find(':'));
      const auto [place, is_new] = places.try_emplace(family, all.size());
      if (is_new) all.emplace_back();
      all[place->second].emplace_back(spec_).workload = workload;
    }
    return all;
  }

  void save_partial(Results so_far) const {
    so_far.context.partial = true;
    if (!is_stream(out_)) save_results(so_far, out_);
  }

  /// Adds to `results`, and meanwhile keeps the file up to date, marked as partial.
  void measure(Runner& runner, const std::vector<RunSpec>& specs,
               std::map<std::string, DecodedWorkload>& files, Results& results) const {
    const auto decode = [&](const RunSpec& spec) {
      fmt::print(stderr, "measuring {}\n", spec.workload);
      auto file = files.extract(spec.workload);
      DecodedWorkload decoded = file
                                    ? std::move(file.mapped())
                                    : decode_workload(spec.workload, workload_options_, spec.order, spheres_);
      Input input = input_of(files_named(spec.workload), plugins_.words(), words_of(workload_options_), out_);
      if (spheres_) input.options.emplace_back("--spheres");
      if (input != Input()) results.inputs[decoded.name] = input;
      return decoded;
    };
    Results latest;
    const auto keep = [&](Results news) {
      latest = std::move(news);
      Results so_far = results;
      merge_results(so_far, latest);
      save_partial(std::move(so_far));
    };
    const auto print = [&] {
      for (const Run& run : latest.runs) fmt::print("\n{}", format_ranking(latest, run));
      std::fflush(stdout);
    };
    try {
      latest = runner.measure(specs, effort_, decode, keep);
    } catch (const std::exception&) {
      print();
      throw;
    }
    print();
    merge_results(results, latest);
  }

  /// As the user wrote them, so a pattern stays one. None for a generator.
  std::vector<std::string> files_named(const std::string& workload) const {
    if (files_of_workload(workload, workload_options_).empty()) return {};
    std::vector<std::string> names = workload_options_.more_files;
    names.insert(names.begin(), workload);
    return names;
  }

  /// Comes after the file is written, so that the other measurements are not lost.
  void require_what_was_asked_for(const Results& results) const {
    for (const Skip& skip : results.skips) {
      if (skip.kind == "declined" && contains(named_, skip.name()))
        throw InputError(skip.workload, skip.kernel + " declines it: " + skip.reason);
    }
    if (results.measurements.empty()) throw InputError("nothing was measured; " + out_ + " says why");
  }

  void complete_spec() {
    for (const std::string& kernel : spec_.kernels) named_.push_back(require_kernel(kernel));
    spec_.kernels = with_plugins(named_.empty() ? main_kernels() : spec_.kernels);
    spec_.cold = cache_ == "cold";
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
      DecodedWorkload decoded = decode_workload(workload, workload_options_, spec_.order, spheres_);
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
  bool spheres_ = false;
  PluginArguments plugins_;
  /// The kernels of --kernels.
  std::vector<KernelName> named_;
  std::optional<std::size_t> repetitions_;
  std::string cache_ = "warm";
  RunnerOptions runner_options_;
  WorkloadOptions workload_options_;
};

/// The hidden commands that a child process is started with.
int serve(Arguments& arguments, const std::function<void(const std::string&, const std::string&)>& server) {
  std::string message;
  std::string plugin;
  arguments.add("REQUEST", message, "What to do, as drumbench itself writes it").required();
  arguments.add("PLUGIN", plugin, "The library that has the kernel");
  arguments.parse("");
  server(message, plugin);
  return kExitSuccess;
}

}  // namespace

int run_command(Arguments& arguments) {
  return RunCommand(arguments).run();
}

int isolated_pass_command(Arguments& arguments) {
  return serve(arguments, serve_isolated_pass);
}

int count_pass_command(Arguments& arguments) {
  return serve(arguments, [](auto& message, auto& plugin) { counters::serve_pass(message, plugin); });
}

}  // namespace drumbench
