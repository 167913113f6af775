// Spheres, against a brute force over images.
#include <cmath>
#include <map>

#include "tests/kernels/allocations.hpp"
#include "tests/kernels/audit.hpp"
#include "tests/kernels/flow.hpp"
#include "tests/kernels/statistic.hpp"

namespace drumbench::testing {
namespace {

using namespace test;

/// As a simulation keeps it.
template <int Dim>
struct Particle {
  double mass;
  std::array<double, Dim> centre;
  double radius;
};

template <int Dim>
std::vector<Particle<Dim>> particles_in(const PeriodicFrame<Dim>& frame) {
  std::vector<Particle<Dim>> particles;
  for (const Box<Dim>& box : frame.boxes) {
    Particle<Dim>& particle = particles.emplace_back();
    for (int axis = 0; axis < Dim; ++axis) particle.centre[axis] = (box.min[axis] + box.max[axis]) / 2;
    particle.radius = box.is_vacant() ? vacant_radius() : std::min((box.max[0] - box.min[0]) / 2, 4.0);
  }
  return particles;
}

template <int Dim>
Spheres<Dim> view_of(const std::vector<Particle<Dim>>& particles) {
  if (particles.empty()) return {};
  return {particles[0].centre.data(), &particles[0].radius, particles.size(), sizeof(Particle<Dim>),
          sizeof(Particle<Dim>)};
}

template <int Dim>
double square_between(const Particle<Dim>& a, const Particle<Dim>& b, const Shift<Dim>& shift) {
  double sum = 0;
  for (int axis = 0; axis < Dim; ++axis) {
    const double apart = b.centre[axis] - a.centre[axis] + shift[axis];
    sum += apart * apart;
  }
  return sum;
}

/// By pair of touching spheres, the squared distance to the nearest image.
template <int Dim>
std::map<Pair, double> touching_spheres(const std::vector<Particle<Dim>>& particles,
                                        const PeriodicCell<Dim>& cell, double margin) {
  PeriodicFrame<Dim> around{{}, cell};
  for (const Particle<Dim>& particle : particles) {
    Box<Dim>& box = around.boxes.emplace_back(Box<Dim>::vacant());
    for (int axis = 0; axis < Dim && !std::isnan(particle.radius); ++axis) {
      box.min[axis] = particle.centre[axis] - particle.radius - 1e-3;
      box.max[axis] = particle.centre[axis] + particle.radius + 1e-3;
    }
  }
  std::map<Pair, double> found;
  for (const auto [a, b] : periodic_pairs(around, margin)) {
    const double reach = particles[a].radius + particles[b].radius + margin;
    for (const Shift<Dim>& shift : touching_shifts(around, a, b, margin)) {
      const double square = square_between<Dim>(particles[a], particles[b], shift);
      if (square > reach * reach) continue;
      double& nearest = found.try_emplace({a, b}, square).first->second;
      nearest = std::min(nearest, square);
    }
  }
  return found;
}

/// With some seeds, steps on the boxes themselves come in between.
template <int Dim>
std::string first_sphere_fault(const std::string& kernel, const PeriodicScene<Dim>& scene,
                               std::uint64_t seed) {
  NeighbourSearch<Dim, Tracer> search(kernel,
                                      {.threads = 1 + static_cast<int>(seed % 2), .margin = scene.margin});
  Auditor auditor;
  for (std::size_t index = 0; index < scene.frames.size(); ++index) {
    const PeriodicFrame<Dim>& frame = scene.frames[index];
    const auto particles = particles_in(frame);
    const auto nearest = touching_spheres(particles, frame.cell, scene.margin);
    std::vector<Pair> pairs;
    const bool takes_boxes = seed % 5 == 0 && index / 3 % 3 == 0;
    if (takes_boxes) {
      search.step_periodic(frame.boxes, frame.cell);
      pairs = periodic_pairs(frame, scene.margin);
    } else {
      search.step_spheres(view_of(particles), frame.cell);
      for (const auto& entry : nearest) pairs.push_back(entry.first);
    }
    search.kernel().validate(takes_boxes ? frame.boxes : Boxes<Dim>());
    std::string fault = auditor.audit(search.contacts(), pairs, index);
    for (std::size_t i = 0; i < pairs.size() && fault.empty() && !takes_boxes; ++i) {
      const Pair pair = search.contacts().pairs()[i];
      if (square_between<Dim>(particles[pair.a], particles[pair.b], search.shifts()[i]) != nearest.at(pair))
        fault = "a shift is not that of the nearest image";
    }
    if (!fault.empty()) return "frame " + std::to_string(index) + ": " + fault;
  }
  return "";
}

template <int Dim>
std::string fault_in_scene(const std::string& kernel, std::uint64_t seed) {
  return first_sphere_fault(kernel, make_periodic_scene<Dim>(seed), seed);
}

template <int Dim>
std::string fault_in_flow(const std::string& kernel, std::uint64_t seed) {
  return first_sphere_fault(kernel, make_flow<Dim>(seed), seed);
}

SUITE_FOR_EVERY_KERNEL(SphereSteps);

TEST_P(SphereSteps, MatchBruteForceOverImages) {
  if (!GetParam().ends_with(":inline")) GTEST_SKIP() << "a variant sees the same boxes";
  EXPECT_TRUE(check_seeded([] {
    const auto seed =
        *rc::gen::noShrink(rc::gen::resize(rc::kNominalSize, rc::gen::arbitrary<std::uint64_t>()));
    const auto check = std::array{fault_in_scene<1>, fault_in_scene<2>, fault_in_scene<3>};
    RC_ASSERT(check.at(seed / 2 % 3)(GetParam(), seed) == "");
  }));
}

TEST(FastSpheres, MatchBruteForceThroughLongFlows) {
  EXPECT_TRUE(check_seeded([] {
    const auto seed =
        *rc::gen::noShrink(rc::gen::resize(rc::kNominalSize, rc::gen::arbitrary<std::uint64_t>()));
    const auto check = std::array{fault_in_flow<1>, fault_in_flow<2>, fault_in_flow<3>};
    RC_ASSERT(check.at(seed / 2 % 3)("fast", seed) == "");
  }));
}

/// A row in which each sphere just touches the next.
std::vector<Particle<2>> row_of(std::size_t count, double scale) {
  std::vector<Particle<2>> row(count);
  for (std::size_t i = 0; i < count; ++i) row[i] = {1, {3.0 * i * scale, 4.0 * i * scale}, 2.5 * scale};
  return row;
}

TEST_P(SphereSteps, TouchingCountsAtAnyScale) {
  for (const double scale : {0x1p-400, 0x1p-45, 0x1p-20, 1.0, 0x1p40, 0x1p400}) {
    NeighbourSearch<2> search(GetParam());
    auto row = row_of(100, scale);
    search.step_spheres(view_of(row));
    EXPECT_EQ(search.contacts().pairs().size(), 99U) << scale;
    row[50].radius *= 1 - 0x1p-50;
    search.step_spheres(view_of(row));
    EXPECT_EQ(search.contacts().pairs().size(), 97U) << scale;
  }
}

TEST_P(SphereSteps, ABadSphereIsNamedAndChangesNothing) {
  NeighbourSearch<2, int> search(GetParam(), {.margin = 5});
  auto row = row_of(64, 1);
  for (Particle<2>& particle : row) particle.radius = 0;
  search.step_spheres(view_of(row));
  search.contacts().payloads()[0] = 7;
  for (const double bad : {std::nan(""), HUGE_VAL, -1e151, -1e-300}) {
    for (const bool in_radius : {true, false}) {
      if (!in_radius && bad == -1e-300) continue;
      auto broken = row;
      (in_radius ? broken[41].radius : broken[41].centre[1]) = bad;
      try {
        search.step_spheres(view_of(broken));
        ADD_FAILURE() << bad << " was accepted";
      } catch (const InvalidBox& error) {
        EXPECT_EQ(error.box(), 41U);
      }
    }
  }
  EXPECT_THROW(search.step_spheres({row[0].centre.data(), &row[0].radius, 2, 3, 1}), std::invalid_argument);
  search.step_spheres(view_of(row));
  EXPECT_EQ(search.contacts().pairs().size(), 63U);
  EXPECT_TRUE(search.contacts().began().empty());
  EXPECT_EQ(search.contacts().payloads()[0], 7);
}

TEST(FastSpheres, ASteadyStepForecastsAndAllocatesNothing) {
  NeighbourSearch<2, double> search("fast");
  std::vector<Particle<2>> discs(900);
  std::size_t before = 0;
  for (int step = 0; step < 1200; ++step) {
    for (int i = 0; i < 900; ++i)
      discs[i] = {1, {i % 30 + 0.002 * step + 0.01 * std::sin(0.01 * step + i), std::floor(i / 30.0)}, 0.499};
    if (step == 600) before = allocation_count();
    search.step_spheres(view_of(discs));
  }
  EXPECT_EQ(allocation_count(), before);
  EXPECT_GT(search.contacts().pairs().size(), 100U);
  EXPECT_EQ(statistic(search, "switches"), 0);
}

}  // namespace
}  // namespace drumbench::testing
