#include <csignal>
#include <cstdio>
#include <exception>
#include <new>

#include "harness/cli/command_line.hpp"
#include "harness/replay/kernel_adapter.hpp"
#include "harness/system/process.hpp"

namespace {

int fail(const char* message, int status = drumbench::kExitBadInput) {
  std::fprintf(stderr, "drumbench: %s\n", message);
  return status;
}

}  // namespace

int main(int argc, char** argv) {
  // A file that outgrows its quota is then reported like a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    drumbench::prefer_conda_tools();
    const int status = drumbench::run_command_line(argc, argv);
    if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) return fail("cannot write to standard output");
    return status;
  } catch (const drumbench::VerificationFailed& error) {
    return fail(error.what(), drumbench::kExitCheckFailed);
  } catch (const std::bad_alloc&) {
    return fail("out of memory; use a workload with fewer boxes, or a machine or a job with more memory");
  } catch (const std::exception& error) {
    return fail(error.what());
  }
}
