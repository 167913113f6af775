#pragma once

#include <memory>

#include "harness/cli/arguments.hpp"

namespace drumbench {

inline constexpr int kExitSuccess = 0;
/// A verification or a comparison's threshold failed.
inline constexpr int kExitCheckFailed = 1;
/// Bad usage or input. Commands throw InputError rather than return this.
inline constexpr int kExitBadInput = 2;

/// One of the program's commands. A new one is its class plus a line in commands.def.
class Command {
 public:
  virtual ~Command() = default;

  /// Binds arguments to members, which hold the defaults and are filled in before run().
  virtual void declare(Arguments& arguments) = 0;

  /// Returns the exit status.
  virtual int run() = 0;
};

#define DRUMBENCH_COMMAND(name, factory, summary) std::unique_ptr<Command> factory();
#include "harness/cli/commands.def"
#undef DRUMBENCH_COMMAND

/// Parses the command line, runs the command that it names, and returns the exit status.
int run_command_line(int argc, const char* const* argv);

}  // namespace drumbench
