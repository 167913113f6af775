#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cfenv>
#include <cmath>
#include <cstring>
#include <map>
#include <memory>
#include <string>
#include <thread>

#include "drumbench/drumbench.h"
#include "drumbench/neighbour_search.hpp"
#include "tests/kernels/allocations.hpp"
#include "tests/kernels/scene.hpp"

namespace drumbench::testing {
namespace {

using Handle = std::unique_ptr<drumbench_search, decltype(drumbench_destroy)*>;
/// Of an odd size, which no alignment hides.
using Mark = std::array<unsigned char, 7>;

Handle create(const char* kernel, int dimension, std::size_t payload_bytes = sizeof(Mark)) {
  drumbench_options options = DRUMBENCH_DEFAULT_OPTIONS;
  options.payload_bytes = payload_bytes;
  drumbench_search* search = nullptr;
  EXPECT_EQ(drumbench_create(kernel, dimension, &options, &search), DRUMBENCH_OK) << drumbench_last_error();
  return {search, drumbench_destroy};
}

template <int Dim>
drumbench_status step(const Handle& search, const std::vector<Box<Dim>>& boxes) {
  return drumbench_step(search.get(), reinterpret_cast<const double*>(boxes.data()), boxes.size());
}

std::vector<Pair> read(const Handle& search, decltype(drumbench_pairs)* reader) {
  std::size_t count = 1;
  const drumbench_pair* first = reader(search.get(), &count);
  std::vector<Pair> pairs;
  for (std::size_t i = 0; i < count; ++i) pairs.push_back({first[i].a, first[i].b});
  return pairs;
}

template <class T>
std::vector<std::remove_const_t<T>> copy_of(std::span<T> values) {
  return {values.begin(), values.end()};
}

bool last_error_has(const char* words) {
  return std::strstr(drumbench_last_error(), words) != nullptr;
}

/// Both APIs mark each new pair. They must agree with brute force and with a map of the marks.
template <int Dim>
void expect_exact(const char* kernel, const SceneRecipe& recipe) {
  SCOPED_TRACE(::testing::Message() << kernel << " in " << Dim << "D, " << recipe);
  const Handle c = create(kernel, Dim);
  NeighbourSearch<Dim, Mark> cpp(kernel);
  auto& contacts = cpp.contacts();
  contacts.keep_ended_payloads();
  std::map<Pair, Mark> marks;
  std::mt19937 random(recipe.seed);

  for (const auto& boxes : make_scene<Dim>(recipe, 10)) {
    ASSERT_EQ(step(c, boxes), DRUMBENCH_OK);
    cpp.step(boxes);
    auto pairs = read(c, drumbench_pairs);
    ASSERT_EQ(pairs, copy_of(contacts.pairs()));
    ASSERT_EQ(read(c, drumbench_began), copy_of(contacts.began()));
    ASSERT_EQ(read(c, drumbench_ended), copy_of(contacts.ended()));

    std::vector<Mark> ended;
    for (const Pair pair : contacts.ended()) ended.push_back(marks.extract(pair).mapped());
    ASSERT_EQ(copy_of(contacts.ended_payloads()), ended);
    ASSERT_EQ(copy_of(std::span(static_cast<const Mark*>(drumbench_ended_payloads(c.get())), ended.size())),
              ended);

    auto* payloads = static_cast<Mark*>(drumbench_payloads(c.get()));
    for (std::size_t i = 0; i < pairs.size(); ++i) {
      Mark& mark = marks[pairs[i]];
      ASSERT_EQ(payloads[i], mark);
      std::generate(mark.begin(), mark.end(), std::ref(random));
      payloads[i] = contacts.payloads()[i] = mark;
    }
    std::sort(pairs.begin(), pairs.end());
    ASSERT_EQ(pairs, pairs_by_brute_force(boxes));
  }
}

TEST(CApi, EveryKernelKeepsPairsAndPayloadsOnRandomScenes) {
  std::size_t index = 0;
  for (std::mt19937 random(1); const char* kernel = drumbench_kernel_name(index); ++index) {
    const auto recipe = [&] {
      return SceneRecipe{.count = 40,
                         .layout = static_cast<Layout>(random() % static_cast<int>(Layout::kCount)),
                         .motion = static_cast<Motion>(random() % static_cast<int>(Motion::kCount)),
                         .churn = true,
                         .seed = random()};
    };
    expect_exact<1>(kernel, recipe());
    expect_exact<2>(kernel, recipe());
    expect_exact<3>(kernel, recipe());
  }
  EXPECT_EQ(index, available_kernels().size());
}

TEST(CApi, AnInvalidBoxIsNamedAndChangesNothingButAVacantOneEndsItsPairs) {
  const Handle search = create("fast", 1, 0);
  std::vector<Box<1>> boxes = {{{0}, {1}}, {{1}, {2}}, {{2}, {3}}};
  ASSERT_EQ(step(search, boxes), DRUMBENCH_OK);
  boxes[2].max[0] = std::nan("");
  EXPECT_EQ(step(search, boxes), DRUMBENCH_INVALID_BOX);
  EXPECT_STREQ(drumbench_last_error(), "box 2: a NaN in x");
  EXPECT_EQ(drumbench_last_invalid_box(), 2U);
  EXPECT_EQ(read(search, drumbench_pairs).size(), 2U);

  ASSERT_EQ(drumbench_vacate(reinterpret_cast<double*>(&boxes[2]), 1), DRUMBENCH_OK);
  ASSERT_EQ(step(search, boxes), DRUMBENCH_OK);
  EXPECT_EQ(read(search, drumbench_ended), (std::vector<Pair>{{1, 2}}));
  ASSERT_EQ(drumbench_step(search.get(), nullptr, 0), DRUMBENCH_OK);
  EXPECT_EQ(read(search, drumbench_ended), (std::vector<Pair>{{0, 1}}));
}

TEST(CApi, RefusesBadArguments) {
  const Handle valid = create("fast", 2);
  drumbench_search* search = valid.get();
  EXPECT_EQ(drumbench_create("slow", 2, nullptr, &search), DRUMBENCH_UNKNOWN_KERNEL);
  EXPECT_TRUE(last_error_has("'slow'") && last_error_has("quadtree"));
  EXPECT_EQ(search, nullptr);

  std::array<double, 4> box{};
  for (const drumbench_status status :
       {drumbench_create(nullptr, 2, nullptr, &search), drumbench_create("fast", 0, nullptr, &search),
        drumbench_create("fast", 4, nullptr, &search), drumbench_create("fast", 2, nullptr, nullptr),
        drumbench_step(nullptr, box.data(), 1), drumbench_step(valid.get(), nullptr, 1),
        drumbench_step(valid.get(), box.data(), SIZE_MAX), drumbench_vacate(nullptr, 2),
        drumbench_vacate(box.data(), 4)}) {
    EXPECT_EQ(status, DRUMBENCH_INVALID_ARGUMENT);
  }
  constexpr std::size_t kSize = sizeof(drumbench_options);
  for (const drumbench_options& options : std::initializer_list<drumbench_options>{{0, 0, 0, 0, 0},
                                                                                   {SIZE_MAX, 0, 0, 0, 0},
                                                                                   {kSize, SIZE_MAX, 0, 0, 0},
                                                                                   {kSize, 0, SIZE_MAX, 0, 0},
                                                                                   {kSize, 0, 0, -1, 0}}) {
    EXPECT_EQ(drumbench_create("verlet", 2, &options, &search), DRUMBENCH_INVALID_ARGUMENT);
  }
  EXPECT_TRUE(read(Handle(nullptr, drumbench_destroy), drumbench_pairs).empty());
  EXPECT_EQ(drumbench_payloads(nullptr), nullptr);
  EXPECT_EQ(drumbench_step(valid.get(), box.data(), 1), DRUMBENCH_OK);
}

TEST(CApi, TakesALaterVersionsOptionsUnlessAnUnknownOneIsSet) {
  struct {
    drumbench_options known = DRUMBENCH_DEFAULT_OPTIONS;
    double margin = 0;
  } later;
  later.known.size = sizeof(later);
  drumbench_search* search = nullptr;
  EXPECT_EQ(drumbench_create("fast", 2, &later.known, &search), DRUMBENCH_OK);
  drumbench_destroy(search);
  later.margin = 0.1;
  EXPECT_EQ(drumbench_create("fast", 2, &later.known, &search), DRUMBENCH_INVALID_ARGUMENT);
}

TEST(CApi, EachThreadHasItsOwnLastError) {
  drumbench_vacate(nullptr, 2);
  std::thread([] {
    EXPECT_STREQ(drumbench_last_error(), "");
    drumbench_step(nullptr, nullptr, 0);
  }).join();
  EXPECT_STREQ(drumbench_last_error(), "the box is NULL");
}

TEST(CApi, ReportsALackOfMemoryAtEveryAllocation) {
  const auto frames = make_scene<2>({.count = 30, .churn = true}, 6);
  for (std::size_t index = 0; const char* kernel = drumbench_kernel_name(index); ++index) {
    for (std::size_t allowed = 0;; ++allowed) {
      refuse_allocations_after(allowed);
      drumbench_search* created = nullptr;
      drumbench_status status = drumbench_create(kernel, 2, nullptr, &created);
      const Handle search(created, drumbench_destroy);
      for (const auto& boxes : frames) {
        if (status == DRUMBENCH_OK) status = step(search, boxes);
      }
      allow_allocations();
      if (status == DRUMBENCH_OK) {
        EXPECT_GT(allowed, 0U);
        break;
      }
      ASSERT_EQ(status, DRUMBENCH_OUT_OF_MEMORY) << kernel;
      ASSERT_TRUE(read(search, drumbench_began).empty());
      ASSERT_EQ(step(search, frames[0]), search ? DRUMBENCH_FAILED : DRUMBENCH_INVALID_ARGUMENT);
    }
  }
}

TEST(CApi, LeavesTheCallersFloatingPointTrapsAndFlagsAlone) {
  // Enough boxes for a second thread.
  auto frames = make_scene<2>({.count = 10'000, .motion = Motion::kTremble}, 3);
  for (auto& boxes : frames) {
    for (std::size_t slot = 0; slot < boxes.size(); slot += 100) boxes[slot] = Box<2>::vacant();
  }
  drumbench_options options = DRUMBENCH_DEFAULT_OPTIONS;
  options.threads = 2;
  for (const char* kernel : {"sweep", "quadtree", "cells", "verlet", "fast"}) {
    std::fenv_t usual;
    std::feholdexcept(&usual);
    std::feraiseexcept(FE_UNDERFLOW);
#ifdef __GLIBC__
    feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
    const int traps = fegetexcept();
#endif
    drumbench_search* made = nullptr;
    EXPECT_EQ(drumbench_create(kernel, 2, &options, &made), DRUMBENCH_OK);
    const Handle search(made, drumbench_destroy);
    for (const auto& boxes : frames) EXPECT_EQ(step(search, boxes), DRUMBENCH_OK);
    EXPECT_EQ(std::fetestexcept(FE_INVALID | FE_UNDERFLOW), FE_UNDERFLOW) << kernel;
#ifdef __GLIBC__
    EXPECT_EQ(fegetexcept(), traps);
#endif
    std::fesetenv(&usual);
  }
}

struct Grain {
  double mass;
  std::array<double, 2> centre;
  double radius;
};

drumbench_status step_grains(const Handle& search, const std::vector<Grain>& grains) {
  return drumbench_step_spheres(search.get(), grains[0].centre.data(), sizeof(Grain), &grains[0].radius,
                                sizeof(Grain), grains.size());
}

/// The boxes of the first and the last overlap, but the discs do not.
const std::vector<Grain> kGrains = {{1, {0, 0}, 2}, {1, {4, 0}, 2}, {1, {-3, 3}, 2}};

TEST(CApi, ReadsSpheresFromAnArrayOfStructs) {
  for (std::size_t index = 0; const char* kernel = drumbench_kernel_name(index); ++index) {
    SCOPED_TRACE(kernel);
    const Handle search = create(kernel, 2);
    auto grains = kGrains;
    ASSERT_EQ(step_grains(search, grains), DRUMBENCH_OK);
    ASSERT_EQ(read(search, drumbench_pairs), (std::vector<Pair>{{0, 1}}));
    static_cast<Mark*>(drumbench_payloads(search.get()))->fill(7);

    const std::array<double, 4> edges = {9, 0, 0, 1};
    const std::array<int, 2> periodic = {1, 0};
    ASSERT_EQ(drumbench_step_spheres_periodic(search.get(), grains[0].centre.data(), sizeof(Grain),
                                              &grains[0].radius, 0, 3, edges.data(), periodic.data()),
              DRUMBENCH_OK);
    ASSERT_EQ(read(search, drumbench_pairs), (std::vector<Pair>{{0, 1}, {1, 2}}));
    EXPECT_EQ(copy_of(std::span(drumbench_shifts(search.get()), 4)), (std::vector<double>{0, 0, 9, 0}));

    grains[0].radius = drumbench_vacant_radius();
    ASSERT_EQ(step_grains(search, grains), DRUMBENCH_OK);
    ASSERT_EQ(read(search, drumbench_ended), (std::vector<Pair>{{0, 1}, {1, 2}}));
    EXPECT_EQ(static_cast<const Mark*>(drumbench_ended_payloads(search.get()))->back(), 7);
  }
}

TEST(CApi, BadSpheresChangeNothing) {
  const Handle search = create("fast", 2);
  ASSERT_EQ(step_grains(search, kGrains), DRUMBENCH_OK);
  auto grains = kGrains;
  for (const double radius : {-1.0, std::nan(""), HUGE_VAL}) {
    grains[2].radius = radius;
    EXPECT_EQ(step_grains(search, grains), DRUMBENCH_INVALID_BOX);
    EXPECT_EQ(drumbench_last_invalid_box(), 2U);
  }
  const double* numbers = kGrains[0].centre.data();
  for (const std::size_t stride : {std::size_t{0}, std::size_t{8}, std::size_t{20}, -sizeof(Grain)}) {
    EXPECT_EQ(drumbench_step_spheres(search.get(), numbers, stride, numbers, 0, 2),
              DRUMBENCH_INVALID_ARGUMENT);
    EXPECT_TRUE(last_error_has("stride"));
  }
  EXPECT_EQ(drumbench_step_spheres(search.get(), numbers, 16, numbers, 1, 1), DRUMBENCH_INVALID_ARGUMENT);
  EXPECT_EQ(drumbench_step_spheres(search.get(), numbers, 16, nullptr, 8, 1), DRUMBENCH_INVALID_ARGUMENT);
  EXPECT_EQ(drumbench_step_spheres(nullptr, numbers, 16, numbers, 8, 1), DRUMBENCH_INVALID_ARGUMENT);
  EXPECT_EQ(drumbench_step_spheres_periodic(search.get(), numbers, 16, numbers, 8, 1, nullptr, nullptr),
            DRUMBENCH_INVALID_ARGUMENT);
  ASSERT_EQ(drumbench_step_spheres(search.get(), nullptr, 16, nullptr, 8, 0), DRUMBENCH_OK);
  EXPECT_EQ(read(search, drumbench_ended), (std::vector<Pair>{{0, 1}}));
}

TEST(CApi, ASteadyStepDoesNotAllocate) {
  const auto frames = make_scene<2>({.count = 300, .motion = Motion::kTremble}, 6);
  const Handle search = create("sweep", 2);
  for (const auto& boxes : frames) step(search, boxes);
  for (const auto& boxes : frames) step(search, boxes);
  const std::size_t before = allocation_count();
  for (const auto& boxes : frames) ASSERT_EQ(step(search, boxes), DRUMBENCH_OK);
  EXPECT_EQ(allocation_count(), before);
}

}  // namespace
}  // namespace drumbench::testing
