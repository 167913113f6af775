#include "harness/suite/experiments/complexity.hpp"

#include <algorithm>
#include <fstream>
#include <functional>
#include <sstream>

#include "harness/suite/experiments.hpp"
#include "harness/system/json.hpp"
#include "harness/system/process.hpp"
#include "workloads/input_error.hpp"
#include "workloads/io/scratch_file.hpp"

namespace drumbench::complexity {

std::optional<std::string> pmccabe_version() {
  const auto line = tool_version("pmccabe", "-V");
  if (!line) return std::nullopt;
  return line->starts_with("@(#) ") ? line->substr(5) : *line;
}

void count_complexity(std::span<Function> functions) {
  // One plain C function per line.
  std::string source;
  for (const Function& function : functions) {
    source += "void f() {";
    for (const Token& token : function.body) source.append(" ").append(token.text);
    source += " }\n";
  }
  ScratchFile file;
  file.append<char>(source);
  const ProcessResult run = run_process({"pmccabe", file.path()});
  if (run.status != 0 || !run.errors.empty()) throw InputError("pmccabe failed: " + run.errors);

  std::istringstream rows(run.output);
  for (std::size_t index = 0; index < functions.size(); ++index) {
    Function& function = functions[index];
    std::size_t modified = 0;
    std::size_t statements = 0;
    std::size_t line = 0;
    std::string rest;
    rows >> modified >> function.complexity >> statements >> line;
    if (!std::getline(rows, rest) || line != index + 1) {
      throw InputError(function.file, function.line, "pmccabe did not count " + function.full_name());
    }
  }
}

namespace {

/// Entry points that no time step reaches: checks, reports and registration.
const std::set<std::string, std::less<>> kOutsideAStep = {"validate", "bytes", "statistics", "leaf_cells"};

/// paper-sweep is in kernels/paper/sweep.
std::string folder_of(std::string kernel) {
  std::replace(kernel.begin(), kernel.end(), '-', '/');
  return "kernels/" + kernel;
}

class Phases {
 public:
  Phases(const std::string& kernel, const Sources& sources)
      : folder_(folder_of(kernel) + "/"),
        functions_(sources.functions),
        graph_(call_graph_of(sources)),
        phase_of_(functions_.size()),
        expanding_(functions_.size()) {}

  KernelComplexity measure(const std::string& kernel) {
    KernelComplexity result{kernel, {}, {}, {}};
    // A function that several phases call counts once, in the first of these.
    result.inlined.update =
        claim("update",
              roots("update", [](const Function& f) { return f.full_name() == "NeighbourSearch::update"; }));
    result.inlined.contacts = claim("contacts", roots("contacts", [](const Function& f) {
                                      return f.full_name() == "NeighbourSearch::update_contacts";
                                    }));
    builds_are_followed_ = true;
    result.inlined.initialisation = claim("initialisation", outermost_builds());
    claim("none", roots("checks", [](const Function& f) {
            return kOutsideAStep.contains(f.name) || f.name.ends_with("definition");
          }));

    for (std::size_t index = 0; index < functions_.size(); ++index) record(index, result);
    return result;
  }

 private:
  bool is_own(const Function& function) const { return function.file.starts_with(folder_); }

  bool is_build(const Function& function) const {
    return is_own(function) && (function.name.starts_with("build") || function.name.starts_with("rebuild"));
  }

  Call roots(const std::string& phase, const std::function<bool(const Function&)>& is_root) const {
    Call found;
    for (std::size_t index = 0; index < functions_.size(); ++index) {
      if (is_root(functions_[index])) found.push_back(index);
    }
    if (found.empty()) throw InputError(folder_, "no function starts the phase '" + phase + "'");
    return found;
  }

  Call outermost_builds() const {
    if (builds_met_.empty())
      throw InputError(folder_, "a step calls no function named build... or rebuild...");
    return {builds_met_.begin(), builds_met_.end()};
  }

  /// Gives the phase to all that the roots reach, and returns their complexity as one inlined function.
  int claim(const std::string& phase, const Call& roots) {
    int decisions = 0;
    for (const std::size_t root : roots) decisions += expand(root, phase);
    claim_unnamed_calls(phase);
    return 1 + decisions;
  }

  /// The function's decisions, with those of a copy of the callee at each call. Recursion stays a call.
  int expand(std::size_t index, const std::string& phase) {
    if (expanding_[index]) return 0;
    if (!builds_are_followed_ && is_build(functions_[index])) {
      builds_met_.insert(index);
      return 0;
    }
    if (phase_of_[index].empty()) phase_of_[index] = phase;
    expanding_[index] = true;
    int decisions = functions_[index].complexity - 1;
    for (const Call& call : graph_[index]) {
      int largest = 0;
      for (const std::size_t callee : call) largest = std::max(largest, expand(callee, phase));
      decisions += largest;
    }
    expanding_[index] = false;
    return decisions;
  }

  /// No name shows these calls. An operator goes with its class, and a constructor runs at the start.
  void claim_unnamed_calls(const std::string& phase) {
    std::set<std::string> classes;
    for (std::size_t index = 0; index < functions_.size(); ++index) {
      if (phase_of_[index] == phase && is_own(functions_[index])) classes.insert(functions_[index].owner);
    }
    for (std::size_t index = 0; index < functions_.size(); ++index) {
      const Function& function = functions_[index];
      const bool is_operator = function.name.starts_with("operator") && classes.contains(function.owner);
      const bool is_constructor = phase == "initialisation" && function.name == function.owner;
      if (is_own(function) && (is_operator || is_constructor)) expand(index, phase);
    }
  }

  void record(std::size_t index, KernelComplexity& result) const {
    const Function& function = functions_[index];
    const std::string& phase = phase_of_[index];
    // A mere accessor may go unused: it hides no decision.
    const bool is_accessor = function.complexity == 1 && graph_[index].empty();
    if (phase.empty() && is_own(function) && !is_accessor) {
      throw InputError(function.file, function.line, "no phase is seen to call " + function.full_name());
    }
    if (phase.empty() || phase == "none") return;
    PhaseComplexity& sums = result.as_written;
    (phase == "update"     ? sums.update
     : phase == "contacts" ? sums.contacts
                           : sums.initialisation) += function.complexity;
    result.functions.push_back(
        {function.full_name(), function.file, function.line, phase, function.complexity, !is_own(function)});
  }

  std::string folder_;
  const std::vector<Function>& functions_;
  CallGraph graph_;
  std::vector<std::string> phase_of_;
  std::vector<bool> expanding_;
  /// The builds that a step calls, which belong to the initialisation instead.
  std::set<std::size_t> builds_met_;
  bool builds_are_followed_ = false;
};

void add_folder(Sources& sources, const std::string& folder) {
  const fs::path root = data_folder();
  if (!fs::is_directory(root / folder)) throw InputError("the source in " + folder + " is no longer there");
  std::vector<fs::path> paths;
  for (const auto& entry : fs::recursive_directory_iterator(root / folder)) {
    if (entry.path().extension() == ".hpp" || entry.path().extension() == ".cpp")
      paths.push_back(entry.path());
  }
  std::sort(paths.begin(), paths.end());
  for (const fs::path& path : paths) {
    const std::string name = path.lexically_relative(root).generic_string();
    std::ostringstream text;
    if (!(text << std::ifstream(path).rdbuf())) throw InputError(name, "cannot be read");
    sources.add(name, text.str());
  }
}

KernelComplexity complexity_of(const std::string& kernel) {
  Sources sources;
  add_folder(sources, folder_of(kernel));
  for (const char* shared : {"kernels/contacts", "kernels/common", "kernels/paper/common", "kernels/include"})
    add_folder(sources, shared);
  // Only quadtree-dense runs these, though they have the names of the pooled layout's functions.
  std::erase_if(sources.functions, [](const Function& f) { return f.owner == "DenseLayout"; });
  count_complexity(sources.functions);
  return complexity_by_phase(kernel, sources);
}

}  // namespace

KernelComplexity complexity_by_phase(const std::string& kernel, const Sources& sources) {
  return Phases(kernel, sources).measure(kernel);
}

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(PhaseComplexity, initialisation, update, contacts)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(FunctionComplexity, name, file, line, phase, complexity, shared)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(KernelComplexity, kernel, as_written, inlined, functions)

}  // namespace drumbench::complexity

nlohmann::json drumbench::complexity_experiment(CoreKind /*cores*/) {
  try {
    const auto version = complexity::pmccabe_version();
    if (!version) throw InputError("pmccabe is not installed");
    json record = {{"tool", *version}};
    for (const char* kernel : {"sweep", "quadtree", "paper-sweep", "paper-quadtree"})
      record["kernels"].push_back(complexity::complexity_of(kernel));
    return record;
  } catch (const InputError& error) {
    return {{"unavailable", error.what()}};
  }
}
