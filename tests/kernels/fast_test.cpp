#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "drumbench/neighbour_search.hpp"
#include "kernels/box_tree/hilbert_curve.hpp"
#include "kernels/fast/forecasting.hpp"
#include "tests/kernels/audit.hpp"
#include "tests/kernels/statistic.hpp"

namespace drumbench::testing {
namespace {

// For all tests of this program.
const std::size_t kUsualFewestSlots = std::exchange(for_tests::fewest_slots_to_start_forecasting, 0);

/// Unit boxes that drift together for many epochs. Now and then one turns, jumps, vanishes or goes flat.
template <int Dim>
class Drift {
 public:
  Drift(std::size_t count, double offset, double scale) : offset_(offset), scale_(scale), bodies_(count) {
    for (Body& body : bodies_) place(body);
  }

  std::vector<Box<Dim>> next(bool eventful) {
    if (eventful) disturb(bodies_[random_() % bodies_.size()]);
    std::vector<Box<Dim>> boxes(bodies_.size(), Box<Dim>::vacant());
    for (std::size_t slot = 0; slot < boxes.size(); ++slot) {
      Body& body = bodies_[slot];
      for (int axis = 0; axis < Dim && body.present; ++axis) {
        body.corner[axis] += body.velocity[axis];
        boxes[slot].min[axis] = (offset_ + body.corner[axis]) * scale_;
        boxes[slot].max[axis] = (offset_ + body.corner[axis] + (axis == 0 ? body.width : 1.0)) * scale_;
      }
    }
    if (eventful && random_() % 16 == 0) boxes.resize(boxes.size() - 1 - random_() % 3);
    return boxes;
  }

 private:
  struct Body {
    std::array<double, Dim> corner;
    std::array<double, Dim> velocity;
    double width = 1.0;
    bool present = true;
  };

  double uniform() { return static_cast<double>(random_()) / std::mt19937::max(); }

  /// On a lattice of quarters, so that many faces touch to within a rounding.
  void place(Body& body) {
    for (double& x : body.corner) x = std::round(4 * uniform() * std::pow(bodies_.size(), 1.0 / Dim)) / 4;
    for (double& v : body.velocity) v = 0.003 + (random_() % 2 == 0 ? 0.0 : 0.002 * uniform());
  }

  void disturb(Body& body) {
    const auto event = random_() % 8;
    if (event == 0) place(body);
    if (event == 1) body.present = !body.present;
    if (event == 2) body.width = 1.0 - body.width;
    if (event > 2) body.velocity[random_() % Dim] = 0.02 * (uniform() - 0.5);
  }

  double offset_;
  double scale_;
  std::vector<Body> bodies_;
  std::mt19937 random_{1};
};

/// The contact list's order depends only on the overlaps, so equal lists mean equal histories.
template <int Dim>
void expect_exact(const char* kernel, Drift<Dim> drift, int steps, int threads = 1) {
  NeighbourSearch<Dim> search(kernel, {.threads = threads});
  NeighbourSearch<Dim> reference("cells");
  for (int step = 0; step < steps; ++step) {
    const auto boxes = drift.next(true);
    search.step(boxes);
    reference.step(boxes);
    ASSERT_TRUE(std::ranges::equal(search.contacts().pairs(), reference.contacts().pairs()))
        << "step " << step;
    if (step % 16 == 0) search.kernel().validate(boxes);
  }
}

TEST(Fast, StaysExactThroughLongEpochsAndTheirRepairs) {
  expect_exact("fast", Drift<1>(200, 0, 1), 300);
  expect_exact("fast", Drift<2>(300, 0, 1), 300);
  expect_exact("fast", Drift<3>(300, 0, 1), 300);
}

TEST(Fast, StaysExactWhereFloatsRunOut) {
  for (const double offset : {1e3, 3e4, 1.048e5, 1e12}) expect_exact("fast", Drift<2>(150, offset, 1), 100);
  for (const double scale : {1e-310, 1.1e-25, 1e29, 1e305})
    expect_exact("fast", Drift<2>(150, 0, scale), 100);
}

TEST(Fast, SharesALargeSystemBetweenThreadsAsVerletDoes) {
  expect_exact("fast", Drift<2>(17000, 0, 1), 16, 2);
  expect_exact("verlet", Drift<2>(17000, 0, 1), 4, 2);
}

TEST(Fast, RepairsStraysWithoutStartingAgain) {
  Drift<2> drift(1000, 0, 1);
  NeighbourSearch<2> search("fast");
  for (int step = 0; step < 300; ++step) search.step(drift.next(step > 0));
  EXPECT_EQ(statistic(search, "restarts"), 1);
  EXPECT_GT(statistic(search, "repairs"), 100);
  EXPECT_LT(statistic(search, "epochs"), 30);
}

TEST(Fast, ForecastsFarFromTheOriginAsNearIt) {
  Drift<2> drift(1000, 1e9, 1);
  NeighbourSearch<2> search("fast");
  for (int step = 0; step < 300; ++step) search.step(drift.next(false));
  EXPECT_EQ(statistic(search, "switches"), 0);
  EXPECT_LT(statistic(search, "watched"), 3000);
}

TEST(Fast, TakesNoRenumberingForAVelocity) {
  Drift<2> drift(1000, 0, 1);
  NeighbourSearch<2> search("fast");
  for (int step = 0; step < 300; ++step) {
    auto boxes = drift.next(false);
    std::rotate(boxes.begin(), boxes.begin() + step / 100, boxes.end());
    search.step(boxes);
    ASSERT_LT(statistic(search, "watched"), 3000) << step;
  }
  EXPECT_EQ(statistic(search, "restarts"), 3);
}

TEST(Fast, DropsForecastsWhileTheyDoNotPayAndThenReturns) {
  Drift<3> drift(1000, 0, 1);
  NeighbourSearch<3, std::array<double, 4>> search("fast");
  NeighbourSearch<3> reference("cells");
  std::mt19937 random(1);
  const auto plain_steps = [&] {
    return statistic(search, "verlet_steps") + statistic(search, "grid_steps");
  };
  const auto plain_steps_of = [&](int steps, bool shuffled) {
    const double before = plain_steps();
    for (int step = 0; step < steps; ++step) {
      auto boxes = drift.next(false);
      if (shuffled) std::shuffle(boxes.begin(), boxes.end(), random);
      search.step(boxes);
      reference.step(boxes);
      EXPECT_TRUE(std::ranges::equal(search.contacts().pairs(), reference.contacts().pairs()));
      EXPECT_LT(search.bytes(), 2048 * boxes.size());
    }
    return plain_steps() - before;
  };
  EXPECT_EQ(plain_steps_of(50, false), 0);
  EXPECT_GE(plain_steps_of(30, true), 28);
  plain_steps_of(100, false);
  EXPECT_EQ(plain_steps_of(50, false), 0);
}

TEST(Fast, FewBoxesStartWithTheGridAndMoveOnToForecasts) {
  for_tests::fewest_slots_to_start_forecasting = kUsualFewestSlots;
  EXPECT_TRUE(check_seeded([] {
    const SceneRecipe recipe = any_recipe();
    RC_ASSERT(first_fault("fast", make_scene<2>(recipe, 40), 1 + recipe.seed % 2) == "");
  }));
  Drift<2> drift(200, 0, 1);
  NeighbourSearch<2> search("fast");
  for (int step = 0; step < 100; ++step) search.step(drift.next(false));
  EXPECT_EQ(statistic(search, "grid_steps"), 2);
  EXPECT_EQ(statistic(search, "verlet_steps"), 0);
  for_tests::fewest_slots_to_start_forecasting = 0;
}

TEST(Fast, KeepsAVerletListForBoxesThatWander) {
  auto boxes = Drift<2>(1000, 0, 1).next(false);
  NeighbourSearch<2> search("fast");
  std::mt19937 random(1);
  for (int step = 0; step < 200; ++step) {
    for (Box<2>& box : boxes) {
      for (int axis = 0; axis < 2; ++axis) {
        const double shake = random() % 101 * 4e-4 - 0.02;
        box.min[axis] += shake;
        box.max[axis] += shake;
      }
    }
    search.step(boxes);
  }
  EXPECT_GT(statistic(search, "verlet_steps"), 140);
}

TEST(Fast, NamesAFlatBoxThatTurnsInsideOutWithinItsTolerance) {
  auto boxes = Drift<2>(64, 0, 1).next(false);
  boxes[5].max[0] = boxes[5].min[0];
  NeighbourSearch<2> search("fast");
  search.step(boxes);
  boxes[5].max[0] = std::nextafter(boxes[5].min[0], -1.0);
  EXPECT_THROW(search.step(boxes), InvalidBox);
}

TEST(Verlet, RebuildsOnlyWhenABoxHasMovedHalfTheSkin) {
  std::vector<Box<1>> boxes = {{{0}, {1}}, {{5}, {6}}};
  NeighbourSearch<1> search("verlet", {.skin = 0.5});
  for (const auto& [shift, rebuilds] : {std::pair{0.0, 1}, {0.25, 1}, {0.26, 2}}) {
    boxes[0] = {{shift}, {1 + shift}};
    search.step(boxes);
    EXPECT_EQ(statistic(search, "rebuilds"), rebuilds);
  }
  EXPECT_EQ(statistic(search, "skin"), 0.5);
}

template <int Dim>
void expect_unbroken_curve() {
  constexpr std::uint32_t kSide = 32;
  std::vector<std::array<std::uint32_t, Dim>> cells(1U << 5 * Dim);
  for (std::uint32_t index = 0; index < cells.size(); ++index) {
    std::array<std::uint32_t, Dim> cell;
    for (int axis = 0; axis < Dim; ++axis) cell[axis] = (index >> 5 * axis) % kSide;
    cells.at(detail::HilbertCurve<Dim>::instance().key(cell)) = cell;
  }
  for (std::size_t key = 1; key < cells.size(); ++key) {
    int distance = 0;
    for (int axis = 0; axis < Dim; ++axis)
      distance += std::abs(static_cast<int>(cells[key][axis] - cells[key - 1][axis]));
    ASSERT_EQ(distance, 1) << "key " << key;
  }
}

TEST(HilbertCurve, StepsFromEachCellToANeighbour) {
  expect_unbroken_curve<1>();
  expect_unbroken_curve<2>();
  expect_unbroken_curve<3>();
}

}  // namespace
}  // namespace drumbench::testing
