// What a step through the C API costs over one through the C++ API, on drum:12651.
// Usage: c_api_cost [KERNEL...]. It exits with 1 unless every ratio's interval lies below the target.

#include <fmt/format.h>

#include <array>
#include <chrono>
#include <cstdio>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include "drumbench/drumbench.h"
#include "drumbench/neighbour_search.hpp"
#include "harness/replay/frame_store.hpp"
#include "harness/replay/kernel_adapter.hpp"
#include "harness/results/statistics.hpp"
#include "workloads/workload.hpp"

namespace drumbench {
namespace {

constexpr double kTarget = 1.05;
constexpr int kRounds = 21;

using Payload = std::array<double, 2>;

/// Each side steps, and returns how many pairs overlap, began and ended.
class ThroughCpp {
 public:
  explicit ThroughCpp(const std::string& kernel) : search_(kernel) {}

  std::size_t step(std::span<const double> bounds) {
    search_.step(as_boxes<2>(bounds));
    const auto& contacts = search_.contacts();
    return contacts.pairs().size() + contacts.began().size() + contacts.ended().size();
  }

 private:
  NeighbourSearch<2, Payload> search_;
};

class ThroughC {
 public:
  explicit ThroughC(const std::string& kernel) {
    drumbench_options options = DRUMBENCH_DEFAULT_OPTIONS;
    options.payload_bytes = sizeof(Payload);
    drumbench_search* search = nullptr;
    check(drumbench_create(kernel.c_str(), 2, &options, &search));
    search_.reset(search);
  }

  std::size_t step(std::span<const double> bounds) {
    check(drumbench_step(search_.get(), bounds.data(), bounds.size() / 4));
    std::size_t pairs = 0, began = 0, ended = 0;
    drumbench_pairs(search_.get(), &pairs);
    drumbench_began(search_.get(), &began);
    drumbench_ended(search_.get(), &ended);
    return pairs + began + ended;
  }

 private:
  static void check(drumbench_status status) {
    if (status != DRUMBENCH_OK) throw std::runtime_error(drumbench_last_error());
  }

  std::unique_ptr<drumbench_search, decltype(drumbench_destroy)*> search_{nullptr, drumbench_destroy};
};

struct Replays {
  std::vector<double> ns_per_box_step;
  std::size_t pairs = 0;
};

/// A fresh search on every frame. Neither the copying nor the first build is timed.
template <class Side>
void replay(const std::string& kernel, const FrameStore& store, Replays& replays) {
  Side side(kernel);
  std::chrono::duration<double, std::nano> elapsed{};
  for (FrameCursor reader(store); reader.next();) {
    const auto start = std::chrono::steady_clock::now();
    replays.pairs += side.step(reader.bounds());
    if (reader.frame() > 0) elapsed += std::chrono::steady_clock::now() - start;
  }
  replays.ns_per_box_step.push_back(elapsed.count() / static_cast<double>(store.box_steps()));
}

bool meets_target(const std::string& kernel, const FrameStore& store) {
  Replays cpp, c;
  for (int round = 0; round < kRounds; ++round) {
    // They take turns to go first.
    if (round % 2 == 0) replay<ThroughCpp>(kernel, store, cpp);
    replay<ThroughC>(kernel, store, c);
    if (round % 2 == 1) replay<ThroughCpp>(kernel, store, cpp);
  }
  if (c.pairs != cpp.pairs) throw std::runtime_error("the two APIs found different pairs");
  const Estimate ratio = paired_ratio(c.ns_per_box_step, cpp.ns_per_box_step);
  fmt::print("{}: C++ {:.2f} and C {:.2f} ns per box and step; ratio {:.3f} ({:.3f} to {:.3f})\n", kernel,
             median_interval(cpp.ns_per_box_step).median, median_interval(c.ns_per_box_step).median,
             ratio.median, ratio.low, ratio.high);
  return ratio.high < kTarget;
}

}  // namespace
}  // namespace drumbench

int main(int argc, char** argv) try {
  std::vector<std::string> kernels(argv + 1, argv + argc);
  // The fastest kernel shows a fixed cost best.
  if (kernels.empty()) kernels = {"fast"};
  const auto store = drumbench::FrameStore::record(*drumbench::open_workload("drum:12651"));
  bool met = true;
  for (const std::string& kernel : kernels) met &= drumbench::meets_target(kernel, store);
  return met ? 0 : 1;
} catch (const std::exception& error) {
  std::fprintf(stderr, "c_api_cost: %s\n", error.what());
  return 2;
}
