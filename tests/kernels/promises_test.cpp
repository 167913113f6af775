#include <cmath>
#include <limits>

#include "drumbench/neighbour_search.hpp"
#include "tests/kernels/allocations.hpp"
#include "tests/kernels/every_kernel.hpp"
#include "tests/kernels/scene.hpp"

namespace drumbench::testing {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

std::vector<Pair> sorted(std::span<const Pair> pairs) {
  std::vector<Pair> copy(pairs.begin(), pairs.end());
  std::sort(copy.begin(), copy.end());
  return copy;
}

SUITE_FOR_EVERY_KERNEL(Promises);

using BadInput = ::testing::TestWithParam<std::string>;
INSTANTIATE_TEST_SUITE_P(Kernels, BadInput, ::testing::ValuesIn(detail::study_catalog().names), test_name);

TEST_P(BadInput, AnInvalidBoxIsNamedAndChangesNothing) {
  const auto frames = make_scene<2>({.count = 60}, 8);
  const std::vector<void (*)(Box<2>&)> faults = {
      [](Box<2>& box) { box.min[0] = std::nan(""); },
      [](Box<2>& box) { box.max[1] = std::nan(""); },
      [](Box<2>& box) { box.max[0] = kInfinity; },
      [](Box<2>& box) { box.min[1] = -kInfinity; },
      [](Box<2>& box) { std::swap(box.min[1], box.max[1]); },
      [](Box<2>& box) { box.min[0] = std::nextafter(box.max[0], kInfinity); },
      [](Box<2>& box) {
        box = {{kInfinity, kInfinity}, {-kInfinity, -kInfinity}};
      },
  };
  NeighbourSearch<2> search(make_study_kernel<2>(GetParam()));
  for (std::size_t frame = 0; frame < frames.size(); ++frame) {
    for (const auto fault : faults) {
      auto broken = frames[frame];
      fault(broken[41]);
      try {
        search.step(broken);
        FAIL() << "an invalid box was accepted";
      } catch (const InvalidBox& error) {
        EXPECT_EQ(error.box(), 41U);
      }
      if (frame > 0) search.kernel().validate(frames[frame - 1]);
    }
    search.step(frames[frame]);
    ASSERT_EQ(sorted(search.contacts().pairs()), pairs_by_brute_force(frames[frame]));
  }
}

TEST_P(Promises, ASteadyStepDoesNotAllocate) {
  // Every box circles its own spot, so pairs keep changing while their number stays about the same.
  const auto spots = make_scene<2>({.count = 400}, 1).front();
  auto boxes = spots;
  NeighbourSearch<2, double> search(GetParam());
  std::size_t changes = 0;
  const auto run = [&](int first, int last) {
    for (int step = first; step < last; ++step) {
      for (std::size_t slot = 0; slot < boxes.size(); ++slot) {
        for (int axis = 0; axis < 2; ++axis) {
          const double shift = 0.6 * std::sin(step * (0.02 + 1e-4 * slot) + slot + 1.6 * axis);
          boxes[slot].min[axis] = spots[slot].min[axis] + shift;
          boxes[slot].max[axis] = spots[slot].max[axis] + shift;
        }
      }
      search.step(boxes);
      changes += search.contacts().ended().size();
    }
  };
  run(0, 300);
  const std::size_t before = allocation_count();
  changes = 0;
  run(300, 600);
  EXPECT_EQ(allocation_count() - before, 0U);
  EXPECT_GT(changes, 300U);
}

TEST_P(Promises, MemoryStaysBoundedBesideHugeAndDistantBoxes) {
  auto boxes = make_scene<3>({.count = 500}, 1).front();
  boxes.push_back({{-1e300, -1e300, -1e300}, {1e300, 1e300, 2}});
  boxes.push_back({{1e200, 0, 0}, {1e200, 1, 1}});
  boxes.push_back({{-1e9, 1, 1}, {1e9, 2, 2}});
  boxes.insert(boxes.end(), 2, boxes.front());
  NeighbourSearch<3> search(GetParam());
  search.step(boxes);
  EXPECT_EQ(sorted(search.contacts().pairs()), pairs_by_brute_force(boxes));
  EXPECT_LT(search.bytes(), 32U << 20);
}

TEST(Catalog, RefusesUnknownNamesAndImpossibleOptions) {
  EXPECT_THROW(make_kernel<2>("octopus"), std::invalid_argument);
  EXPECT_THROW(make_kernel<2>("brute:sideways"), std::invalid_argument);
  EXPECT_THROW(make_kernel<2>("brute", {.threads = 0}), std::invalid_argument);
  EXPECT_THROW(make_kernel<2>("brute", {.skin = -1}), std::invalid_argument);
}

TEST_P(Promises, AStepThatRanOutOfMemoryIsTheLast) {
  const auto boxes = make_scene<2>({.count = 30}, 1).front();
  for (std::size_t allowed = 0;; ++allowed) {
    NeighbourSearch<2, double> search(GetParam());
    refuse_allocations_after(allowed);
    try {
      search.step(boxes);
      allow_allocations();
      EXPECT_GT(allowed, 0U);
      return;
    } catch (const std::bad_alloc&) {
      allow_allocations();
    }
    ASSERT_THROW(search.step(boxes), std::logic_error);
  }
}

TEST_P(Promises, AnyNumberOfThreadsMayBeAllowed) {
  NeighbourSearch<2> alone(GetParam());
  NeighbourSearch<2> unlimited(GetParam(), {.threads = std::numeric_limits<int>::max()});
  for (const auto& boxes : make_scene<2>({.count = 60}, 4)) {
    alone.step(boxes);
    unlimited.step(boxes);
    EXPECT_EQ(sorted(unlimited.contacts().pairs()), sorted(alone.contacts().pairs()));
  }
}

TEST(NeighbourSearch, RefusesPhasesOutOfOrder) {
  NeighbourSearch<1> search("brute");
  EXPECT_THROW(search.update_contacts(), std::logic_error);
  search.update({});
  EXPECT_THROW(search.update({}), std::logic_error);
}

}  // namespace
}  // namespace drumbench::testing
