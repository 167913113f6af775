#include "harness/measure/fixtures.hpp"

#include <bit>

#include "harness/system/clocks.hpp"
#include "workloads/polygon_boxes.hpp"

namespace drumbench {
namespace {

class KernelFixture final : public Fixture {
 public:
  KernelFixture(std::string kernel, std::shared_ptr<KernelAdapter> adapter,
                std::optional<std::size_t> final_pairs)
      : kernel_(std::move(kernel)), adapter_(std::move(adapter)), final_pairs_(final_pairs) {}

  void prepare(const FrameCursor& frame) override { adapter_->set_cell(frame.cell()); }
  void update(std::span<const double> bounds) override { adapter_->update(bounds); }
  void contacts() override { adapter_->contacts(); }

  void finish() override {
    if (!final_pairs_ || adapter_->pairs().size() == final_pairs_) return;
    throw VerificationFailed(kernel_ + " ended a timed replay with " +
                             std::to_string(adapter_->pairs().size()) + " pairs instead of " +
                             std::to_string(*final_pairs_));
  }

 private:
  std::string kernel_;
  std::shared_ptr<KernelAdapter> adapter_;
  std::optional<std::size_t> final_pairs_;
};

class ReadingFixture final : public Fixture {
 public:
  /// Independent sums, unrolled into vector registers, so that the loads set the pace.
  void update(std::span<const double> bounds) override {
    std::array<std::uint64_t, 8> sums{};
    std::size_t i = 0;
    for (; i + sums.size() <= bounds.size(); i += sums.size()) {
#pragma GCC unroll 8
      for (std::size_t k = 0; k < sums.size(); ++k) sums[k] ^= std::bit_cast<std::uint64_t>(bounds[i + k]);
    }
    sink_ = sums;
    for (; i < bounds.size(); ++i) sink_[0] ^= std::bit_cast<std::uint64_t>(bounds[i]);
  }

 private:
  /// A virtual call stores to it, so the loads cannot be optimised away.
  std::array<std::uint64_t, 8> sink_{};
};

class PolygonFixture final : public Fixture {
 public:
  explicit PolygonFixture(std::span<const Shape> shapes) : shapes_(shapes), boxes_(shapes.size()) {}

  void prepare(const FrameCursor& frame) override { frame.read_poses(poses_); }
  void update(std::span<const double> /*bounds*/) override {
    compute_polygon_boxes(shapes_, poses_, std::span(boxes_));
  }

 private:
  std::span<const Shape> shapes_;
  std::vector<Pose> poses_;
  std::vector<Box<2>> boxes_;
};

}  // namespace

Repetition time_steps(const FrameStore& store, Fixture& fixture, const Evictor& evictor, std::size_t steps) {
  Repetition repetition{.steps = steps};
  FrameCursor cursor(store);
  Stopwatch whole;
  for (std::size_t frame = 0; frame < store.frames(); ++frame) {
    const bool is_timed = frame + steps >= store.frames();
    if (frame + steps == store.frames()) {
      repetition.cpu = -thread_cpu_seconds();
      whole.lap();
    }
    // The boxes come after the eviction: a simulation too has just written them.
    if (is_timed || frame == 0) evictor.evict();
    cursor.next();
    fixture.prepare(cursor);
    Stopwatch watch;
    fixture.update(cursor.bounds());
    const double update = watch.lap();
    fixture.contacts();
    const double contacts = watch.lap();
    if (frame == 0) repetition.first_build = update + contacts;
    if (!is_timed) continue;
    repetition.update += update;
    repetition.contacts += contacts;
    repetition.box_steps += cursor.boxes();
  }
  repetition.cpu += thread_cpu_seconds();
  repetition.wall = whole.lap();
  fixture.finish();
  return repetition;
}

std::unique_ptr<Fixture> kernel_fixture(const std::string& kernel, std::shared_ptr<KernelAdapter> adapter,
                                        std::optional<std::size_t> final_pairs) {
  return std::make_unique<KernelFixture>(kernel, std::move(adapter), final_pairs);
}

std::unique_ptr<Fixture> reading_fixture() {
  return std::make_unique<ReadingFixture>();
}

std::unique_ptr<Fixture> polygon_fixture(std::span<const Shape> shapes) {
  return std::make_unique<PolygonFixture>(shapes);
}

}  // namespace drumbench
