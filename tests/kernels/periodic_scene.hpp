// Random periodic scenes with their right answers. It shares no code with the kernels or the reference.
#pragma once

#include <algorithm>
#include <cmath>
#include <random>
#include <vector>

#include "drumbench/pair.hpp"
#include "drumbench/periodic_cell.hpp"

namespace drumbench::test {

template <int Dim>
struct PeriodicFrame {
  std::vector<Box<Dim>> boxes;
  PeriodicCell<Dim> cell;
  bool has_long_boxes = false;
};

template <int Dim>
struct PeriodicScene {
  std::vector<PeriodicFrame<Dim>> frames;
  double margin = 0;
};

/// The scenes' cells are triangular, as in LAMMPS. So the edges can be tried from the last to the first, each
/// over all the multiples that its own axis allows.
template <int Dim>
void try_edge(const PeriodicCell<Dim>& cell, const Box<Dim>& a, const Box<Dim>& b, int edge,
              std::array<double, Dim>& multiples, std::vector<Shift<Dim>>& found) {
  Shift<Dim> shift{};
  for (int each = 0; each < Dim; ++each) {
    for (int axis = 0; axis < Dim; ++axis) shift[axis] += multiples[each] * cell.edges[each][axis];
  }
  if (edge < 0) {
    for (int axis = 0; axis < Dim; ++axis) {
      if (a.min[axis] - b.max[axis] > shift[axis] || shift[axis] > a.max[axis] - b.min[axis]) return;
    }
    return found.push_back(shift);
  }
  if (!cell.periodic[edge]) return try_edge<Dim>(cell, a, b, edge - 1, multiples, found);
  const double length = cell.edges[edge][edge];
  const double first = std::ceil((a.min[edge] - b.max[edge] - shift[edge]) / length - 0.01);
  const double last = std::floor((a.max[edge] - b.min[edge] - shift[edge]) / length + 0.01);
  for (multiples[edge] = first; multiples[edge] <= last; ++multiples[edge])
    try_edge<Dim>(cell, a, b, edge - 1, multiples, found);
  multiples[edge] = 0;
}

template <int Dim>
std::vector<Shift<Dim>> touching_shifts(const PeriodicFrame<Dim>& frame, BoxId a, BoxId b, double margin) {
  std::array<Box<Dim>, 2> both{frame.boxes[a], frame.boxes[b]};
  if (both[0].is_vacant() || both[1].is_vacant()) return {};
  for (Box<Dim>& box : both) {
    for (double& bound : box.min) bound -= margin / 2;
    for (double& bound : box.max) bound += margin / 2;
  }
  std::array<double, Dim> multiples{};
  std::vector<Shift<Dim>> found;
  try_edge<Dim>(frame.cell, both[0], both[1], Dim - 1, multiples, found);
  return found;
}

template <int Dim>
std::vector<Pair> periodic_pairs(const PeriodicFrame<Dim>& frame, double margin) {
  std::vector<Pair> pairs;
  for (BoxId a = 0; a < frame.boxes.size(); ++a) {
    for (BoxId b = a + 1; b < frame.boxes.size(); ++b) {
      if (!touching_shifts(frame, a, b, margin).empty()) pairs.push_back({a, b});
    }
  }
  return pairs;
}

template <int Dim>
class PeriodicSceneMaker {
 public:
  explicit PeriodicSceneMaker(std::uint64_t seed) : random_(seed) {}

  PeriodicScene<Dim> make() {
    PeriodicScene<Dim> scene{{}, one_in(3) ? snapped(between(0, 0.6)) : 0};
    for (int edge = 0; edge < Dim; ++edge) {
      cell_.periodic[edge] = !one_in(4);
      cell_.edges[edge][edge] = snapped(is_small_ ? between(0.7, 3) : between(4, 9));
      for (int axis = 0; axis < edge && is_tilted_; ++axis)
        cell_.edges[edge][axis] = snapped(between(-0.7, 0.7) * cell_.edges[axis][axis]);
    }
    bodies_.resize(2 + random_() % (is_small_ ? 6 : 30));
    for (Body& body : bodies_) body = new_body();
    for (int frame = 0; frame < 12; ++frame) {
      if (cell_changes_) change_cell();
      if (has_churn_ && one_in(3)) bodies_.resize(2 + random_() % (bodies_.size() + 4), new_body());
      PeriodicFrame<Dim>& next = scene.frames.emplace_back();
      next.cell = cell_;
      next.has_long_boxes = is_small_ || has_walls_;
      if (has_churn_ && one_in(4)) next.cell.periodic = {};
      for (Body& body : bodies_)
        next.boxes.push_back(has_churn_ && one_in(8) ? Box<Dim>::vacant() : move(body));
    }
    return scene;
  }

 private:
  struct Body {
    std::array<double, Dim> centre;
    std::array<double, Dim> half;
    std::array<double, Dim> velocity;
  };

  bool one_in(unsigned count) { return random_() % count == 0; }
  double between(double low, double high) { return low + (high - low) * 0x1p-53 * (random_() >> 11); }
  /// On a grid many boxes just touch: exactly if it is binary, and within rounding if it is decimal.
  double snapped(double value) const { return grid_ == 0 ? value : std::round(value / grid_) * grid_; }

  Body new_body() {
    Body body{};
    for (int axis = 0; axis < Dim; ++axis) {
      body.centre[axis] = snapped(origin_ + between(0, cell_.edges[axis][axis]));
      body.half[axis] = snapped(has_walls_ && one_in(12) ? between(2, 14)
                                : one_in(10)             ? 0
                                                         : between(0.2, 0.7));
      body.velocity[axis] = snapped(between(-speed_, speed_));
    }
    if (!is_wrapped_) {
      for (int edge = 0; edge < Dim; ++edge)
        shift(body, edge, std::round(between(-cells_away_, cells_away_)));
    }
    return body;
  }

  void shift(Body& body, int edge, double multiple) const {
    for (int axis = 0; axis < Dim && cell_.periodic[edge]; ++axis)
      body.centre[axis] += multiple * cell_.edges[edge][axis];
  }

  void change_cell() {
    for (int edge = 0; edge < Dim; ++edge) {
      cell_.edges[edge][edge] = std::max(0.5, cell_.edges[edge][edge] + snapped(between(-0.15, 0.15)));
      if (edge == 0 || !is_tilted_) continue;
      double& tilt = cell_.edges[edge][0];
      tilt += snapped(between(0, 0.4));
      if (tilt > cell_.edges[0][0] / 2) tilt -= cell_.edges[0][0];
    }
  }

  Box<Dim> move(Body& body) {
    if (has_churn_ && one_in(20)) body = new_body();
    for (int axis = 0; axis < Dim; ++axis) body.centre[axis] += body.velocity[axis];
    for (int edge = Dim - 1; edge >= 0 && is_wrapped_; --edge)
      shift(body, edge, -std::floor((body.centre[edge] - origin_) / cell_.edges[edge][edge]));
    Box<Dim> box;
    for (int axis = 0; axis < Dim; ++axis) {
      box.min[axis] = body.centre[axis] - body.half[axis];
      box.max[axis] = body.centre[axis] + body.half[axis];
    }
    return box;
  }

  std::mt19937_64 random_;
  double grid_ = std::array{0.0, 0.125, 0.1}.at(random_() % 3);
  double speed_ = one_in(2) ? 0.03 : 0.3;
  double origin_ = one_in(4) ? -1000.3 : 0.0;
  double cells_away_ = one_in(2) ? 3 : 1e6;
  bool is_small_ = one_in(4);
  bool is_tilted_ = one_in(2);
  bool is_wrapped_ = !one_in(3);
  bool cell_changes_ = one_in(2);
  bool has_churn_ = one_in(3);
  bool has_walls_ = !is_small_ && one_in(4);
  PeriodicCell<Dim> cell_;
  std::vector<Body> bodies_;
};

template <int Dim>
PeriodicScene<Dim> make_periodic_scene(std::uint64_t seed) {
  return PeriodicSceneMaker<Dim>(seed).make();
}

}  // namespace drumbench::test
