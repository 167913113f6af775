// The options that several commands take.
#include "harness/cli/commands.hpp"

#include <cctype>

#include "harness/measure/isolation.hpp"
#include "harness/system/machine.hpp"
#include "workloads/generators/generators.hpp"

namespace drumbench {

void add_workload_argument(Arguments& arguments, std::string& workload, WorkloadOptions& options) {
  arguments.add("WORKLOAD", workload, "A generator with its box count, a file, or a pattern of files")
      .required();
  arguments.add("FILE", options.more_files, "More files of the same trajectory");
}

void add_file_options(Arguments& arguments, WorkloadOptions& options) {
  const Limits usual;
  arguments.add("--radius R", options.radius, "The particles' radius, for a file that gives none").range(0);
  arguments
      .add("--columns NAME,...", options.columns,
           "Other names of a file's columns (x=PosX,frame=step), or each column in turn "
           "(frame,id,x,y,_,radius)")
      .comma_separated();
  arguments.add("--margin G", options.margin, "Boxes with a gap of up to G are a pair too (default: 0)")
      .range(0, 1e100);
  arguments.add("--periodic AXES", options.periodic,
                "The periodic axes, such as xy; none; or auto, as the file says (default)");
  arguments
      .add("--cell LX,LY[,LZ]", options.cell, "The lengths of the periodic cell, for a file that has none")
      .comma_separated();
  arguments
      .add("--max-line-bytes N", options.limits.line_bytes,
           fmt::format("The longest line of a file (default: {})", usual.line_bytes))
      .range(1);
  arguments
      .add("--max-boxes N", options.limits.boxes_per_frame,
           fmt::format("The most boxes in a file's frame (default: {})", usual.boxes_per_frame))
      .range(1);
  arguments
      .add("--max-pairs-per-box N", options.limits.pairs_per_box,
           fmt::format(
               "The most pairs per box in a file's frame (default: {}, or {:.0f} million pairs in all)",
               Limits::kUsualPairsPerBox, Limits::kHarmlessPairs / 1e6))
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
  add_if(!options.columns.empty(), "--columns", joined_by(options.columns, ","));
  add_if(options.margin.has_value(), "--margin", options.margin.value_or(0));
  add_if(options.periodic != usual.periodic, "--periodic", options.periodic);
  add_if(!options.cell.empty(), "--cell", joined_by(transformed(options.cell, shortest), ","));
  const Limits& limits = options.limits;
  add_if(limits.line_bytes != usual.limits.line_bytes, "--max-line-bytes", limits.line_bytes);
  add_if(limits.boxes_per_frame != usual.limits.boxes_per_frame, "--max-boxes", limits.boxes_per_frame);
  add_if(limits.pairs_per_box.has_value(), "--max-pairs-per-box", limits.pairs_per_box.value_or(0));
  return words;
}

void print_warnings(std::span<const std::string> warnings) {
  for (const std::string& warning : warnings) fmt::print(stderr, "warning: {}\n", warning);
}

void parse_with_workload_options(Arguments& arguments, WorkloadOptions& options,
                                 const std::string& examples) {
  arguments
      .add("--frames N", options.frames, "Frames to replay (default: 1000 of a generator, all of a file)")
      .range(1);
  arguments.add("--seed N", options.seed, "A generator's seed (default: 1)");
  add_file_options(arguments, options);
  std::string generators = generator_help();
  if (!generators.ends_with('\n')) generators += '\n';
  arguments.parse(
      "A WORKLOAD is a file (LAMMPS or LIGGGHTS dump, VTK, GSD, MercuryDPM .data, extended XYZ, CSV or "
      ".traj;\n"
      "plain, gzip or zstd), a pattern such as 'dump.*', or a generator with its box count:\n" +
      generators + "'drumbench kernels' lists the kernels.\n\n" + examples);
}

void add_kernel_options(Arguments& arguments, KernelSettings& settings, bool& spheres, bool tunes) {
  arguments.add("--threads N", settings.threads, "The most threads that a kernel may use (default: 1)")
      .range(1, 1024);
  std::set<std::string_view> offered;
  for (const CatalogEntry& entry : catalog()) {
    for (const KernelOption& option : entry.traits.options) {
      if (!offered.insert(option.name).second) continue;
      const std::string name(option.name);
      const std::string usual = tunes && option.tuning ? "tuned on the workload" : shortest(option.usual);
      const char placeholder = static_cast<char>(std::toupper(name.front()));
      Argument& flag = arguments.add(fmt::format("--{} {}", name, placeholder),
                                     fmt::format("{} (default: {})", option.help, usual));
      flag.range(option.least, option.most);
      flag.assign = [&flag, &settings, name](const std::string& text) {
        flag.store(text, settings.values[name]);
      };
    }
  }
  arguments.add("--spheres", spheres,
                "Give the kernels centres and radii; only spheres that touch are pairs");
}

void PluginArguments::declare(Arguments& arguments) {
  arguments.add("--plugin FILE[:NAME=VALUE,...]", words_,
                "A shared library with a kernel of your own, and its parameters; may be repeated");
  arguments
      .add(
          "--plugin-timeout SECONDS", timeout_,
          fmt::format("Stops a plug-in when one call takes this long (default: {:g})", kDefaultPluginTimeout))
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

void add_runner_options(Arguments& arguments, RunnerOptions& options) {
  arguments
      .add("--counters", options.counters.mode,
           "Where counts of cache misses come from (default: auto, the best there is)")
      .one_of(kCounterModeNames);
  arguments.add("--sudo-counters", options.counters.sudo,
                "Run the counter pass, and nothing else, through sudo");
  arguments
      .add("--cores", options.counters.cores, "Which cores of a hybrid CPU to use (default: performance)")
      .one_of(kCoreKindNames);
  arguments
      .add("--instruction-set", options.instruction_set,
           "The kernels' vector code (default: the widest that the CPU has)")
      .one_of(instruction_set_names());
  arguments.add("--identify", options.identify, "Record the host's name in the result");
}

}  // namespace drumbench
