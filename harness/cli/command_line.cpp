// The only file that compiles CLI11.
#include "harness/cli/command_line.hpp"

#include <CLI/CLI.hpp>
#include <charconv>
#include <cmath>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <iostream>
#include <sstream>

#include "harness/replay/kernel_adapter.hpp"
#include "harness/results/format.hpp"
#include "harness/system/process.hpp"
#include "harness/system/ranges.hpp"
#include "workloads/input_error.hpp"

namespace drumbench {
namespace {

struct Command {
  const char* name;
  int (*run)(Arguments& arguments);
  std::string summary;
};

const std::vector<Command> kCommands = {
#define DRUMBENCH_COMMAND(name, function, summary) {name, function, summary},
#include "harness/cli/commands.def"
#undef DRUMBENCH_COMMAND
};

CLI::Option* add_option(CLI::App& parser, const Argument& argument) {
  if (argument.is_flag)
    return parser.add_flag_callback(
        argument.name, [&] { argument.assign(""); }, argument.help);
  const CLI::callback_t assign_all = [&argument](const CLI::results_t& values) {
    for (const std::string& value : values) argument.assign(value);
    return true;
  };
  CLI::Option* option = parser.add_option(argument.name, assign_all, argument.help);
  option->type_name(argument.placeholder + joined_by(argument.choices, "|"));
  if (argument.is_list) option->take_all();
  if (argument.is_list && argument.name.front() != '-') option->expected(1, -1)->allow_extra_args();
  return option;
}

int run_command_line(int argc, const char* const* argv) {
  CLI::App app("Finds which neighbour search is fastest for your particles on your machine, and why.",
               "drumbench");
  app.set_version_flag("--version", "drumbench " DRUMBENCH_VERSION);
  app.require_subcommand(0, 1);
  app.footer(
      "'drumbench COMMAND --help' describes a command.\n"
      "Exit status: 0 success, 1 a verification or a threshold failed, 2 bad usage or input.");
  for (const Command& each : kCommands)
    app.add_subcommand(each.name, each.summary)->group(each.summary.empty() ? "" : "Commands");
  const Command* chosen = nullptr;
  for (int i = 1; i < argc && chosen == nullptr; ++i)
    chosen = find_in(kCommands, [&](const Command& each) { return each.name == std::string(argv[i]); });

  Arguments arguments;
  arguments.parse = [&](const std::string& footer) {
    CLI::App* parser = app.get_subcommand(chosen->name)->footer(footer);
    for (const Argument& argument : arguments.list)
      add_option(*parser, argument)->required(argument.is_required);
    app.parse(argc, argv);
  };
  try {
    if (chosen != nullptr) return chosen->run(arguments);
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    return app.exit(request);
  } catch (const CLI::ParseError& error) {
    const std::string command = chosen != nullptr ? chosen->name + std::string(" ") : "";
    throw InputError(std::string(error.what()) + "\nSee 'drumbench " + command + "--help'.");
  }
  std::cerr << app.help();
  return kExitBadInput;
}

int fail(const char* message, int status = kExitBadInput) {
  std::fprintf(stderr, "drumbench: %s\n", message);
  return status;
}

}  // namespace

void Argument::refuse(const std::string& text, const std::string& wanted) const {
  throw InputError(name + " must be " + wanted + ", not '" + text + "'");
}

void Argument::require_in_range(const std::string& text, double value) const {
  if (value < least) refuse(text, "at least " + shortest(least));
  if (value > most) refuse(text, "at most " + shortest(most));
}

std::vector<std::string> Argument::parts_of(const std::string& text) const {
  if (!splits_at_commas) return {text};
  std::vector<std::string> parts;
  std::istringstream words(text);
  for (std::string part; std::getline(words, part, ',');) {
    if (!part.empty()) parts.push_back(part);
  }
  if (parts.empty()) refuse(text, "one or more names, with commas between");
  return parts;
}

int Argument::choice(const std::string& text) const {
  if (!contains(choices, text)) refuse(text, "one of " + joined_by(choices, ", "));
  return index_of(choices, text);
}

void Argument::store(const std::string& text, std::string& target) const {
  target = choices.empty() ? text : choices[choice(text)];
  if (text.empty()) throw InputError(name + " must not be empty");
}

void Argument::store(const std::string& text, double& target) const {
  char* end = nullptr;
  target = std::strtod(text.c_str(), &end);
  if (text.empty() || *end != '\0' || !std::isfinite(target)) refuse(text, "a finite number");
  require_in_range(text, target);
}

unsigned long long Argument::whole_number(const std::string& text, unsigned long long largest) const {
  unsigned long long value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error == std::errc::invalid_argument || end != text.data() + text.size()) {
    refuse(text, "a whole number without a sign");
  }
  if (error != std::errc() || value > largest) refuse(text, "at most " + std::to_string(largest));
  require_in_range(text, static_cast<double>(value));
  return value;
}

int run_program(int argc, const char* const* argv) {
  // A file that outgrows its quota is then reported like a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    prefer_conda_tools();
    const int status = run_command_line(argc, argv);
    if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) return fail("cannot write to standard output");
    return status;
  } catch (const VerificationFailed& error) {
    return fail(error.what(), kExitCheckFailed);
  } catch (const std::bad_alloc&) {
    return fail("out of memory; use a workload with fewer boxes, or a machine or a job with more memory");
  } catch (const std::exception& error) {
    return fail(error.what());
  }
}

}  // namespace drumbench
