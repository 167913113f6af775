#include "harness/cli/shared_options.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "harness/measure/isolation.hpp"
#include "harness/replay/catalog.hpp"
#include "harness/system/machine.hpp"
#include "workloads/generators/generators.hpp"
#include "workloads/input_error.hpp"

#include <cctype>
#include <set>

namespace drumbench {

void add_workload_argument(Arguments& arguments, std::string& workload, WorkloadOptions& options) {
  arguments.add("WORKLOAD", workload, "A generator with its box count, a file, or a pattern of files")
      .required();
  arguments.add("FILE", options.more_files, "More files of the same trajectory");
}

void add_file_options(Arguments& arguments, WorkloadOptions& options) {
  const Limits usual;
  arguments.add("--radius", options.radius, "The particles' radius, for a file that gives none")
      .placeholder("R")
      .range(0);
  arguments
      .add("--columns", options.columns,
           "Other names of a file's columns (x=PosX,frame=step), or each column in turn "
           "(frame,id,x,y,_,radius)")
      .placeholder("NAME,...")
      .comma_separated();
  arguments.add("--margin", options.margin, "Boxes with a gap of up to G are a pair too (default: 0)")
      .placeholder("G")
      .range(0, 1e100);
  arguments
      .add("--periodic", options.periodic,
           "The periodic axes, such as xy; none; or auto, as the file says (default)")
      .placeholder("AXES");
  arguments.add("--cell", options.cell, "The lengths of the periodic cell, for a file that has none")
      .placeholder("LX,LY[,LZ]")
      .comma_separated();
  arguments
      .add("--max-line-bytes", options.limits.line_bytes,
           fmt::format("The longest line of a file (default: {})", usual.line_bytes))
      .placeholder("N")
      .range(1);
  arguments
      .add("--max-boxes", options.limits.boxes_per_frame,
           fmt::format("The most boxes in a file's frame (default: {})", usual.boxes_per_frame))
      .placeholder("N")
      .range(1);
  arguments
      .add("--max-pairs-per-box", options.limits.pairs_per_box,
           fmt::format(
               "The most pairs per box in a file's frame (default: {}, or {:.0f} million pairs in all)",
               Limits::kUsualPairsPerBox, Limits::kHarmlessPairs / 1e6))
      .placeholder("N")
      .range(1);
}

std::vector<std::string> words_of(const WorkloadOptions& options) {
  const WorkloadOptions usual;
  std::vector<std::string> words;
  const auto add_if = [&](bool is_given, const char* flag, const auto& value) {
    if (is_given) words.insert(words.end(), {flag, fmt::format("{}", value)});
  };
  add_if(options.frames.has_value(), "--frames", options.frames.value_or(0));
  add_if(options.seed != usual.seed, "--seed", options.seed);
  add_if(options.radius.has_value(), "--radius", options.radius.value_or(0));
  add_if(!options.columns.empty(), "--columns", fmt::to_string(fmt::join(options.columns, ",")));
  add_if(options.margin.has_value(), "--margin", options.margin.value_or(0));
  add_if(options.periodic != usual.periodic, "--periodic", options.periodic);
  add_if(!options.cell.empty(), "--cell", fmt::to_string(fmt::join(options.cell, ",")));
  const Limits& limits = options.limits;
  add_if(limits.line_bytes != usual.limits.line_bytes, "--max-line-bytes", limits.line_bytes);
  add_if(limits.boxes_per_frame != usual.limits.boxes_per_frame, "--max-boxes", limits.boxes_per_frame);
  add_if(limits.pairs_per_box.has_value(), "--max-pairs-per-box", limits.pairs_per_box.value_or(0));
  return words;
}

void print_warnings(std::span<const std::string> warnings) {
  for (const std::string& warning : warnings) fmt::print(stderr, "warning: {}\n", warning);
}

void add_replay_options(Arguments& arguments, WorkloadOptions& options, const std::string& examples) {
  arguments.add("--frames", options.frames, "Frames to replay (default: 1000 of a generator, all of a file)")
      .placeholder("N")
      .range(1);
  arguments.add("--seed", options.seed, "A generator's seed (default: 1)").placeholder("N");
  add_file_options(arguments, options);
  std::string generators = generator_help();
  if (!generators.ends_with('\n')) generators += '\n';
  arguments.footer(
      "A WORKLOAD is a file (LAMMPS or LIGGGHTS dump, VTK, GSD, MercuryDPM .data, extended XYZ, CSV or "
      ".traj;\n"
      "plain, gzip or zstd), a pattern such as 'dump.*', or a generator with its box count:\n" +
      generators + "'drumbench kernels' lists the kernels.\n\n" + examples);
}

void add_kernel_options(Arguments& arguments, KernelSettings& settings, bool tunes) {
  arguments.add("--threads", settings.threads, "The most threads that a kernel may use (default: 1)")
      .placeholder("N")
      .range(1, 1024);
  std::set<std::string_view> offered;
  for (const CatalogEntry& entry : catalog()) {
    for (const KernelOption& option : entry.traits.options) {
      if (!offered.insert(option.name).second) continue;
      const std::string name(option.name);
      const std::string usual =
          tunes && option.tuning ? "tuned on the workload" : fmt::to_string(option.usual);
      arguments
          .add_number(
              "--" + name, [&settings, name](double value) { settings.values[name] = value; },
              fmt::format("{} (default: {})", option.help, usual))
          .placeholder(std::string(1, static_cast<char>(std::toupper(name.front()))))
          .range(option.least, option.most);
    }
  }
}

void add_spheres_option(Arguments& arguments, bool& spheres) {
  arguments.add("--spheres", spheres,
                "Give the kernels centres and radii; only spheres that touch are pairs");
}

void PluginArguments::declare(Arguments& arguments) {
  arguments
      .add("--plugin", words_,
           "A shared library with a kernel of your own, and its parameters; may be repeated")
      .placeholder("FILE[:NAME=VALUE,...]");
  arguments
      .add(
          "--plugin-timeout", timeout_,
          fmt::format("Stops a plug-in when one call takes this long (default: {:g})", kDefaultPluginTimeout))
      .placeholder("SECONDS")
      .range(1);
}

void PluginArguments::load() const {
  for (const std::string& word : words_) {
    try {
      PluginFile library = PluginFile::identify(plugin_file_in(word));
      library.timeout = timeout_;
      add_plugin(word, describe_isolated(library));
    } catch (const PassFailed& failure) {
      throw InputError(failure.what());
    }
  }
}

std::vector<std::string> PluginArguments::files() const {
  std::vector<std::string> files;
  for (const std::string& word : words_) files.push_back(plugin_file_in(word));
  return files;
}

void RunnerArguments::declare(Arguments& arguments) {
  arguments
      .add("--counters", counters_,
           "Where counts of cache misses come from (default: auto, the best there is)")
      .one_of({"auto", "hardware", "simulated", "traced", "none"});
  arguments.add("--sudo-counters", sudo_, "Run the counter pass, and nothing else, through sudo");
  arguments.add("--cores", cores_, "Which cores of a hybrid CPU to use (default: performance)")
      .one_of({"performance", "efficiency"});
  arguments
      .add("--instruction-set", instruction_set_,
           "The kernels' vector code (default: the widest that the CPU has)")
      .one_of(instruction_set_names());
  arguments.add("--identify", identify_, "Record the host's name in the result");
}

RunnerOptions RunnerArguments::options() const {
  RunnerOptions options;
  if (counters_ == "hardware") options.counters.mode = CounterMode::hardware;
  if (counters_ == "simulated") options.counters.mode = CounterMode::simulated;
  if (counters_ == "traced") options.counters.mode = CounterMode::traced;
  if (counters_ == "none") options.counters.mode = CounterMode::none;
  if (cores_ == "efficiency") options.counters.cores = CoreKind::efficiency;
  options.counters.sudo = sudo_;
  options.identify = identify_;
  options.instruction_set = instruction_set_;
  return options;
}

}  // namespace drumbench
