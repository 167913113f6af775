// Periodic cells and margins, against a brute force over images.
#include <cmath>
#include <optional>
#include <random>

#include "drumbench/drumbench.h"
#include "tests/kernels/allocations.hpp"
#include "tests/kernels/audit.hpp"
#include "tests/kernels/flow.hpp"
#include "tests/kernels/statistic.hpp"

namespace drumbench::testing {
namespace {

using namespace test;

template <int Dim>
std::string fault_in_shifts(NeighbourSearch<Dim, Tracer>& search, const PeriodicFrame<Dim>& frame,
                            double margin) {
  const auto shifts = search.shifts();
  if (shifts.size() != search.contacts().pairs().size()) return "there is not one shift per pair";
  for (std::size_t i = 0; i < shifts.size(); ++i) {
    const auto [a, b] = search.contacts().pairs()[i];
    const auto touching = touching_shifts(frame, a, b, margin);
    const auto distance = [&, a = a, b = b](const Shift<Dim>& shift) {
      double sum = 0;
      for (int axis = 0; axis < Dim; ++axis) {
        sum += std::pow(frame.boxes[b].min[axis] + frame.boxes[b].max[axis] + 2 * shift[axis] -
                            frame.boxes[a].min[axis] - frame.boxes[a].max[axis],
                        2);
      }
      return sum;
    };
    if (std::count(touching.begin(), touching.end(), shifts[i]) == 0) return "a shift's image does not touch";
    // Of a box that is longer than the cell, any touching image will do.
    if (frame.has_long_boxes) continue;
    for (const Shift<Dim>& other : touching) {
      if (distance(other) < distance(shifts[i]) - 1e-3) return "a nearer image touches";
    }
  }
  return "";
}

template <int Dim, auto MakeScene = make_periodic_scene<Dim>>
std::string first_periodic_fault(const std::string& kernel, std::uint64_t seed) {
  const PeriodicScene<Dim> scene = MakeScene(seed);
  NeighbourSearch<Dim, Tracer> search(kernel,
                                      {.threads = 1 + static_cast<int>(seed % 2), .margin = scene.margin});
  Auditor auditor;
  for (std::size_t index = 0; index < scene.frames.size(); ++index) {
    const PeriodicFrame<Dim>& frame = scene.frames[index];
    search.step_periodic(frame.boxes, frame.cell);
    search.kernel().validate(frame.boxes);
    std::string fault = auditor.audit(search.contacts(), periodic_pairs(frame, scene.margin), index);
    if (fault.empty()) fault = fault_in_shifts(search, frame, scene.margin);
    if (!fault.empty()) return "frame " + std::to_string(index) + ": " + fault;
  }
  return "";
}

SUITE_FOR_EVERY_KERNEL(Periodic);

TEST_P(Periodic, MatchesBruteForceOverImages) {
  if (!GetParam().ends_with(":inline")) GTEST_SKIP() << "a variant sees the same images";
  EXPECT_TRUE(check_seeded([] {
    const auto seed =
        *rc::gen::noShrink(rc::gen::resize(rc::kNominalSize, rc::gen::arbitrary<std::uint64_t>()));
    const auto check = std::array{first_periodic_fault<1>, first_periodic_fault<2>, first_periodic_fault<3>};
    RC_ASSERT(check.at(seed / 2 % 3)(GetParam(), seed) == "");
  }));
}

TEST(PeriodicCells, FastMatchesBruteForceThroughLongFlows) {
  EXPECT_TRUE(check_seeded([] {
    const auto seed =
        *rc::gen::noShrink(rc::gen::resize(rc::kNominalSize, rc::gen::arbitrary<std::uint64_t>()));
    const auto check =
        std::array{first_periodic_fault<1, make_flow<1>>, first_periodic_fault<2, make_flow<2>>,
                   first_periodic_fault<3, make_flow<3>>};
    RC_ASSERT(check.at(seed / 2 % 3)("fast", seed) == "");
  }));
}

Box<2> square_at(double x, double y) {
  return {{x - 0.5, y - 0.5}, {x + 0.5, y + 0.5}};
}

TEST_P(Periodic, APayloadOutlivesAWrapAndAFlipOfTheTilt) {
  NeighbourSearch<2, int> search(GetParam());
  int wraps = 0;
  int flips = 0;
  double tilt = 3.5;
  std::array<std::array<double, 2>, 2> centres{{{4, 7}, {4.25, 7.75}}};
  for (int step = 0; step < 48; ++step) {
    tilt += 0.125;
    if (tilt > 4) tilt -= 8, ++flips;
    for (auto& [x, y] : centres) {
      // As LAMMPS deforms a box: an image one cell up moves with the tilt.
      y += 0.03125;
      x += y / 64;
      if (y >= 8) x -= tilt, y -= 8, ++wraps;
    }
    const std::vector boxes{square_at(centres[0][0], centres[0][1]), square_at(centres[1][0], centres[1][1])};
    search.step_periodic(boxes, {{{{8, 0}, {tilt, 8}}}, {true, true}});
    ASSERT_EQ(search.contacts().pairs().size(), 1U) << step;
    EXPECT_EQ(search.contacts().payloads()[0]++, step);
    EXPECT_EQ(centres[1][1] + search.shifts()[0][1] - centres[0][1], 0.75);
  }
  EXPECT_EQ(wraps, 2);
  EXPECT_EQ(flips, 1);
}

TEST(PeriodicCells, APairAcrossTheTiltedFaceOutlivesAFlip) {
  NeighbourSearch<2, int> search("fast");
  const std::vector boxes{square_at(1, 0.25), square_at(5, 7.75)};
  int age = 0;
  for (const double tilt : {3.875, 4.0, -3.875, -3.75}) {
    search.step_periodic(boxes, {{{{8, 0}, {tilt, 8}}}, {true, true}});
    ASSERT_EQ(search.contacts().pairs().size(), 1U);
    EXPECT_EQ(search.contacts().payloads()[0]++, age++);
    EXPECT_EQ(search.shifts()[0], (Shift<2>{tilt > 0 ? -tilt : -tilt - 8, -8}));
  }
}

/// A grid that drifts along x, and is wrapped into a cell 16 wide.
std::vector<Box<2>> drifting_grid(int step) {
  std::vector<Box<2>> boxes;
  boxes.reserve(256);
  for (int i = 0; i < 256; ++i)
    boxes.push_back(square_at(std::fmod(i % 16 + i / 256.0 + step / 512.0, 16), i >> 4));
  return boxes;
}

TEST(PeriodicCells, WrappingRoundIsNoJumpToTheKernel) {
  NeighbourSearch<2> search("verlet");
  // Sixteen boxes wrap round, each in another step.
  for (int step = 0; step < 512; ++step)
    search.step_periodic(drifting_grid(step), PeriodicCell<2>::upright({16, 16}));
  EXPECT_LE(statistic(search, "rebuilds"), 14);
  EXPECT_LE(statistic(search, "image_layouts"), 8);
}

TEST(PeriodicCells, FastNeedsNoImagesInASteadyCell) {
  NeighbourSearch<2> search("fast");
  for (int step = 0; step < 512; ++step)
    search.step_periodic(drifting_grid(step), PeriodicCell<2>::upright({16, 16}));
  EXPECT_EQ(statistic(search, "switches"), 0);
  EXPECT_EQ(statistic(search, "restarts"), 1);
}

TEST(PeriodicCells, ASteadyStepAllocatesNothing) {
  // A margin takes the way through the images.
  for (const double margin : {0.0, 0.01}) {
    NeighbourSearch<2> search("fast", {.margin = margin});
    std::size_t allocations = 0;
    for (int step = 0; step < 1200; ++step) {
      const auto boxes = drifting_grid(step);
      const std::size_t before = allocation_count();
      search.step_periodic(boxes, PeriodicCell<2>::upright({16, 16}));
      search.shifts();
      if (step >= 800) allocations += allocation_count() - before;
    }
    EXPECT_EQ(allocations, 0U);
  }
}

TEST(PeriodicCells, AWallOfAnyLengthHasFewImages) {
  NeighbourSearch<3> search("quadtree");
  const std::vector<Box<3>> boxes{{{-1e300, -1e300, -1e300}, {1e300, 1e300, 0}},
                                  {{3, 1e6, 0}, {4, 1e6 + 1, 1}},
                                  {{3, 3, 1e-9}, {4, 4, 1}}};
  search.step_periodic(boxes, {{{{8, 0, 0}, {3, 8, 0}, {0, 0, 0}}}, {true, true, false}});
  EXPECT_TRUE(search.contacts().find({0, 1}));
  EXPECT_FALSE(search.contacts().find({0, 2}));
  EXPECT_LT(statistic(search, "slots_with_images"), 40);
}

TEST(PeriodicCells, ABadCellOrBoxChangesNothing) {
  NeighbourSearch<2, int> search("fast");
  const auto cell = PeriodicCell<2>::upright({8, 8});
  const std::vector boxes{square_at(0.25, 1), square_at(7.75, 1)};
  search.step_periodic(boxes, cell);
  search.contacts().payloads()[0] = 7;

  const std::vector apart{square_at(2, 1), square_at(5, 1)};
  for (const auto& edge : {std::array{0.0, 0.0}, {16.0, 0.0}, {0.0, HUGE_VAL}, {std::nan(""), 8.0}})
    EXPECT_THROW(search.step_periodic(apart, {{{{8, 0}, edge}}, {true, true}}), InvalidCell);
  for (const Box<2>& bad : {square_at(std::nan(""), 1), square_at(1e15, 1), Box<2>{{1, 1}, {0.5, 2}}})
    EXPECT_THROW(search.step_periodic(std::vector{apart[0], bad}, cell), InvalidBox);
  const std::vector<Box<2>> huge{apart[0], {{0, 0}, {1e4, 1e4}}};
  EXPECT_THROW(search.step_periodic(huge, {{{{8, 1}, {1, 8}}}, {true, true}}), InvalidBox);

  EXPECT_EQ(search.shifts()[0], (Shift<2>{-8, 0}));
  search.step_periodic(boxes, cell);
  EXPECT_TRUE(search.contacts().began().empty());
  EXPECT_EQ(search.contacts().payloads()[0], 7);
}

TEST(Margins, MustBeFiniteAndNotNegative) {
  for (const double margin : {-1e-300, HUGE_VAL, std::nan("")})
    EXPECT_THROW(make_kernel<2>("fast", {.margin = margin}), std::invalid_argument);
}

TEST(PeriodicCells, ReachTheCApi) {
  drumbench_options options = DRUMBENCH_DEFAULT_OPTIONS;
  options.margin = 0.25;
  drumbench_search* search = nullptr;
  ASSERT_EQ(drumbench_create("sweep", 2, &options, &search), DRUMBENCH_OK);
  const std::array<double, 8> boxes{0, 0, 1, 1, 3, 6.75, 4, 7.75};
  const std::array<double, 4> edges{8, 0, 3, 8};
  const std::array<double, 4> flat{8, 0, 3, 0};
  const std::array<int, 2> only_x{1, 0};
  std::size_t count = 0;
  EXPECT_EQ(drumbench_step_periodic(search, boxes.data(), 2, edges.data(), nullptr), DRUMBENCH_OK);
  EXPECT_EQ(drumbench_step_periodic(search, boxes.data(), 2, flat.data(), nullptr),
            DRUMBENCH_INVALID_ARGUMENT);
  EXPECT_EQ(drumbench_step_periodic(search, boxes.data(), 2, nullptr, nullptr), DRUMBENCH_INVALID_ARGUMENT);
  drumbench_pairs(search, &count);
  ASSERT_EQ(count, 1U);
  EXPECT_EQ(drumbench_shifts(search)[0], -3);
  EXPECT_EQ(drumbench_shifts(search)[1], -8);
  EXPECT_EQ(drumbench_step_periodic(search, boxes.data(), 2, flat.data(), only_x.data()), DRUMBENCH_OK);
  drumbench_ended(search, &count);
  EXPECT_EQ(count, 1U);
  drumbench_destroy(search);
}

}  // namespace
}  // namespace drumbench::testing
