#include "tests/claims/synthetic.hpp"

#include <cmath>
#include <nlohmann/json.hpp>
#include <span>
#include <stdexcept>

#include "harness/results/ratios.hpp"
#include "harness/results/results.hpp"

namespace drumbench::synthetic {
namespace {

constexpr int kRepetitions = 11;
const std::vector<std::size_t> kDrums = {1000, 2522, 5058, 7599, 10014, 12651};

/// The same deviations in an order that depends on the stride, which must be no multiple of 11. They are
/// symmetric, so the ratios between two orders are noisy around the exact value.
Timing noisy(double median, int stride) {
  std::vector<double> samples;
  for (int i = 0; i < kRepetitions; ++i) {
    const double rank = std::remainder(i * stride, kRepetitions);
    samples.push_back(median * std::exp(0.003 * rank));
  }
  return timing_of(samples);
}

Measurement& add(Results& results, const std::string& name, const std::string& workload, double update,
                 double contacts) {
  Measurement& row = results.measurements.emplace_back();
  const std::size_t colon = name.find(':');
  row.kernel = name.substr(0, colon);
  if (colon != std::string::npos) row.variant = name.substr(colon + 1);
  row.run = row.workload = row.workload_hash = workload;
  row.boxes = std::stoul(workload.substr(workload.find(':') + 1));
  row.group = "all";
  row.statistics = {{"searches", 0.5}, {"search_nodes_visited", 5}};
  set_operations(row, 16);
  row.steps = 1000;
  row.verified = true;
  row.box_computation = noisy(2, 1);
  set_times(row, update, contacts);
  return row;
}

std::string drum(std::size_t boxes) {
  return "drum:" + std::to_string(boxes);
}

void add_drums(Results& results, std::size_t boxes) {
  const std::size_t first = results.measurements.size();
  for (const std::string side : {"", "paper-"}) {
    add(results, side + "sweep", drum(boxes), 18, 2);
    for (const char* name : {"quadtree", "quadtree:o3", "quadtree:shifted"})
      add(results, side + name, drum(boxes), 2, 16);
    const double calls = boxes < 5000 ? 0.97 : boxes < 10000 ? 1.4 : 1.15;
    add(results, side + "quadtree:noinline", drum(boxes), 2 * calls, 16 * calls);
  }
  add(results, "quadtree-dense", drum(boxes), 2, 16);
  add(results, "pruned-tree", drum(boxes), 2, 20).statistics["search_nodes_visited"] = std::log(boxes);
  const double bump = boxes == 5058 ? 1.3 : 1.0;
  for (Measurement& row : std::span(results.measurements).subspan(first)) {
    scale(row, bump);
    set_depth(row, boxes > 6000 ? 10 : 9);
    Counts& counts = row.counters.emplace_back();
    counts.source = "simulated";
    counts.per_box_step = {{"l1d_misses", 2.0}, {"l2_misses", bump}, {"l3_misses", 0.0}};
  }
}

void add_other_systems(Results& results) {
  for (const std::string side : {"", "paper-"}) {
    for (const auto& [workload, sweeps] :
         {std::pair("drum3d:10000", 32), {"gas:10000", 32}, {"static:10000", 8}, {"drums:100000", 16}}) {
      add(results, side + "quadtree", workload, 2, 16);
      set_operations(add(results, side + "sweep", workload, 18, 2), sweeps);
    }
    for (const char* kernel : {"sweep", "quadtree"})
      set_operations(add(results, side + kernel, "sph:10000", 20, 80), 100);
  }
  Measurement& threaded = add(results, "quadtree", "drums:100000", 2, 9);
  threaded.threads = 2;
  set_times(threaded, 2, 9);
  set_operations(add(results, "cells", "sph:10000", 5, 25), 80);
  set_operations(add(results, "verlet", "sph:10000", 2, 8), 50);
  for (const char* workload : {"polydisperse:10000,ratio=2", "polydisperse:10000,ratio=100"}) {
    for (const char* kernel : {"paper-quadtree", "quadtree", "hgrid"}) add(results, kernel, workload, 2, 16);
  }
}

Results machine(const char* cpu, double speed, double speed_on_largest) {
  Results results;
  results.context.cpu = cpu;
  for (const std::size_t boxes : kDrums) {
    for (const char* kernel : {"quadtree", "paper-quadtree"})
      scale(add(results, kernel, drum(boxes), 2, 16),
            1 / (boxes == kDrums.back() ? speed_on_largest : speed));
  }
  return results;
}

}  // namespace

void set_times(Measurement& row, double update, double contacts) {
  const bool is_tree = row.kernel.ends_with("quadtree") && row.threads == 1;
  const int stride = row.kernel.ends_with("sweep") ? 1
                     : !is_tree                    ? 2
                     : row.variant == "inline"     ? 3
                     : row.variant == "o3"         ? 4
                                                   : 5;
  row.update = noisy(update, stride);
  row.contacts = noisy(contacts, -stride);
  row.ns_per_box_step = noisy(update + contacts, stride);
}

void scale(Measurement& row, double factor) {
  set_times(row, factor * row.update.median, factor * row.contacts.median);
}

void set_depth(Measurement& row, int depth) {
  row.statistics["depth"] = depth;
  row.statistics["nodes"] = (std::pow(4, depth) - 1) / 3;
}

void set_operations(Measurement& row, double operations) {
  row.statistics["update_operations"] = operations / 4;
  row.statistics["contact_operations"] = 3 * operations / 4;
}

void World::edit(const std::string& kernel, const std::string& workload, const Edit& edit, std::size_t file) {
  std::string name = published && kernel == "quadtree-dense" ? "quadtree" : kernel;
  if (published && (name.starts_with("quadtree") || name == "sweep")) name = "paper-" + name;
  bool found = false;
  for (Measurement& row : files[file].measurements) {
    if (row.label() != name || !row.workload.starts_with(workload)) continue;
    edit(row);
    found = true;
  }
  if (!found) throw std::logic_error("no row of " + kernel + " on " + workload);
}

void World::set_complexity(int inlined_tree, int each_function) {
  nlohmann::json record = {{"tool", "pmccabe"}};
  for (const std::string kernel : {"sweep", "quadtree", "paper-sweep", "paper-quadtree"}) {
    const nlohmann::json phases = {{"initialisation", 4},
                                   {"update", 64},
                                   {"contacts", kernel.ends_with("sweep") ? 2 : inlined_tree - 68}};
    const nlohmann::json function = {{"complexity", each_function}};
    record["kernels"].push_back({{"kernel", kernel},
                                 {"as_written", phases},
                                 {"inlined", phases},
                                 {"functions", {function, function, function}}});
  }
  files[kHost].experiments["complexity"] = share(record);
}

void World::set_speed_ups(const std::vector<double>& speed_ups) {
  nlohmann::json record = {{"interpreter", "Octave"}};
  for (std::size_t i = 0; i < speed_ups.size(); ++i) {
    record["races"].push_back({{"boxes", kDrums[i]},
                               {"interpreted", noisy(10 * speed_ups[i], 1)},
                               {"compiled", noisy(10, 1)},
                               {"speed_up", noisy(speed_ups[i], 1)}});
  }
  files[kHost].experiments["compiled"] = share(record);
}

World papers_world() {
  World world{{Results{}, machine("Intel(R) Xeon(R) CPU E5-2680 v4 @ 2.40GHz", 1, 1),
               machine("Intel(R) Xeon(R) CPU E5-2667 v2 @ 3.30GHz", 1 / 1.2, 1 / 1.2),
               machine("Apple M2", 1.8, 1.8), machine("Apple M4", 3.5, 3)}};
  world.files[kHost].context.cpu = "A made-up processor";
  for (const std::size_t boxes : kDrums) add_drums(world.files[kHost], boxes);
  add_other_systems(world.files[kHost]);
  world.set_complexity(273, 3);
  world.set_speed_ups({8, 12, 18});
  return world;
}

}  // namespace drumbench::synthetic
