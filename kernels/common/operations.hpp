#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace drumbench::detail {

/// What a kernel counts. docs/kernels.md defines each.
enum class Operation {
  /// A box against its cell, region, cage or forecast, or given a new one.
  kBoxTest,
  /// Two bodies' boxes, or their regions, cages or forecasts, against each other.
  kOverlapTest,
  /// One coordinate against another.
  kComparison,
  kExchange,
  /// A tree's node, or a grid's cell.
  kNodeVisit,
  // These two only tally work that is counted above.
  kCandidate,
  kSearch,
};

using OperationCounts = std::array<std::uint64_t, static_cast<std::size_t>(Operation::kSearch) + 1>;

#ifdef DRUMBENCH_COUNTING
/// The counts of the phase that this thread is in.
inline thread_local OperationCounts operation_counts{};
#endif

}  // namespace drumbench::detail

// Only the copy of the kernels in kernels/counted/ counts. Everywhere else, `times` is not even evaluated.
#ifdef DRUMBENCH_COUNTING
#define DRUMBENCH_COUNT(operation, times) \
  static_cast<void>(operation_counts[static_cast<std::size_t>(Operation::operation)] += (times))
#else
#define DRUMBENCH_COUNT(operation, times) static_cast<void>(0)
#endif
