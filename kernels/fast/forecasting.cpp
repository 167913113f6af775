#include "kernels/fast/forecasting.hpp"

#include <algorithm>
#include <vector>

#include "kernels/fast/ledger.hpp"
#include "kernels/fast/rounded_copy.hpp"

namespace drumbench::detail::fast {
namespace {

/// After this much of the scan, its watched pairs are tested while their boxes are still in the cache.
constexpr std::size_t kSlotsPerStretch = 2048;
/// The tree is sorted again once its bodies have travelled this many of their sizes, on average.
constexpr double kDriftBeforeSorting = 2.5;
/// A body that jumps spoils the tree as much as one that travels this far.
constexpr double kDriftOfJump = 64.0;
constexpr std::size_t kSamples = 128;
/// With more strays than one in this many slots, starting from nothing is cheaper than repairing them.
constexpr std::size_t kSlotsPerStray = 3;
constexpr std::size_t kFewStrays = 8;
/// Up to this many pairs per slot, the watched ones are kept few enough for 2 KB per box.
constexpr std::size_t kFewPairsPerSlot = 10;
constexpr std::size_t kMostWatchedPerSlot = 9;
/// Forecasts that need a restart sooner than this after the last are of no use.
constexpr std::size_t kStepsBetweenRestarts = 8;
/// Bodies within this many sizes of zero need no other origin, which spares the scan a subtraction.
constexpr double kNearOrigin = 512.0;

/// Forecasts each body's path for an epoch of some dozens of steps, which settles nearly every pair for that
/// long. A step then checks the bodies against their forecasts, and tests the few unsettled pairs.
/// docs/kernels.md has the whole argument.
template <class Shape>
class Forecasting final : public layers::CellKernel<Shape::kDim> {
  static constexpr int kDim = Shape::kDim;
  using Body = typename Shape::Body;
  using Input = typename Shape::Input;
  using Trouble = Bulletin::Trouble;

 public:
  Forecasting(const PeriodicCell<kDim>& cell, double margin, int threads, Bulletin& bulletin)
      : bulletin_(bulletin),
        workers_(threads),
        shape_{margin},
        seam_(cell),
        scanners_(threads),
        ledger_(workers_, shape_, forecasts_, seam_, pace_) {}

  void update_bodies(const layers::Bodies<kDim>& bodies) override {
    if (has_given_up_) return;
    Input input = shape_.input(bodies);
    rounded_.lend_to(input);
    const bool is_same = is_same_cell(bodies.cell, seam_.cell());
    if (is_same && input.size() == 0 && forecasts_.size() != 0) return give_up(Trouble::kMotion);
    if (!is_same) {
      const Seam<kDim> next(bodies.cell);
      for (BoxId slot = 0; slot < input.size(); ++slot) require_usable(Shape::at(input, slot), slot, next);
      return give_up(Trouble::kCell);
    }
    find_strays(input, clock_.now + 1);
    input_ = input;
    clock_.now += 1;
    ++since_restart_;
    tested_ = false;
    if (input_.size() > forecasts_.size()) return restart();
    if (strays_.size() > kFewStrays + input_.size() / kSlotsPerStray) {
      const bool is_excused = std::exchange(bulletin_.expects_smooth_motion, false);
      return since_restart_ >= kStepsBetweenRestarts || is_excused ? restart() : give_up(Trouble::kMotion);
    }
    if (!strays_.empty()) repair_strays();
    if (has_given_up_) return;
    if (clock_.now >= clock_.horizon || pace_.overspent() || needs_velocities()) renew();
  }

  void find_changes(Boxes<kDim> /*boxes*/, PairChanges& changes) override {
    hand_over(pending_, changes);
    if (!tested_) ledger_.test_watched(input_, scanned_, changes);
    const std::size_t room = std::max(input_.size(), ledger_.watched()) / 4;
    // A restart is rare, so the memory that it needed is given back.
    if (since_restart_ == 0) pending_ = {};
    reserve_with_headroom(pending_.began, room);
    reserve_with_headroom(pending_.ended, room);
    bulletin_.cost += pace_.take_cost();
    bulletin_.pairs_per_slot = pace_.pairs_per_slot();
    bulletin_.horizon = clock_.horizon;
    bulletin_.watched = ledger_.watched();
  }

  /// The forecasts are close enough to tell, since only one image can touch.
  void find_shifts(const PairList& contacts, std::vector<Shift<kDim>>& shifts) override {
    const std::span<const Pair> pairs = layers::pairs_of(contacts);
    for (std::size_t i = 0; i < shifts.size() && !seam_.is_open(); ++i)
      shifts[i] = seam_.shift_towards(expected_place(pairs[i].b), expected_place(pairs[i].a));
  }

  bool takes_spheres() const override { return Shape::kIsSphere; }
  double margin() const override { return shape_.margin; }

  void validate(Boxes<kDim> boxes) const override {
    if (forecasts_.size() == 0) return;
    Input input = input_;
    if constexpr (!Shape::kIsSphere) input = boxes;
    for (BoxId slot = 0; slot < forecasts_.size(); ++slot)
      require_invariant(!has_strayed(Shape::at(input, slot), slot, clock_.now), "a body is as forecast");
    ledger_.validate(input);
  }

  std::size_t bytes() const override {
    name_members("bookkeeping", *this);
    std::size_t total = forecasts_.bytes() + ledger_.bytes() + seam_.bytes() + rounded_.bytes() +
                        bytes_of("work lists", strays_, pending_.began, pending_.ended);
    for (const Scanner& scanner : scanners_) total += bytes_of("work lists", scanner.suspects);
    return total;
  }

 private:
  struct Scanner {
    std::vector<BoxId> suspects;
    std::size_t examined = 0;
  };

  Box<kDim> expected_place(BoxId slot) const { return Shape::place_of(forecasts_[slot].at(clock_.now)); }

  bool has_strayed(const Body& body, BoxId slot, float step) const {
    if (slot >= forecasts_.size()) return true;
    const auto forecast = forecasts_[slot];
    if (body.is_vacant()) return !forecast.is_vacant();
    if (!forecast.is_loose()) return !forecast.holds(shape_.values(body), step);
    return !contains(ledger_.hull(slot), in_floats<kDim>(shape_.bounds(body), shape_.origin));
  }

  bool is_innocent(const Body& body, BoxId slot, float step) const {
    DRUMBENCH_COUNT(kBoxTest, 1);
    return (body.is_vacant() || Shape::is_valid(body)) && !has_strayed(body, slot, step);
  }

  /// Leaves in the scanner the slots in [begin, end) that are invalid or have strayed.
  void scan(const Input& input, std::size_t begin, std::size_t end, float step, Scanner& scanner) {
    std::vector<BoxId>& suspects = scanner.suspects;
    const auto innocent = [&](BoxId slot) { return is_innocent(Shape::at(input, slot), slot, step); };
    for (std::size_t first = end; first > begin;) {
      const std::size_t last = first;
      first -= std::min(kSlotsPerStretch, last - begin);
      const std::size_t known = suspects.size();
      forecasts_.scan(shape_, input, first, last, step, suspects);
      scanner.examined += suspects.size() - known;
      suspects.erase(std::remove_if(suspects.begin() + known, suspects.end(), innocent), suspects.end());
      ledger_.test_ahead(input, first, last);
    }
  }

  /// Throws for an invalid body, having changed nothing but scratch space.
  void find_strays(const Input& input, float step) {
    const std::size_t blocks = std::min(input.size(), forecasts_.size()) / kSlotsPerBlock;
    for (Scanner& scanner : scanners_) {
      scanner.suspects.clear();
      scanner.examined = 0;
    }
    workers_.split(blocks, kSlotsPerThread / kSlotsPerBlock,
                   [&](std::size_t part, std::size_t begin, std::size_t end) {
                     scan(input, begin * kSlotsPerBlock, end * kSlotsPerBlock, step, scanners_[part]);
                   });
    scanned_ = blocks * kSlotsPerBlock;
    DRUMBENCH_COUNT(kBoxTest, scanned_);
    rounded_.fill_from(scanned_, shape_, input);
    strays_.clear();
    for (const Scanner& scanner : scanners_)
      strays_.insert(strays_.end(), scanner.suspects.begin(), scanner.suspects.end());
    for (BoxId slot = scanned_; slot < std::max(input.size(), input_.size()); ++slot) {
      if (!is_innocent(Shape::at(input, slot), slot, step)) strays_.push_back(slot);
    }
    for (const BoxId slot : strays_) require_usable(Shape::at(input, slot), slot, seam_);
    std::size_t examined = 0;
    for (const Scanner& scanner : scanners_) examined += scanner.examined;
    pace_.count_scan(scanned_, examined);
  }

  void require_usable(const Body& body, BoxId slot, const Seam<kDim>& seam) const {
    if (!Shape::is_valid(body)) return require_valid(body, slot);
    if (!seam.is_open()) seam.lattice().require_placeable(seam.lattice().trimmed(shape_.bounds(body)), slot);
  }

  void give_up(Trouble trouble) {
    ledger_.close(pending_);
    tested_ = has_given_up_ = true;
    bulletin_.trouble = trouble;
  }

  /// A Verlet list of boxes would be smaller than such vague forecasts, and no slower.
  void give_up_if_bloated() {
    const double always = pace_.pairs_per_slot() * input_.size() - ledger_.watched() / 2.0;
    if (!Shape::kIsSphere && always < kFewPairsPerSlot * input_.size() &&
        ledger_.watched() > kMostWatchedPerSlot * input_.size())
      give_up(Trouble::kMotion);
  }

  /// Floats may put any number of loose bodies in one place, and each would be paired with every other.
  bool has_too_many_loose() const { return loose_ * loose_ > 4 * forecasts_.size(); }

  void repair_strays() {
    for (std::size_t i = 0; i < strays_.size() && !seam_.is_open(); ++i) follow_wrap(strays_[i]);
    loose_ += ledger_.forecast_strays(input_, strays_, clock_);
    if (has_too_many_loose()) return give_up(Trouble::kMotion);
    const std::optional<std::size_t> jumps = ledger_.repair(pending_);
    if (!jumps) return give_up(Trouble::kCell);
    drift_ += *jumps * kDriftOfJump / forecasts_.size();
    bulletin_.repairs += strays_.size();
  }

  /// A body that has wrapped round keeps its velocity.
  void follow_wrap(BoxId slot) {
    const Body body = Shape::at(input_, slot);
    if (body.is_vacant() || forecasts_[slot].is_vacant()) return;
    const Shift<kDim> wrap = seam_.shift_towards(expected_place(slot), Shape::place_of(shape_.values(body)));
    forecasts_.move(slot, Shape::values_of_shift(wrap));
  }

  /// The forecasts of a restart mostly stand still. Once one body in a hundred outruns them, the rest are
  /// about to.
  bool needs_velocities() const {
    return since_restart_ == clock_.now && strays_.size() * 100 > input_.size();
  }

  void restart() {
    ledger_.close(pending_);
    pace_.count_churn(pending_.ended.size());
    scanned_ = since_restart_ = 0;
    ++bulletin_.restarts;
    if (forecasts_.size() == 0) choose_origin();
    if (input_.size() > forecasts_.size()) make_room();
    start_epoch(Pace::kFirstHorizon, /*sort=*/true);
    if (has_given_up_) return;
    ledger_.open(input_, pending_);
    give_up_if_bloated();
  }

  void renew() {
    if (forecasts_.size() == 0) return;
    ledger_.test_watched(input_, scanned_, pending_);
    tested_ = true;
    drift_ += clock_.now * mean_speed();
    start_epoch(pace_.next_horizon(clock_.now), drift_ > kDriftBeforeSorting);
    if (has_given_up_) return;
    ledger_.reopen(input_);
    give_up_if_bloated();
  }

  void start_epoch(float horizon, bool sort) {
    if (sort) {
      ledger_.sort(input_);
      drift_ = 0.0;
    }
    loose_ = ledger_.forecast_all(input_, clock_.now, horizon);
    clock_ = {0.0F, horizon};
    ++bulletin_.epochs;
    rounded_.choose_limit(shape_, input_);
    if (has_too_many_loose()) return give_up(Trouble::kMotion);
    if (!ledger_.fit(input_)) give_up(Trouble::kCell);
  }

  /// The median of some bodies' corners.
  void choose_origin() {
    std::vector<Box<kDim>> sample;
    for (std::size_t slot = 0; slot < input_.size(); ++slot) {
      if (Shape::at(input_, slot).is_vacant()) continue;
      sample.push_back(shape_.bounds(Shape::at(input_, slot)));
      slot += input_.size() / kSamples;
    }
    std::vector<double> values;
    const double size = typical_size<kDim>(sample, values);
    for (int axis = 0; axis < kDim && !sample.empty(); ++axis) {
      std::transform(sample.begin(), sample.end(), values.begin(), [=](auto& box) { return box.min[axis]; });
      const auto median = values.begin() + values.size() / 2;
      std::nth_element(values.begin(), median, values.end());
      if (std::abs(*median) > kNearOrigin * size) shape_.origin[axis] = *median;
    }
  }

  /// A span that has grown once will grow again, so it gets spare slots.
  void make_room() {
    forecasts_.resize(input_.size() + (forecasts_.size() == 0 ? 0 : input_.size() / 8));
    rounded_.resize(forecasts_.size(), shape_, input_);
    strays_.reserve(forecasts_.size());
    for (Scanner& scanner : scanners_) scanner.suspects.reserve(forecasts_.size());
  }

  /// In sizes per step. A loose body's speed is unknown, so it counts as fast.
  double mean_speed() const {
    double sum = 0.0;
    double count = 0.0;
    for (std::size_t slot = 0; slot < input_.size(); slot += input_.size() / kSamples + 1) {
      const auto forecast = forecasts_[slot];
      if (forecast.is_vacant()) continue;
      const float size = shape_.widths(forecast.at(clock_.now)).largest()[0];
      sum += forecast.is_loose() || !(size > 0) ? 1.0 : forecast.velocity.abs().largest()[0] / size;
      count += 1.0;
    }
    return count == 0.0 ? 1.0 : sum / count;
  }

  Bulletin& bulletin_;
  Workers workers_;
  Shape shape_;
  Seam<kDim> seam_;
  std::vector<PerThread<Scanner>> scanners_;
  std::vector<BoxId> strays_;
  RoundedCopy<Shape> rounded_;
  ForecastTable<Shape> forecasts_;
  Pace pace_{kDim, Shape::kIsSphere};
  Ledger<Shape> ledger_;
  Clock clock_{0.0F, 0.0F};
  /// The last step's bodies.
  Input input_{};
  /// The slots whose watched pairs were tested along with the scan.
  std::size_t scanned_ = 0;
  std::size_t since_restart_ = 0;
  std::size_t loose_ = 0;
  double drift_ = 0.0;
  /// What update() has found, and whether that includes the watched pairs.
  PairChanges pending_;
  bool tested_ = false;
  bool has_given_up_ = false;
};

}  // namespace

template <int Dim>
std::unique_ptr<Kernel<Dim>> make_forecasting(bool of_spheres, const PeriodicCell<Dim>& cell, double margin,
                                              int threads, Bulletin& bulletin) {
  if (of_spheres) return std::make_unique<Forecasting<SphereShape<Dim>>>(cell, margin, threads, bulletin);
  return std::make_unique<Forecasting<BoxShape<Dim>>>(cell, 0.0, threads, bulletin);
}

template std::unique_ptr<Kernel<1>> make_forecasting(bool, const PeriodicCell<1>&, double, int, Bulletin&);
template std::unique_ptr<Kernel<2>> make_forecasting(bool, const PeriodicCell<2>&, double, int, Bulletin&);
template std::unique_ptr<Kernel<3>> make_forecasting(bool, const PeriodicCell<3>&, double, int, Bulletin&);

}  // namespace drumbench::detail::fast
