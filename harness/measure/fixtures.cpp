#include "harness/measure/fixtures.hpp"

#include <array>
#include <bit>
#include <utility>

#include "harness/replay/frame_store.hpp"
#include "harness/replay/kernel_adapter.hpp"
#include "workloads/polygon_boxes.hpp"

namespace drumbench {
namespace {

class KernelFixture final : public Fixture {
 public:
  KernelFixture(const FrameStore& store, const std::string& kernel, std::shared_ptr<KernelAdapter> adapter,
                const Evictor& evictor, std::size_t final_pairs)
      : reader_(store),
        kernel_(kernel),
        adapter_(std::move(adapter)),
        evictor_(evictor),
        final_pairs_(final_pairs) {}

  /// The boxes come after the eviction: a simulation too has just written them.
  void load() override {
    evictor_.evict();
    reader_.next();
  }

  void update() override { adapter_->update(reader_.bounds()); }
  void contacts() override { adapter_->contacts(); }

  void finish() override {
    if (adapter_->pairs().size() == final_pairs_) return;
    throw VerificationFailed(kernel_ + " ended a timed replay with " +
                             std::to_string(adapter_->pairs().size()) + " pairs instead of " +
                             std::to_string(final_pairs_));
  }

 private:
  FrameCursor reader_;
  std::string kernel_;
  std::shared_ptr<KernelAdapter> adapter_;
  const Evictor& evictor_;
  std::size_t final_pairs_;
};

class ReadingFixture final : public Fixture {
 public:
  explicit ReadingFixture(const FrameStore& store) : reader_(store) {}

  void load() override { reader_.next(); }

  /// Independent cases, unrolled into vector registers, so that the loads set the pace.
  void update() override {
    const std::span<const double> bounds = reader_.bounds();
    std::array<std::uint64_t, 8> cases{};
    std::size_t i = 0;
    for (; i + cases.size() <= bounds.size(); i += cases.size()) {
#pragma GCC unroll 8
      for (std::size_t index = 0; index < cases.size(); ++index) {
        cases[index] ^= std::bit_cast<std::uint64_t>(bounds[i + index]);
      }
    }
    sink_ = cases;
    for (; i < bounds.size(); ++i) sink_[0] ^= std::bit_cast<std::uint64_t>(bounds[i]);
  }

 private:
  FrameCursor reader_;
  /// A virtual call stores to it, so the loads cannot be optimised away.
  std::array<std::uint64_t, 8> sink_{};
};

class PolygonFixture final : public Fixture {
 public:
  PolygonFixture(const FrameStore& store, std::span<const Shape> shapes)
      : reader_(store), shapes_(shapes), boxes_(shapes.size()) {}

  void load() override {
    reader_.next();
    reader_.read_poses(poses_);
  }

  void update() override { compute_polygon_boxes(shapes_, poses_, std::span(boxes_)); }

 private:
  FrameCursor reader_;
  std::span<const Shape> shapes_;
  std::vector<Pose> poses_;
  std::vector<Box<2>> boxes_;
};

}  // namespace

std::unique_ptr<Fixture> kernel_fixture(const FrameStore& store, const std::string& kernel,
                                        std::shared_ptr<KernelAdapter> adapter, const Evictor& evictor,
                                        std::size_t final_pairs) {
  return std::make_unique<KernelFixture>(store, kernel, std::move(adapter), evictor, final_pairs);
}

std::unique_ptr<Fixture> reading_fixture(const FrameStore& store) {
  return std::make_unique<ReadingFixture>(store);
}

std::unique_ptr<Fixture> polygon_fixture(const FrameStore& store, std::span<const Shape> shapes) {
  return std::make_unique<PolygonFixture>(store, shapes);
}

}  // namespace drumbench
