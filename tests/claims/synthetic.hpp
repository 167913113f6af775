#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include "harness/results/results.hpp"

namespace drumbench::synthetic {

/// The indices of a World's files.
enum : std::size_t { kHost, kXeon, kOldXeon, kM2, kM4 };

using Edit = std::function<void(Measurement&)>;

/// Made-up results from five machines. Every time has about 2% of noise.
struct World {
  std::vector<Results> files;
  /// Whether edit() takes "sweep", "quadtree" and "quadtree-dense" to mean the published kernels.
  bool published = true;

  /// Edits the kernel's rows on the workloads that start with `workload`. There must be some.
  void edit(const std::string& kernel, const std::string& workload, const Edit& edit,
            std::size_t file = kHost);
  /// Sweep's inlined total is 70.
  void set_complexity(int inlined_tree, int each_function);
  void set_speed_ups(const std::vector<double>& speed_ups);
};

/// A world in which the paper is right about everything. Per box, sweep takes 18 + 2 ns, the tree 2 + 16, and
/// computing the boxes 2. On the drums both make 16 operations. The published and the tuned kernels are
/// alike.
World papers_world();

void set_times(Measurement& row, double update, double contacts);
void scale(Measurement& row, double factor);
void set_operations(Measurement& row, double operations);
void set_depth(Measurement& row, int depth);

}  // namespace drumbench::synthetic
