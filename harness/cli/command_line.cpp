// The only file that compiles CLI11.
#include "harness/cli/command_line.hpp"

#include <CLI/CLI.hpp>
#include <deque>
#include <iostream>

#include "workloads/input_error.hpp"

namespace drumbench {
namespace {

struct Subcommand {
  std::unique_ptr<Command> command;
  Arguments arguments;
  CLI::App* parser = nullptr;
};

CLI::Option* add_value(CLI::App& parser, const Argument& argument) {
  const CLI::callback_t assign_all = [&argument](const CLI::results_t& values) {
    for (const std::string& value : values) argument.take(value);
    return true;
  };
  const bool positional = argument.name.front() != '-';
  CLI::Option* option = parser.add_option(argument.name, assign_all, argument.help);
  option->type_name(positional ? "" : argument.placeholder_text);
  if (argument.is_list) option->take_all();
  if (argument.is_list && positional) option->expected(1, -1)->allow_extra_args();
  return option;
}

void add_argument(CLI::App& parser, const Argument& argument) {
  const std::function<void()> raise = [&argument] { argument.assign(argument, ""); };
  CLI::Option* option = argument.is_flag ? parser.add_flag_callback(argument.name, raise, argument.help)
                                         : add_value(parser, argument);
  if (argument.is_required) option->required();
}

void add_subcommand(CLI::App& app, Subcommand& subcommand, const std::string& name,
                    const std::string& summary) {
  subcommand.command->declare(subcommand.arguments);
  subcommand.parser = app.add_subcommand(name, summary);
  subcommand.parser->group(summary.empty() ? "" : "Commands");
  subcommand.parser->footer(subcommand.arguments.footer());
  for (const Argument& argument : subcommand.arguments.list()) add_argument(*subcommand.parser, argument);
}

}  // namespace

int run_command_line(int argc, const char* const* argv) {
  CLI::App app("Finds which neighbour search is fastest for your particles on your machine, and why.",
               "drumbench");
  app.set_version_flag("--version", "drumbench " DRUMBENCH_VERSION);
  app.require_subcommand(0, 1);
  app.footer(
      "'drumbench COMMAND --help' describes a command.\n"
      "Exit status: 0 success, 1 a verification or a threshold failed, 2 bad usage or input.");

  std::deque<Subcommand> subcommands;
#define DRUMBENCH_COMMAND(name, factory, summary) \
  subcommands.emplace_back().command = factory(); \
  add_subcommand(app, subcommands.back(), name, summary);
#include "harness/cli/commands.def"
#undef DRUMBENCH_COMMAND

  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    return app.exit(request);
  } catch (const CLI::ParseError& error) {
    const auto chosen = app.get_subcommands();
    const std::string command = chosen.empty() ? "" : chosen.front()->get_name() + " ";
    throw InputError(std::string(error.what()) + "\nSee 'drumbench " + command + "--help'.");
  }
  for (const Subcommand& subcommand : subcommands) {
    if (subcommand.parser->parsed()) return subcommand.command->run();
  }
  std::cerr << app.help();
  return kExitBadInput;
}

}  // namespace drumbench
