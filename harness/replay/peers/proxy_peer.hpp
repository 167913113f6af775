#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <optional>
#include <vector>

#include "harness/replay/kernel_adapter.hpp"
#include "harness/replay/peers/candidate_set.hpp"
#include "kernels/cells/keep_overlapping.hpp"
#include "kernels/cells/survey.hpp"
#include "kernels/cells/two_axes.hpp"
#include "kernels/common/checks.hpp"

namespace drumbench::peers {

template <int Dim>
struct WorldBox {
  std::array<float, Dim> min;
  std::array<float, Dim> max;
};

/// Converts boxes to the single precision and the metre-sized bodies that a game engine is tuned for.
/// Shifting, scaling, clamping and rounding never reverse an order, so boxes that overlap still do.
template <int Dim>
class WorldUnits {
 public:
  /// Centres the world on the surveyed boxes, and makes their median `metres` long.
  WorldUnits(const detail::Survey<Dim>& survey, double metres) {
    const Box<Dim>& bulk = survey.bulk();
    double half_width = 0.0;
    for (int axis = 0; axis < Dim; ++axis) {
      origin_[axis] = bulk.min[axis] / 2 + bulk.max[axis] / 2;
      half_width = std::max(half_width, bulk.max[axis] - origin_[axis]);
    }
    // Points and specks have no size to go by, so their spread sets the scale.
    const double median = survey.sizes()[survey.sizes().size() / 2];
    scale_ = metres / std::max({median, half_width * (16 / kReach), 1e-300});
    half_width_ = static_cast<float>(half_width * scale_);
    limit_ = static_cast<float>(kReach * metres);
  }

  /// How far the bulk of the surveyed boxes reaches from the centre.
  float half_width() const { return half_width_; }

  /// Returns false for a vacant slot. Throws Declined for a box too far out.
  bool convert(const Box<Dim>& box, BoxId id, WorldBox<Dim>& out) const {
    const auto convert_two = [&](int axis) {
      const detail::TwoAxes origin = detail::two_axes(origin_, axis);
      const detail::TwoAxes min = (detail::two_axes(box.min, axis) - origin) * scale_;
      const detail::TwoAxes max = (detail::two_axes(box.max, axis) - origin) * scale_;
      const TwoFloats low = __builtin_convertvector(min, TwoFloats);
      const TwoFloats high = __builtin_convertvector(max, TwoFloats);
      std::memcpy(out.min.data() + axis, &low, sizeof low);
      std::memcpy(out.max.data() + axis, &high, sizeof high);
      return detail::TwoMasks(-limit_ <= min) & detail::TwoMasks(min <= max) &
             detail::TwoMasks(max <= limit_);
    };
    detail::TwoMasks inside = convert_two(0);
    if constexpr (Dim == 3) inside &= convert_two(1);
    return (inside[0] & inside[1]) != 0 || convert_unusual(box, id, out);
  }

 private:
  static_assert(Dim >= 2);
  using TwoFloats = float __attribute__((vector_size(8)));

  /// In median boxes. Single precision resolves an eighth of one there.
  static constexpr double kReach = 0x1p20;

  double scaled(double coordinate, int axis) const { return (coordinate - origin_[axis]) * scale_; }

  [[gnu::noinline]] bool convert_unusual(const Box<Dim>& box, BoxId id, WorldBox<Dim>& out) const {
    detail::require_valid(box, id);
    if (box.is_vacant()) return false;
    for (int axis = 0; axis < Dim; ++axis) {
      const double min = scaled(box.min[axis], axis);
      const double max = scaled(box.max[axis], axis);
      if (min > limit_ || max < -limit_) {
        throw Declined(
            "a box lies over a million box sizes from where the first frame's boxes were, "
            "too far for single precision");
      }
      out.min[axis] = static_cast<float>(std::max(min, -limit_));
      out.max[axis] = static_cast<float>(std::min(max, limit_));
    }
    return true;
  }

  std::array<double, Dim> origin_;
  double scale_;
  double limit_;
  float half_width_;
};

/// A slot travels through an engine as a proxy's user pointer.
inline void* as_user_data(BoxId id) {
  return reinterpret_cast<void*>(std::uintptr_t{id});  // NOLINT(performance-no-int-to-ptr)
}

inline Pair pair_of_user_data(const void* one, const void* other) {
  return Pair::of(static_cast<BoxId>(reinterpret_cast<std::uintptr_t>(one)),
                  static_cast<BoxId>(reinterpret_cast<std::uintptr_t>(other)));
}

/// Drives a game engine's broad phase, which keeps one proxy per box and proposes candidate pairs.
/// update() is the engine's work; contacts() tests its candidates on the original doubles. An Engine has:
///   kMetres                      the length that it wants the median box to have
///   Engine(slots, half_width)    an empty world, whose boxes start within `half_width` of the origin
///   capacity()                   how many slots that world can take
///   resize(slots)                called before a step's proxies; slots past the end have been removed
///   put(id, box), remove(id)     create or move, and destroy if there is one, a slot's proxy
///   flush(), end_step()          called after each batch of proxies, and after the last
///   candidates()                 after end_step(): every overlapping pair and more, of proxies that exist
template <int Dim, class Engine>
class ProxyPeer final : public KernelAdapter {
 public:
  void update(std::span<const double> bounds) override {
    boxes_ = as_boxes<Dim>(bounds);
    if (!engine_ || boxes_.size() > engine_->capacity()) start();
    if (!engine_) return;
    Engine& engine = *engine_;
    for (std::size_t id = boxes_.size(); id < slots_; ++id) engine.remove(static_cast<BoxId>(id));
    slots_ = boxes_.size();
    engine.resize(slots_);
    for (std::size_t begin = 0; begin < slots_; begin += kBatch) {
      put_batch(engine, static_cast<BoxId>(begin), static_cast<BoxId>(std::min(begin + kBatch, slots_)));
    }
    engine.end_step();
  }

  void contacts() override {
    const auto candidates = engine_ ? engine_->candidates() : std::span<const Pair>();
    if (pairs_.size() < candidates.size()) pairs_.resize(candidates.size() + candidates.size() / 4);
    pair_count_ = detail::keep_overlapping(boxes_.data(), candidates, pairs_.data());
  }

  std::span<const Pair> pairs() const override { return {pairs_.data(), pair_count_}; }

  /// The engines do not say what they allocate.
  std::size_t bytes() const override { return 0; }

  std::vector<Statistic> statistics() const override {
    return {{"candidates", engine_ ? static_cast<double>(engine_->candidates().size()) : 0.0}};
  }

 private:
  /// The engines count pairs in 32 bits and never check an allocation, so they are watched between batches.
  static constexpr std::size_t kBatch = 256;
  static constexpr std::size_t kMostCandidatesPerBox = 256;
  static constexpr std::size_t kCandidatesAlwaysAllowed = std::size_t{1} << 22;
  static constexpr std::size_t kCandidatesNeverAllowed = std::size_t{1} << 28;

  /// Leaves no engine if there is no box yet to take the units from.
  void start() {
    detail::require_valid(boxes_);
    detail::Survey<Dim> survey;
    survey.take(boxes_);
    engine_.reset();
    slots_ = 0;
    if (survey.sizes().empty()) return;
    units_.emplace(survey, Engine::kMetres);
    engine_.emplace(boxes_.size(), units_->half_width());
  }

  void put_batch(Engine& engine, BoxId begin, BoxId end) {
    const WorldUnits<Dim>& units = *units_;  // NOLINT(bugprone-unchecked-optional-access)
    for (BoxId id = begin; id < end; ++id) {
      WorldBox<Dim> box;
      if (units.convert(boxes_[id], id, box)) {
        engine.put(id, box);
      } else {
        engine.remove(id);
      }
    }
    engine.flush();
    const std::size_t allowed = kMostCandidatesPerBox * slots_ + kCandidatesAlwaysAllowed;
    if (engine.candidates().size() > std::min(allowed, kCandidatesNeverAllowed)) {
      throw Declined("its candidate pairs would outgrow memory: too many boxes lie within its margin");
    }
  }

  Boxes<Dim> boxes_;
  std::size_t slots_ = 0;
  std::optional<WorldUnits<Dim>> units_;
  std::optional<Engine> engine_;
  std::vector<Pair> pairs_;
  std::size_t pair_count_ = 0;
};

}  // namespace drumbench::peers
