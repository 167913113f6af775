#include "harness/replay/replay.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <random>

#include "drumbench/contact_list.hpp"
#include "harness/replay/catalog.hpp"
#include "harness/replay/reference.hpp"
#include "tests/harness/frames.hpp"
#include "tests/kernels/periodic_scene.hpp"

namespace drumbench {
namespace {

using test::unit_intervals;

/// On a coarse lattice, so that many touch; with points, vacancies, walls and far outliers.
template <int Dim>
std::vector<Box<Dim>> awkward_boxes(std::mt19937& random, std::size_t count, unsigned walls_in_100) {
  const auto span = static_cast<unsigned>(3 * std::pow(count + 1, 1.0 / Dim));
  std::vector<Box<Dim>> boxes(count);
  for (Box<Dim>& box : boxes) {
    for (int axis = 0; axis < Dim; ++axis) {
      box.min[axis] = random() % 100 == 0 ? 1e300 : static_cast<double>(random() % span) - 5;
      box.max[axis] = box.min[axis] + static_cast<double>(random() % 4);
      if (random() % 100 < walls_in_100) box.max[axis] = 1.7e308;
    }
    if (random() % 20 == 0) box = Box<Dim>::vacant();
  }
  return boxes;
}

template <int Dim>
void expect_reference_equals_brute_force() {
  std::mt19937 random(Dim);
  ReferenceSearch reference(Dim);
  std::vector<Pair> found;
  for (const std::size_t count : {0, 1, 2, 30, 200, 200, 700, 2000, 2000}) {
    const auto boxes = awkward_boxes<Dim>(random, count, count == 700 ? 70 : 1);
    std::vector<Pair> expected;
    for (BoxId a = 0; a < count; ++a) {
      for (BoxId b = a + 1; b < count; ++b) {
        if (overlap(boxes[a], boxes[b])) expected.push_back({a, b});
      }
    }
    reference.find({reinterpret_cast<const double*>(boxes.data()), count * 2 * Dim}, found);
    EXPECT_TRUE(found == expected) << count << " boxes in " << Dim << "D";
  }
}

TEST(Reference, EqualsBruteForce) {
  expect_reference_equals_brute_force<1>();
  expect_reference_equals_brute_force<2>();
  expect_reference_equals_brute_force<3>();
}

template <int Dim>
void expect_periodic_reference_equals_brute_force() {
  PeriodicReference reference(Dim);
  std::vector<Pair> found;
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    for (const auto& frame : test::make_periodic_scene<Dim>(seed).frames) {
      reference.find({reinterpret_cast<const double*>(frame.boxes.data()), frame.boxes.size() * 2 * Dim},
                     cell_in<3>(frame.cell), found);
      ASSERT_TRUE(found == test::periodic_pairs(frame, 0)) << "seed " << seed << " in " << Dim << "D";
    }
  }
}

TEST(Reference, EqualsBruteForceInAPeriodicCell) {
  expect_periodic_reference_equals_brute_force<1>();
  expect_periodic_reference_equals_brute_force<2>();
  expect_periodic_reference_equals_brute_force<3>();
}

/// Right until `frame`, in which its pairs are tampered with.
class Tampered final : public KernelAdapter {
 public:
  Tampered(std::size_t frame, std::function<void(std::vector<Pair>&)> tamper)
      : frame_(frame), tamper_(std::move(tamper)) {}

  void update(std::span<const double> bounds) override { right_->update(bounds); }

  void contacts() override {
    right_->contacts();
    pairs_.assign(right_->pairs().begin(), right_->pairs().end());
    if (frame_-- == 0) tamper_(pairs_);
  }

  std::span<const Pair> pairs() const override { return pairs_; }
  const PairList* contact_list() const override { return list; }
  std::size_t bytes() const override { return 0; }

  const PairList* list = nullptr;

 private:
  std::unique_ptr<KernelAdapter> right_ = make_adapter("brute", 1);
  std::vector<Pair> pairs_;
  std::size_t frame_;
  std::function<void(std::vector<Pair>&)> tamper_;
};

/// The ids 50, 7 and 90 have the slots 0, 1 and 2. In frame 2, 7 leaves 50 for 90.
class Verifying : public testing::Test {
 protected:
  std::string fault_of(std::size_t frame, const std::function<void(std::vector<Pair>&)>& tamper) {
    Tampered adapter(frame, tamper);
    const Verification verification = verify(store_, reference_, adapter);
    EXPECT_EQ(verification.outcome, verification.reason.empty() ? Outcome::exact : Outcome::wrong);
    return verification.reason;
  }

  FrameStore store_ = test::store_of(
      {unit_intervals({{50, 0}, {7, 1}, {90, 5}}), unit_intervals({{50, 0}, {7, 1}, {90, 5}}),
       unit_intervals({{50, 0}, {7, 4}, {90, 5}}), unit_intervals({{50, 4}, {7, 4}, {90, 5}})});
  ReferencePairs reference_{store_};
};

TEST_F(Verifying, AcceptsTheRightPairsInAnyOrder) {
  EXPECT_EQ(fault_of(3, [](auto& pairs) { std::reverse(pairs.begin(), pairs.end()); }), "");
  EXPECT_EQ(verify(store_, reference_, *make_adapter("brute", 1)).outcome, Outcome::exact);
  EXPECT_EQ(reference_.pairs(), 6U);
  EXPECT_EQ(reference_.changes(), 4U);
}

TEST_F(Verifying, NamesTheFirstWrongFrameAndPairByItsIds) {
  const std::string extra = " is reported but does not overlap, or is reported twice";
  EXPECT_EQ(fault_of(0, [](auto& pairs) { pairs.clear(); }),
            "frame 0: the pair 7,50 overlaps but is not reported");
  EXPECT_EQ(fault_of(1, [](auto& pairs) { pairs.clear(); }),
            "frame 1: the pair 7,50 overlaps but is not reported");
  EXPECT_EQ(fault_of(1, [](auto& pairs) { pairs.push_back({0, 2}); }), "frame 1: the pair 50,90" + extra);
  EXPECT_EQ(fault_of(1, [](auto& pairs) { pairs.push_back({0, 1}); }), "frame 1: the pair 7,50" + extra);
  EXPECT_EQ(fault_of(2, [](auto& pairs) { pairs.push_back({0, 1}); }), "frame 2: the pair 7,50" + extra);
}

TEST_F(Verifying, SurvivesNonsense) {
  const std::string nonsense = " is not two slots in ascending order";
  EXPECT_EQ(fault_of(1, [](auto& pairs) { pairs[0] = {1, 0}; }), "frame 1: the pair of slots 1,0" + nonsense);
  EXPECT_EQ(fault_of(1, [](auto& pairs) { pairs[0] = {8, 9}; }), "frame 1: the pair of slots 8,9" + nonsense);
  EXPECT_EQ(fault_of(2, [](auto&) { throw std::logic_error("lost"); }), "frame 2: lost");
}

TEST_F(Verifying, ChecksWhichPairsBeganAndEnded) {
  PairList stale;
  PairChanges first{{{0, 1}}, {}};
  stale.apply(first);
  Tampered adapter(0, [](auto&) {});
  adapter.list = &stale;
  EXPECT_EQ(verify(store_, reference_, adapter).reason, "frame 1: the pair 7,50 is wrongly listed as begun");
}

TEST_F(Verifying, TellsDecliningAndSlownessFromFaults) {
  Tampered declining(1, [](auto&) { throw Declined("too far"); });
  EXPECT_EQ(verify(store_, reference_, declining).outcome, Outcome::declined);
  EXPECT_EQ(verify(store_, reference_, *make_adapter("brute", 1), 1e-12).outcome, Outcome::too_slow);
}

}  // namespace
}  // namespace drumbench
