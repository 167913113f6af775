// The commands kernels, pairs and verify.
#include <fmt/format.h>

#include <algorithm>
#include <cstdio>

#include "harness/cli/command_line.hpp"
#include "harness/cli/shared_options.hpp"
#include "harness/measure/isolation.hpp"
#include "harness/measure/run_spec.hpp"
#include "harness/replay/catalog.hpp"
#include "harness/replay/kernel_adapter.hpp"
#include "harness/replay/plugins.hpp"
#include "harness/replay/replay.hpp"
#include "workloads/input_error.hpp"

namespace drumbench {
namespace {

class KernelsCommand final : public Command {
 public:
  void declare(Arguments& arguments) override {
    arguments.add("--names", names_only_, "Print one runnable kernel name per line");
    plugins_.declare(arguments);
    arguments.footer("A kernel is NAME or NAME:VARIANT. A bare name is the inline variant.");
  }

  int run() override {
    plugins_.load();
    for (const CatalogEntry& info : catalog()) {
      if (names_only_) {
        fmt::print("{}\n", info.name.text());
      } else {
        fmt::print("{:<20} {}\n", info.name.text(), info.summary);
      }
    }
    return kExitSuccess;
  }

 private:
  bool names_only_ = false;
  PluginArguments plugins_;
};

void print(const ScratchFile& file) {
  std::vector<char> block(std::size_t{1} << 16);
  for (std::uint64_t done = 0; done < file.size() && std::ferror(stdout) == 0;) {
    const auto part = std::span(block).first(std::min<std::uint64_t>(block.size(), file.size() - done));
    done = file.read(done, part);
    std::fwrite(part.data(), 1, part.size(), stdout);
  }
}

/// Advice about timing is left out, since pairs do not depend on it.
FrameStore frames_of(const std::string& workload, const WorkloadOptions& options, bool spheres) {
  DecodedWorkload decoded = decode_workload(workload, options, Order::given, spheres);
  print_warnings(decoded.info.doubts);
  return std::move(decoded.store);
}

class PairsCommand final : public Command {
 public:
  void declare(Arguments& arguments) override {
    add_workload_argument(arguments, workload_, workload_options_);
    arguments.add("--kernel", kernel_, "The kernel that finds the pairs").placeholder("KERNEL").required();
    plugins_.declare(arguments);
    add_kernel_options(arguments, settings_, false);
    add_spheres_option(arguments, spheres_);
    add_replay_options(arguments, workload_options_,
                       "Prints 'frame,a,b', then a line per pair: the frame from 0 and the two ids, sorted.\n"
                       "Example: drumbench pairs boxes.csv --kernel quadtree");
  }

  /// The text waits in a scratch file, so that a failure in a late frame leaves no half answer.
  int run() override {
    plugins_.load();
    require_kernel(kernel_);
    const FrameStore store = frames_of(workload_, workload_options_, spheres_);
    const ScratchFile text;
    try {
      if (find_plugin(kernel_) != nullptr) {
        list_plugin_pairs(store, text.path());
      } else {
        list_pairs(store, *make_adapter(kernel_, store, settings_), text.path());
      }
    } catch (const Declined& declined) {
      throw InputError(workload_, kernel_ + " declines it: " + declined.what());
    } catch (const std::bad_alloc&) {
      throw InputError(workload_, fmt::format("{} ran out of memory; {}", kernel_, kMemoryRemedy));
    }
    print(ScratchFile(text.path()));
    return kExitSuccess;
  }

 private:
  void list_plugin_pairs(const FrameStore& store, const std::string& path) const {
    try {
      list_pairs_isolated(store, {kernel_, settings_}, path);
    } catch (const PassFailed& failure) {
      if (failure.outcome() == Verification::Outcome::declined) throw Declined(failure.what());
      throw VerificationFailed(describe_fault(make_skip(KernelName::parse(kernel_), workload_, {},
                                                        skip_kind(failure.outcome()), failure.what())));
    }
  }

  std::string workload_;
  std::string kernel_;
  PluginArguments plugins_;
  KernelSettings settings_;
  bool spheres_ = false;
  WorkloadOptions workload_options_;
};

using Outcome = Verification::Outcome;

class VerifyCommand final : public Command {
 public:
  void declare(Arguments& arguments) override {
    add_workload_argument(arguments, workload_, workload_options_);
    arguments.add("--kernels", kernels_, "The kernels to check (default: all but brute)")
        .placeholder("K,...")
        .comma_separated();
    plugins_.declare(arguments);
    add_kernel_options(arguments, settings_, false);
    add_spheres_option(arguments, spheres_);
    add_replay_options(arguments, workload_options_,
                       "Exits with 1, and names the first wrong frame and pair, if a kernel is wrong.\n"
                       "Example: drumbench verify drum:1000 --kernels sweep,quadtree");
  }

  int run() override {
    plugins_.load();
    for (const std::string& kernel : kernels_) require_kernel(kernel);
    const FrameStore store = frames_of(workload_, workload_options_, spheres_);
    const ReferencePairs reference(store);
    bool any_fault = false;
    bool any_refusal = false;
    for (const std::string& kernel : kernels_.empty() ? whole_field(true) : with_plugins(kernels_)) {
      const Verification verification = verify_safely(store, reference, {kernel, settings_});
      if (verification.outcome == Outcome::exact) {
        fmt::print("{:<20} exact: {} pairs in {} frames\n", kernel, reference.pairs(), store.frames());
      } else if (verification.outcome != Outcome::declined) {
        any_fault = true;
        const Skip fault = make_skip(KernelName::parse(kernel), workload_, {},
                                     skip_kind(verification.outcome), verification.reason);
        fmt::print(stderr, "error: {}\n", describe_fault(fault));
      } else if (std::count(kernels_.begin(), kernels_.end(), kernel) > 0) {
        any_refusal = true;
        fmt::print(stderr, "error: {} declines {}: {}\n", kernel, workload_, verification.reason);
      } else {
        fmt::print("{:<20} skipped: {}\n", kernel, verification.reason);
      }
      std::fflush(stdout);
    }
    if (any_fault) return kExitCheckFailed;
    return any_refusal ? kExitBadInput : kExitSuccess;
  }

 private:
  std::string workload_;
  std::vector<std::string> kernels_;
  PluginArguments plugins_;
  KernelSettings settings_;
  bool spheres_ = false;
  WorkloadOptions workload_options_;
};

}  // namespace

std::unique_ptr<Command> make_kernels_command() {
  return std::make_unique<KernelsCommand>();
}

std::unique_ptr<Command> make_pairs_command() {
  return std::make_unique<PairsCommand>();
}

std::unique_ptr<Command> make_verify_command() {
  return std::make_unique<VerifyCommand>();
}

}  // namespace drumbench
