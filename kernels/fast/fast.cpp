#include <algorithm>
#include <stdexcept>
#include <vector>

#include "kernels/common/checks.hpp"
#include "kernels/common/definition.hpp"
#include "kernels/common/operations.hpp"
#include "kernels/common/vectors.hpp"
#include "kernels/fast/ledger.hpp"

namespace drumbench::detail::fast {
namespace {

/// A Gap numbers faces with 32 bits.
constexpr std::size_t kMostSlots = std::size_t{1} << 29;
constexpr std::size_t kBoxesPerThread = 4096;
/// After this much of the scan, its watched pairs are tested while their boxes are still in the cache.
constexpr std::size_t kBlocksPerStretch = 32;
/// The tree is sorted again once its boxes have travelled this many of their sizes, on average.
constexpr double kDriftBeforeSorting = 1.5;
/// A box that jumps spoils the tree as much as one that travels this far.
constexpr double kDriftOfJump = 64.0;
constexpr std::size_t kStraysPerThread = 128;
constexpr std::size_t kLookAhead = 6;
constexpr std::size_t kDriftSamples = 128;

/// Forecasts each box's path for an epoch of some dozens of steps, which settles nearly every pair for that
/// long. A step then checks the boxes against their forecasts, and tests the few unsettled pairs.
/// docs/kernels.md has the whole argument.
template <int Dim>
class Fast final : public Kernel<Dim> {
 public:
  explicit Fast(const KernelSettings& settings)
      : workers_(settings.threads), suspects_(settings.threads), ledger_(workers_, forecasts_, pace_) {}

  void update(Boxes<Dim> boxes) override {
    if (boxes.size() > kMostSlots) throw std::length_error("fast takes at most 2^29 slots");
    find_strays(boxes, clock_.now + 1);
    clock_.now += 1;
    slots_ = boxes.size();
    tested_ = false;
    if (slots_ > forecasts_.size() || !repair_strays(boxes)) {
      restart(boxes);
    } else if (clock_.now >= clock_.horizon || pace_.overspent() || needs_velocities()) {
      renew(boxes);
    }
  }

  void find_changes(Boxes<Dim> boxes, PairChanges& changes) override {
    for (const auto list : {&PairChanges::began, &PairChanges::ended}) {
      (changes.*list).insert((changes.*list).end(), (pending_.*list).begin(), (pending_.*list).end());
      (pending_.*list).clear();
      reserve_with_headroom(pending_.*list, std::max(slots_, ledger_.watched()) / 2);
    }
    if (!tested_) ledger_.test_watched(boxes, scanned_, changes);
  }

  void validate(Boxes<Dim> boxes) const override {
    for (BoxId slot = 0; slot < forecasts_.size(); ++slot) {
      require_invariant(!has_strayed(box_or_vacancy(boxes, slot), slot, clock_.now), "a box is as forecast");
    }
    ledger_.validate(boxes);
  }

  std::size_t bytes() const override {
    std::size_t total = forecasts_.bytes() + ledger_.bytes() +
                        bytes_of("work lists", strays_, pending_.began, pending_.ended);
    for (const std::vector<BoxId>& suspects : suspects_) total += bytes_of("work lists", suspects);
    return total;
  }

  std::vector<Statistic> statistics() const override {
    return {{"horizon", clock_.horizon},
            {"watched", static_cast<double>(ledger_.watched())},
            {"epochs", static_cast<double>(epochs_)},
            {"restarts", static_cast<double>(restarts_)},
            {"repairs", static_cast<double>(repairs_)}};
  }

 private:
  static constexpr std::size_t kBlock = ForecastTable<Dim>::kBoxesPerBlock;

  static Box<Dim> box_or_vacancy(Boxes<Dim> boxes, BoxId slot) {
    return slot < boxes.size() ? boxes[slot] : Box<Dim>::vacant();
  }

  bool has_strayed(const Box<Dim>& box, BoxId slot, float step) const {
    if (slot >= forecasts_.size()) return true;
    const Forecast<Dim> forecast = forecasts_[slot];
    if (box.is_vacant()) return !forecast.is_vacant();
    return forecast.is_loose() ? !contains(ledger_.hull(slot), box) : !forecast.holds(box, step);
  }

  bool is_innocent(const Box<Dim>& box, BoxId slot, float step) const {
    DRUMBENCH_COUNT(kBoxTest, 1);
    return (is_finite_and_ordered(box) || box.is_vacant()) && !has_strayed(box, slot, step);
  }

  /// Leaves in `suspects` the slots of these blocks that are invalid or have strayed.
  void scan(Boxes<Dim> boxes, std::size_t begin, std::size_t end, float step, std::vector<BoxId>& suspects) {
    const auto innocent = [&](BoxId slot) { return is_innocent(boxes[slot], slot, step); };
    for (std::size_t first = begin; first < end; first += kBlocksPerStretch) {
      const std::size_t last = std::min(first + kBlocksPerStretch, end);
      const std::size_t known = suspects.size();
      forecasts_.scan(boxes, first, last, step, suspects);
      suspects.erase(std::remove_if(suspects.begin() + known, suspects.end(), innocent), suspects.end());
      ledger_.test_ahead(boxes, first * kBlock, last * kBlock);
    }
  }

  /// Throws for an invalid box, having changed nothing but scratch space.
  void find_strays(Boxes<Dim> boxes, float step) {
    const std::size_t blocks = std::min(boxes.size(), forecasts_.size()) / kBlock;
    for (auto& suspects : suspects_) suspects.clear();
    workers_.split(blocks, kBoxesPerThread / kBlock,
                   [&](std::size_t part, std::size_t begin, std::size_t end) {
                     scan(boxes, begin, end, step, suspects_[part]);
                   });
    DRUMBENCH_COUNT(kBoxTest, blocks * kBlock);
    scanned_ = blocks * kBlock;
    strays_.clear();
    for (const auto& suspects : suspects_) strays_.insert(strays_.end(), suspects.begin(), suspects.end());
    for (BoxId slot = scanned_; slot < std::max(boxes.size(), slots_); ++slot) {
      if (!is_innocent(box_or_vacancy(boxes, slot), slot, step)) strays_.push_back(slot);
    }
    for (const BoxId slot : strays_) {
      if (slot < boxes.size() && !is_finite_and_ordered(boxes[slot])) require_valid(boxes[slot], slot);
    }
  }

  /// Does nothing, and returns false, if a restart is cheaper.
  bool repair_strays(Boxes<Dim> boxes) {
    if (strays_.empty()) return true;
    if (pace_.hopeless(strays_.size())) return false;
    workers_.split(strays_.size(), kStraysPerThread, [&](std::size_t, std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i) {
        if (const std::size_t ahead = i + kLookAhead; ahead < end && strays_[ahead] < boxes.size()) {
          __builtin_prefetch(&boxes[strays_[ahead]]);
          forecasts_.prefetch(strays_[ahead]);
        }
        forecasts_.revise(strays_[i], box_or_vacancy(boxes, strays_[i]), clock_.now, clock_);
      }
    });
    drift_ += ledger_.repair(boxes, strays_, clock_, pending_) * kDriftOfJump / forecasts_.size();
    repairs_ += strays_.size();
    return true;
  }

  /// The first forecasts stand still. Once one box in a hundred outruns them, the rest are about to.
  bool needs_velocities() const { return epochs_ == 1 && strays_.size() * 100 > slots_; }

  void restart(Boxes<Dim> boxes) {
    ledger_.close(pending_);
    scanned_ = 0;
    if (slots_ > forecasts_.size()) make_room();
    forecast_all(boxes, restarts_++ == 0 ? Pace::kFirstHorizon
                                         : std::min(Pace::kFirstHorizon, pace_.next_horizon(clock_.now)));
    sort(boxes);
    ledger_.open(boxes, clock_.horizon, pending_);
  }

  void renew(Boxes<Dim> boxes) {
    if (forecasts_.size() == 0) return;
    ledger_.test_watched(boxes, scanned_, pending_);
    tested_ = true;

    const float steps = clock_.now;
    forecast_all(boxes, pace_.next_horizon(steps));
    drift_ += steps * mean_speed();
    if (drift_ > kDriftBeforeSorting) sort(boxes);
    ledger_.reopen(boxes, clock_.horizon);
  }

  /// A span that has grown once will grow again, so it gets spare slots.
  void make_room() {
    forecasts_.resize(forecasts_.size() == 0 ? slots_ : slots_ + slots_ / 8);
    strays_.reserve(forecasts_.size());
    for (auto& suspects : suspects_) suspects.reserve(forecasts_.size());
  }

  void forecast_all(Boxes<Dim> boxes, float horizon) {
    const float old_now = clock_.now;
    workers_.split(slots_, kBoxesPerThread, [&](std::size_t, std::size_t begin, std::size_t end) {
      for (BoxId slot = begin; slot < end; ++slot)
        forecasts_.revise(slot, boxes[slot], old_now, {0.0F, horizon});
    });
    for (BoxId slot = slots_; slot < forecasts_.size(); ++slot) forecasts_.vacate(slot);
    clock_ = {0.0F, horizon};
    ++epochs_;
  }

  void sort(Boxes<Dim> boxes) {
    ledger_.sort(boxes);
    drift_ = 0.0;
  }

  /// In box sizes per step. A loose box's speed is unknown, so it counts as fast.
  double mean_speed() const {
    double sum = 0.0;
    double count = 0.0;
    for (std::size_t slot = 0; slot < slots_; slot += slots_ / kDriftSamples + 1) {
      const Forecast<Dim> forecast = forecasts_[slot];
      if (forecast.is_vacant()) continue;
      sum +=
          forecast.is_loose() ? 1.0 : forecast.velocity.abs().largest() / forecast.start.widths().largest();
      count += 1.0;
    }
    return count == 0.0 ? 1.0 : sum / count;
  }

  Workers workers_;
  std::vector<PerThread<std::vector<BoxId>>> suspects_;
  std::vector<BoxId> strays_;
  ForecastTable<Dim> forecasts_;
  Pace pace_;
  Ledger<Dim> ledger_;
  Clock clock_{0.0F, 0.0F};
  /// The length of the last span.
  std::size_t slots_ = 0;
  /// The slots whose watched pairs were tested along with the scan.
  std::size_t scanned_ = 0;
  double drift_ = 0.0;
  /// What update() has found, and whether that includes the watched pairs.
  PairChanges pending_;
  bool tested_ = false;
  std::size_t epochs_ = 0;
  std::size_t restarts_ = 0;
  std::size_t repairs_ = 0;
};

}  // namespace

Definition definition() {
  return definition_of<Fast>(
      {.summary = "forecasts each box's path and tests only the pairs that might change",
       .threaded = true,
       .amortised = true});
}

}  // namespace drumbench::detail::fast
