#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "drumbench/neighbour_search.hpp"
#include "workloads/portable/random.hpp"
#include "workloads/portable/vec.hpp"

namespace drumbench::balls {

struct Mixture {
  std::size_t count;
  /// The largest diameter over the smallest.
  double size_ratio;
  /// The share of the container that the balls would fill.
  double filling;
};

/// Frictionless discs or spheres of one density, with linear springs, in a square or cubic container that has
/// no boxes of its own. Lengths are in smallest diameters and times in steps.
template <int Dim>
class SoftBalls {
 public:
  struct Ball {
    Vec<Dim> centre;
    Vec<Dim> velocity;
    double radius = 0;
    double mass = 0;
  };

  /// Places the balls at random and at rest, in no order of place or size, and eases them apart.
  SoftBalls(const Mixture& mixture, PortableRandom& random);

  /// Every contact swings through `frequency` radians a step, and loses no energy.
  void step(double frequency);

  std::vector<Ball>& balls() { return balls_; }
  const std::vector<Ball>& balls() const { return balls_; }
  double side() const { return side_; }
  /// Once this is periodic, it takes the container's place.
  PeriodicCell<Dim>& cell() { return cell_; }

 private:
  void place(Ball& ball, PortableRandom& random) const;
  void replace_swallowed_balls(PortableRandom& random);
  void ease_apart();
  std::span<const Pair> find_pairs();

  std::vector<Ball> balls_;
  double side_;
  PeriodicCell<Dim> cell_;
  std::vector<Box<Dim>> boxes_;
  NeighbourSearch<Dim> search_;
};

}  // namespace drumbench::balls
