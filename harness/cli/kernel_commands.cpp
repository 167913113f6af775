// The commands kernels, pairs and verify.
#include <cstdio>

#include "harness/cli/commands.hpp"
#include "harness/measure/isolation.hpp"

namespace drumbench {
namespace {

void print(const ScratchFile& file) {
  std::vector<char> block(std::size_t{1} << 16);
  for (std::uint64_t done = 0; done < file.size() && std::ferror(stdout) == 0;) {
    const auto part = std::span(block).first(std::min<std::uint64_t>(block.size(), file.size() - done));
    done = file.read(done, part);
    std::fwrite(part.data(), 1, part.size(), stdout);
  }
}

/// What pairs and verify share.
struct Replay {
  std::string workload;
  WorkloadOptions options;
  PluginArguments plugins;
  KernelSettings settings;
  bool spheres = false;

  explicit Replay(Arguments& arguments) { add_workload_argument(arguments, workload, options); }

  void parse(Arguments& arguments, const std::string& examples) {
    plugins.declare(arguments);
    add_kernel_options(arguments, settings, spheres, false);
    parse_with_workload_options(arguments, options, examples);
    plugins.load();
  }

  /// Advice about timing is left out, since pairs do not depend on it.
  FrameStore frames() const {
    DecodedWorkload decoded = decode_workload(workload, options, Order::given, spheres);
    print_warnings(decoded.info.doubts);
    return std::move(decoded.store);
  }

  std::string fault_of(const std::string& kernel, Outcome outcome, const std::string& reason) const {
    return describe_fault(make_skip(KernelName::parse(kernel), workload, {}, skip_kind(outcome), reason));
  }
};

}  // namespace

int kernels_command(Arguments& arguments) {
  bool names_only = false;
  arguments.add("--names", names_only, "Print one runnable kernel name per line");
  PluginArguments plugins;
  plugins.declare(arguments);
  arguments.parse("A kernel is NAME or NAME:VARIANT. A bare name is the inline variant.");

  plugins.load();
  for (const CatalogEntry& info : catalog()) {
    fmt::print("{}\n",
               names_only ? info.name.text() : fmt::format("{:<20} {}", info.name.text(), info.summary));
  }
  return kExitSuccess;
}

int pairs_command(Arguments& arguments) {
  Replay replay(arguments);
  std::string kernel;
  arguments.add("--kernel KERNEL", kernel, "The kernel that finds the pairs").required();
  replay.parse(arguments,
               "Prints 'frame,a,b', then a line per pair: the frame from 0 and the two ids, sorted.\n"
               "Example: drumbench pairs boxes.csv --kernel quadtree");

  require_kernel(kernel);
  const FrameStore store = replay.frames();
  // The text waits in a scratch file, so that a failure in a late frame leaves no half answer.
  const ScratchFile text;
  try {
    if (find_plugin(kernel) != nullptr) {
      list_pairs_isolated(store, {kernel, replay.settings}, text.path());
    } else {
      list_pairs(store, *make_adapter(kernel, store, replay.settings), text.path());
    }
  } catch (const Declined& declined) {
    throw InputError(replay.workload, kernel + " declines it: " + declined.what());
  } catch (const PassFailed& failure) {
    if (failure.outcome == Outcome::declined)
      throw InputError(replay.workload, kernel + " declines it: " + failure.what());
    throw VerificationFailed(replay.fault_of(kernel, failure.outcome, failure.what()));
  } catch (const std::bad_alloc&) {
    throw InputError(replay.workload, fmt::format("{} ran out of memory; {}", kernel, kMemoryRemedy));
  }
  print(ScratchFile(text.path()));
  return kExitSuccess;
}

int verify_command(Arguments& arguments) {
  Replay replay(arguments);
  std::vector<std::string> kernels;
  arguments.add("--kernels K,...", kernels, "The kernels to check (default: all but brute)")
      .comma_separated();
  replay.parse(arguments,
               "Exits with 1, and names the first wrong frame and pair, if a kernel is wrong.\n"
               "Example: drumbench verify drum:1000 --kernels sweep,quadtree");

  for (const std::string& kernel : kernels) require_kernel(kernel);
  const FrameStore store = replay.frames();
  const ReferencePairs reference(store);
  bool any_fault = false;
  bool any_refusal = false;
  for (const std::string& kernel : kernels.empty() ? whole_field(true) : with_plugins(kernels)) {
    const Verification verification = verify_safely(store, reference, {kernel, replay.settings});
    if (verification.outcome == Outcome::exact) {
      fmt::print("{:<20} exact: {} pairs in {} frames\n", kernel, reference.pairs(), store.frames());
    } else if (verification.outcome != Outcome::declined) {
      any_fault = true;
      fmt::print(stderr, "error: {}\n", replay.fault_of(kernel, verification.outcome, verification.reason));
    } else if (contains(kernels, kernel)) {
      any_refusal = true;
      fmt::print(stderr, "error: {} declines {}: {}\n", kernel, replay.workload, verification.reason);
    } else {
      fmt::print("{:<20} skipped: {}\n", kernel, verification.reason);
    }
    std::fflush(stdout);
  }
  if (any_fault) return kExitCheckFailed;
  return any_refusal ? kExitBadInput : kExitSuccess;
}

}  // namespace drumbench
