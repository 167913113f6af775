#include "workloads/drum/spheres/sphere_drum.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numbers>
#include <utility>
#include <vector>

#include "workloads/drum/spheres/sphere_dem.hpp"
#include "workloads/drum/tilted_bed.hpp"
#include "workloads/portable/functions.hpp"
#include "workloads/portable/random.hpp"

namespace drumbench::drum {
namespace {

using Sphere = SphereDem::Sphere;

constexpr double kMeanDiameter = (kSmallestAxis + kLargestAxis) / 2;
constexpr double kWallRadius = 0.525 * kMeanDiameter;  // Neighbours in the wall overlap a little.
/// 28% of the drum, packed to 60% with spheres of mean volume.
constexpr double kParticlesPerVolume = 0.28 * 0.6 / 4.6e-7;
constexpr double kSphereReposeDegrees = 25;

/// The wall is a stack of rings of spheres, one mean diameter apart.
struct Lining {
  std::size_t per_ring;

  std::size_t rings() const { return static_cast<std::size_t>(std::lround(centre_radius() / kMeanDiameter)); }
  std::size_t walls() const { return rings() * per_ring; }
  double centre_radius() const {
    return static_cast<double>(per_ring) * kMeanDiameter / (2 * std::numbers::pi);
  }
  double inner_radius() const { return centre_radius() - kWallRadius; }
  double length() const { return static_cast<double>(rings()) * kMeanDiameter; }
  double volume() const { return std::numbers::pi * inner_radius() * inner_radius() * length(); }
};

/// The largest drum that `boxes` are enough to line and fill.
Lining lining_for(std::size_t boxes) {
  const auto boxes_in = [](const Lining& lining) {
    return static_cast<double>(lining.walls()) + kParticlesPerVolume * lining.volume();
  };
  Lining lining{12};
  while (boxes_in({lining.per_ring + 1}) <= static_cast<double>(boxes)) ++lining.per_ring;
  return lining;
}

/// One slice of the bed in each ring, which fills 59% of the bed's volume.
std::vector<Sphere> particles_in(const Lining& lining, std::size_t count, PortableRandom& random) {
  const std::size_t slices = lining.rings();
  const double spacing = 1.025 * kMeanDiameter;
  const double reach = lining.inner_radius() - 0.4 * kMeanDiameter;
  const auto sites = tilted_bed((count + slices - 1) / slices, reach, spacing, kSphereReposeDegrees);
  std::vector<Sphere> spheres;
  spheres.reserve(count + lining.walls());
  for (std::size_t i = 0; i < count; ++i) {
    const Vec2& site = sites[i / slices];
    Vec3 centre{{site[0], site[1], (static_cast<double>(i % slices) + 0.5) * kMeanDiameter}};
    for (double& coordinate : centre.axes) coordinate += random.uniform(-0.2, 0.2) * spacing;
    spheres.push_back({centre, random.uniform(kSmallestAxis, kLargestAxis) / 2});
  }
  return spheres;
}

void add_walls(const Lining& lining, std::vector<Sphere>& spheres) {
  for (std::size_t place = 0; place < lining.per_ring; ++place) {
    const double turns = static_cast<double>(place) / static_cast<double>(lining.per_ring);
    const Vec2 site = direction_at(turns) * lining.centre_radius();
    for (std::size_t ring = 0; ring < lining.rings(); ++ring) {
      spheres.push_back(
          {{{site[0], site[1], (static_cast<double>(ring) + 0.5) * kMeanDiameter}}, kWallRadius});
    }
  }
}

}  // namespace

Drum build_sphere_drum(std::size_t boxes, std::uint64_t seed) {
  const Lining lining = lining_for(boxes);
  const std::size_t walls = lining.walls();
  const double radius = lining.inner_radius();
  PortableRandom random(seed);
  std::vector<Sphere> spheres = particles_in(lining, boxes - walls, random);
  add_walls(lining, spheres);

  TrajectoryInfo info;
  info.dimension = 3;
  info.description =
      fmt::format("{} spheres flowing in a drum lined with {} more, radius {:.3f} m, {:.3f} turns/s",
                  boxes - walls, walls, radius, turns_per_second(radius));
  info.wall_boxes = walls;
  return {std::move(info), radius, std::make_unique<SphereDem>(std::move(spheres), walls, lining.length())};
}

}  // namespace drumbench::drum
