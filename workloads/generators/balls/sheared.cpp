#include <algorithm>
#include <cmath>

#include "workloads/generators/balls/ball_trajectory.hpp"
#include "workloads/generators/balls/ball_workloads.hpp"

namespace drumbench::balls {
namespace {

constexpr double kShearedContactFrequency = 0.3;
/// The share of its velocity, beyond the flow's, that a ball loses in a step.
constexpr double kShearedDamping = 0.05;
/// Of the cell's top against its bottom, in smallest diameters a step: that of the drum's surface layer.
constexpr double kShearSpeed = 0.005;
constexpr std::size_t kShearLeadIn = 300;
constexpr double kFrameOfTheFlip = 100;

/// Simple shear along x, as LAMMPS's `fix deform` does it: the cell tilts with the flow, and flips back at
/// half its length. Balls are wrapped into it.
template <int Dim>
class Sheared final : public BallTrajectory<Dim> {
 public:
  explicit Sheared(const GeneratorRequest& request)
      : BallTrajectory<Dim>(request, {.description = "sheared in a periodic cell",
                                      .size_ratio = kNarrowSizeRatio,
                                      .filling = Dim == 2 ? 0.82 : 0.6,
                                      .lead_in = kShearLeadIn,
                                      .periodic = true}) {}

 private:
  void set_in_motion(PortableRandom& /*random*/) override {
    std::array<double, Dim> lengths;
    lengths.fill(this->packing().side());
    PeriodicCell<Dim>& cell = this->packing().cell() = PeriodicCell<Dim>::upright(lengths);
    cell.edges[1][0] = lengths[0] / 2 - kShearSpeed * (kShearLeadIn + kFrameOfTheFlip - 0.5);
  }

  void advance() override {
    this->packing().step(kShearedContactFrequency);
    const double side = this->packing().side();
    PeriodicCell<Dim>& cell = this->packing().cell();
    double& tilt = cell.edges[1][0];
    tilt += kShearSpeed;
    if (tilt > side / 2) tilt -= side;
    for (auto& ball : this->packing().balls()) {
      ball.velocity = ball.velocity * (1 - kShearedDamping);
      ball.centre[0] += kShearSpeed * ball.centre[1] / side;
      for (int edge = Dim - 1; edge >= 0; --edge) {
        const double along = ball.centre[edge] - (edge == 0 ? tilt * ball.centre[1] / side : 0);
        ball.centre -= Vec<Dim>{cell.edges[edge]} * std::floor(along / side);
      }
    }
  }
};

}  // namespace

std::unique_ptr<Trajectory> open_shear(const GeneratorRequest& request) {
  return open_in_dimension<Sheared>(request);
}

}  // namespace drumbench::balls
