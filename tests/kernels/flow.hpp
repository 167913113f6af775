// Scenes that are long, smooth and roomy enough for `fast` to forecast, with spells in which it cannot.
#pragma once

#include "tests/kernels/periodic_scene.hpp"

namespace drumbench::test {

template <int Dim>
PeriodicScene<Dim> make_flow(std::uint64_t seed) {
  std::mt19937_64 random(seed);
  const auto one_in = [&](unsigned count) { return random() % count == 0; };
  // Sixty-fourths make many bodies touch exactly.
  const auto up_to = [&](double most) { return std::round(most * 0x1p-47 * (random() >> 11)) / 64; };
  const double side = std::array{24.0, 7.0, 4.5}[Dim - 1];
  const double origin = one_in(3) ? 3e6 : 0.0;
  PeriodicCell<Dim> cell;
  for (int edge = 0; edge < Dim; ++edge) {
    cell.periodic[edge] = !one_in(3);
    cell.edges[edge][edge] = side;
    if (edge > 0 && one_in(3)) cell.edges[edge][0] = up_to(side / 3);
  }

  struct Body {
    std::array<double, Dim> centre, velocity;
    double radius;
  };
  const double stream = one_in(2) ? 0x1p-5 : 0x1p-9;
  const auto new_body = [&] {
    Body body{{}, {}, one_in(30) ? 0.0 : 0.25 + up_to(0.25)};
    for (double& place : body.centre) place = origin + up_to(side);
    for (double& speed : body.velocity) speed = stream + (one_in(2) ? 0.0 : up_to(1) / 128);
    return body;
  };
  std::vector<Body> bodies(20 + random() % 25);
  std::generate(bodies.begin(), bodies.end(), new_body);

  PeriodicScene<Dim> scene{{}, one_in(3) ? up_to(0.3) : 0.0};
  for (int step = 0, rough = 0; step < 60; ++step) {
    if (one_in(80)) rough = 1 + random() % 12;
    if (one_in(150)) cell.edges[0][0] += 0.125;
    if (one_in(40)) bodies.resize(bodies.size() + random() % 5 - 2, new_body());
    PeriodicFrame<Dim>& frame = scene.frames.emplace_back();
    frame.cell = cell;
    for (Body& body : bodies) {
      if (rough > 0 || one_in(200)) body = new_body();
      for (int axis = 0; axis < Dim; ++axis) body.centre[axis] += body.velocity[axis];
      for (int edge = Dim - 1; edge >= 0; --edge) {
        const double cells =
            cell.periodic[edge] ? std::floor((body.centre[edge] - origin) / cell.edges[edge][edge]) : 0;
        for (int axis = 0; axis < Dim; ++axis) body.centre[axis] -= cells * cell.edges[edge][axis];
      }
      Box<Dim>& box = frame.boxes.emplace_back(Box<Dim>::vacant());
      for (int axis = one_in(300) ? Dim : 0; axis < Dim; ++axis) {
        box.min[axis] = body.centre[axis] - body.radius;
        box.max[axis] = body.centre[axis] + body.radius;
      }
    }
    rough -= rough > 0;
  }
  return scene;
}

}  // namespace drumbench::test
