#pragma once

#include <cstddef>
#include <memory>

#include "kernels/layers/layers.hpp"

namespace drumbench::for_tests {

/// Fewer slots start with a plain method, because a change of method costs them as much as many steps. Tests
/// lower it, so that their small scenes reach the forecasts.
inline std::size_t fewest_slots_to_start_forecasting = 1000;

}  // namespace drumbench::for_tests

namespace drumbench::detail::fast {

/// What the forecasts tell the kernel that uses them.
struct Bulletin {
  enum class Trouble { kNone, kMotion, kCell };

  /// With trouble, the last update has given up: it ends every pair, and ignores further updates.
  Trouble trouble = Trouble::kNone;
  /// The one thing that they are told: fast bodies may outrun the first forecasts, and yet be worth a second.
  bool expects_smooth_motion = false;
  /// In rough nanoseconds, since it was last cleared.
  double cost = 0.0;
  double pairs_per_slot = 0.0;
  float horizon = 0.0F;
  std::size_t watched = 0;
  std::size_t epochs = 0;
  std::size_t restarts = 0;
  std::size_t repairs = 0;
};

/// A kernel that forecasts spheres, or else boxes without a margin, in one cell. `bulletin` must outlive it.
/// Throws InvalidCell.
template <int Dim>
std::unique_ptr<Kernel<Dim>> make_forecasting(bool of_spheres, const PeriodicCell<Dim>& cell, double margin,
                                              int threads, Bulletin& bulletin);

/// Edges that are not periodic do not count.
template <int Dim>
bool is_same_cell(const PeriodicCell<Dim>& one, const PeriodicCell<Dim>& other) {
  bool same = one.periodic == other.periodic;
  for (int edge = 0; edge < Dim; ++edge) same &= !one.periodic[edge] || one.edges[edge] == other.edges[edge];
  return same;
}

/// Appends `from` to `to`, and empties it.
inline void hand_over(PairChanges& from, PairChanges& to) {
  for (const auto list : {&PairChanges::began, &PairChanges::ended}) {
    (to.*list).insert((to.*list).end(), (from.*list).begin(), (from.*list).end());
    (from.*list).clear();
  }
}

}  // namespace drumbench::detail::fast
