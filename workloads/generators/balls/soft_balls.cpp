#include "workloads/generators/balls/soft_balls.hpp"

#include <algorithm>
#include <numbers>
#include <utility>

#include "workloads/portable/ball.hpp"
#include "workloads/portable/functions.hpp"
#include "workloads/progress.hpp"
#include "workloads/simulation_kernel.hpp"

namespace drumbench::balls {
namespace {

constexpr int kMostPlacingRounds = 30;
constexpr int kEasingSteps = 100;
/// Keeps the container wide enough for its largest balls to pass one another.
constexpr double kLeastSideInLargestDiameters = 2;

/// Quantiles of a density that falls as the square of the diameter. A steeper one would leave a few large
/// spheres in nearly empty space. The least is 1 and the greatest is `ratio`, however few there are.
std::vector<double> shuffled_diameters(std::size_t count, double ratio, PortableRandom& random) {
  std::vector<double> diameters(count);
  for (std::size_t i = 0; i < count; ++i) {
    diameters[i] = 1 / (1 - (1 - 1 / ratio) * static_cast<double>(i) / static_cast<double>(count - 1));
    std::swap(diameters[i], diameters[random.bits() % (i + 1)]);
  }
  return diameters;
}

}  // namespace

template <int Dim>
SoftBalls<Dim>::SoftBalls(const Mixture& mixture, PortableRandom& random)
    : boxes_(mixture.count), search_(kSimulationKernel) {
  double volume = 0;
  balls_.reserve(mixture.count);
  for (const double diameter : shuffled_diameters(mixture.count, mixture.size_ratio, random)) {
    const double mass = std::numbers::pi * diameter * diameter * (Dim == 2 ? 0.25 : diameter / 6);
    balls_.push_back({{}, {}, diameter / 2, mass});
    volume += mass;
  }
  side_ = std::max(side_of(volume / mixture.filling, Dim), kLeastSideInLargestDiameters * mixture.size_ratio);
  for (Ball& ball : balls_) place(ball, random);
  replace_swallowed_balls(random);
  ease_apart();
}

template <int Dim>
void SoftBalls<Dim>::place(Ball& ball, PortableRandom& random) const {
  for (double& coordinate : ball.centre.axes) coordinate = random.uniform(ball.radius, side_ - ball.radius);
}

/// Springs would take long to expel small balls from a large one, and would leave them in a crust around it.
template <int Dim>
void SoftBalls<Dim>::replace_swallowed_balls(PortableRandom& random) {
  bool replaced = true;
  for (int round = 0; replaced && round < kMostPlacingRounds; ++round) {
    replaced = false;
    for (const auto [a, b] : find_pairs()) {
      Ball& small = balls_[balls_[a].radius < balls_[b].radius ? a : b];
      const double distance = length(balls_[a].centre - balls_[b].centre);
      if (distance >= balls_[a].radius + balls_[b].radius - small.radius) continue;
      place(small, random);
      replaced = true;
    }
  }
}

template <int Dim>
void SoftBalls<Dim>::ease_apart() {
  Progress progress("Packing", kEasingSteps);
  for (int done = 1; done <= kEasingSteps; ++done) {
    step(0.5);
    for (Ball& ball : balls_) ball.velocity = ball.velocity * (done < kEasingSteps ? 0.85 : 0);
    progress.advance();
  }
}

template <int Dim>
std::span<const Pair> SoftBalls<Dim>::find_pairs() {
  for (std::size_t i = 0; i < balls_.size(); ++i) boxes_[i] = box_of_ball(balls_[i].centre, balls_[i].radius);
  search_.step_periodic(boxes_, cell_);
  return search_.contacts().pairs();
}

template <int Dim>
void SoftBalls<Dim>::step(double frequency) {
  const double stiffness = frequency * frequency;
  const bool has_walls = cell_.is_open();
  const std::span<const Pair> pairs = find_pairs();
  const auto shifts = has_walls ? std::span<const Shift<Dim>>() : search_.shifts();
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    Ball& a = balls_[pairs[i].a];
    Ball& b = balls_[pairs[i].b];
    Vec<Dim> apart = b.centre - a.centre;
    if (!has_walls) apart += {shifts[i]};
    const double distance = length(apart);
    const double depth = a.radius + b.radius - distance;
    if (depth <= 0 || distance == 0) continue;
    const Vec<Dim> kick = apart * (stiffness * depth / (distance * (a.mass + b.mass)));
    a.velocity -= kick * b.mass;
    b.velocity += kick * a.mass;
  }
  for (Ball& ball : balls_) {
    for (int axis = 0; has_walls && axis < Dim; ++axis) {
      const double inside = std::clamp(ball.centre[axis], ball.radius, side_ - ball.radius);
      ball.velocity[axis] += stiffness * (inside - ball.centre[axis]);
    }
    ball.centre += ball.velocity;
  }
}

template class SoftBalls<2>;
template class SoftBalls<3>;

}  // namespace drumbench::balls
