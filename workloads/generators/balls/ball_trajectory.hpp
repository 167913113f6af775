#pragma once

#include <fmt/format.h>

#include <memory>
#include <optional>
#include <string_view>

#include "workloads/generators/balls/soft_balls.hpp"
#include "workloads/generators/generated_trajectory.hpp"
#include "workloads/generators/request.hpp"
#include "workloads/portable/ball.hpp"
#include "workloads/progress.hpp"

namespace drumbench::balls {

/// As in the drum, whose particles' long axes run from 8 to 11 mm.
inline constexpr double kNarrowSizeRatio = 11.0 / 8;

struct Scene {
  /// Completes "1000 discs ...".
  std::string_view description;
  double size_ratio;
  double filling;
  /// Steps before the first frame, in which the motion becomes steady.
  std::size_t lead_in = 0;
  /// Half the side of every box. Unset: the ball's radius.
  std::optional<double> box_radius{};
  bool periodic = false;
};

/// Packs soft balls, lets a subclass move them, and writes their boxes.
template <int Dim>
class BallTrajectory : public GeneratedTrajectory {
 protected:
  BallTrajectory(const GeneratorRequest& request, const Scene& scene)
      : GeneratedTrajectory(info_of(request, scene), request.frames), request_(request), scene_(scene) {}

  virtual void set_in_motion(PortableRandom& random) = 0;

  SoftBalls<Dim>& packing() { return *packing_; }

 private:
  static TrajectoryInfo info_of(const GeneratorRequest& request, const Scene& scene) {
    TrajectoryInfo info;
    info.dimension = Dim;
    info.periodic = scene.periodic;
    info.description =
        fmt::format("{} {} {}", request.boxes, Dim == 2 ? "discs" : "spheres", scene.description);
    return info;
  }

  void start() final {
    PortableRandom random(request_.seed);
    packing_ =
        std::make_unique<SoftBalls<Dim>>(Mixture{request_.boxes, scene_.size_ratio, scene_.filling}, random);
    set_in_motion(random);
    Progress progress("Running in", scene_.lead_in);
    for (std::size_t step = 0; step < scene_.lead_in; ++step) {
      advance();
      progress.advance();
    }
  }

  void write(Frame& frame) const final {
    if (scene_.periodic) frame.cell = cell_in<3>(packing_->cell());
    frame.bounds.resize(request_.boxes * 2 * Dim);
    auto out = frame.bounds.begin();
    for (const auto& ball : packing_->balls()) {
      const Box<Dim> box = box_of_ball(ball.centre, scene_.box_radius.value_or(ball.radius));
      for (const double bound : box.min) *out++ = bound;
      for (const double bound : box.max) *out++ = bound;
    }
  }

  GeneratorRequest request_;
  Scene scene_;
  std::unique_ptr<SoftBalls<Dim>> packing_;
};

template <template <int> class Workload, class... More>
std::unique_ptr<Trajectory> open_in_dimension(const GeneratorRequest& request, const More&... more) {
  if (request.dimension == 2) return std::make_unique<Workload<2>>(request, more...);
  return std::make_unique<Workload<3>>(request, more...);
}

}  // namespace drumbench::balls
