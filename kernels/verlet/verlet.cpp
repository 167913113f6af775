#include <algorithm>
#include <cstdint>
#include <vector>

#include "kernels/box_tree/box_tree.hpp"
#include "kernels/common/checks.hpp"
#include "kernels/common/definition.hpp"
#include "kernels/common/operations.hpp"
#include "kernels/common/typical_size.hpp"
#include "kernels/common/vectors.hpp"
#include "kernels/contacts/candidate_list.hpp"
#include "kernels/verlet/escapes.hpp"
#include "kernels/verlet/skin_tuner.hpp"

namespace drumbench::detail::verlet {
namespace {

constexpr KernelOption kSkin{.name = "skin",
                             .help = "verlet's skin in median box sizes",
                             .usual = 0.3,
                             .least = 1e-9,
                             .most = 1e6,
                             .tuning = KernelOption::Tuning{.first = 0.125, .least = 1.0 / 512, .most = 8.0}};
/// A box this many times smaller than the median gets a thinner skin, or a clump of dust would be quadratic.
constexpr double kDustRatio = 8.0;
constexpr std::size_t kSizeSamples = 256;
constexpr std::size_t kBoxesPerThread = 8192;

/// A Verlet list. Each box has a cage, itself plus half the skin on every side, and the list holds exactly
/// the pairs of overlapping cages. Every step checks every box against its cage, and the first to leave has
/// the list rebuilt.
template <int Dim>
class VerletList final : public Kernel<Dim> {
 public:
  explicit VerletList(const KernelSettings& settings, SkinTuner<Dim>* tuner = nullptr)
      : skin_(settings.value_of(kSkin)),
        tuner_(tuner),
        workers_(settings.threads),
        parts_(settings.threads) {}

  void update(Boxes<Dim> boxes) override {
    stale_ = any_escaped(boxes);
    if (tuner_ != nullptr) tune_skin(boxes);
    if (stale_) rebuild(boxes);
  }

  void find_changes(Boxes<Dim> boxes, PairChanges& changes) override {
    // The old list has the last word on its pairs, so that a rebuild reports only what changed.
    list_.filter(boxes, workers_, changes);
    if (stale_) adopt_new_list(boxes, changes);
    if (stale_ && tuner_ != nullptr) tuner_->count_rebuild(boxes.size(), list_.pairs().size());
  }

  void validate(Boxes<Dim> boxes) const override {
    for (BoxId slot = 0; slot < boxes.size(); ++slot) {
      require_invariant(boxes[slot].is_vacant() || contains(cages_[slot], boxes[slot]),
                        "a box is in its cage");
    }
    for (const Pair pair : list_.pairs()) {
      require_invariant(overlap(cages_[pair.a], cages_[pair.b]), "a listed pair's cages overlap");
    }
    tree_.validate();
    list_.validate(boxes);
  }

  std::size_t bytes() const override {
    std::size_t total = bytes_of("cages", cages_, old_cages_, escaped_) +
                        bytes_of("work lists", sample_, sizes_) + tree_.bytes() + list_.bytes();
    for (const Part& part : parts_) total += bytes_of("work lists", part.escaped, part.pairs, part.began);
    return total;
  }

  std::vector<Statistic> statistics() const override {
    return {{"skin", skin_},
            {"rebuilds", static_cast<double>(rebuilds_)},
            {"candidates", static_cast<double>(list_.pairs().size())}};
  }

 private:
  struct Part {
    std::vector<BoxId> escaped;
    std::vector<Pair> pairs;
    /// The pairs that overlap now and were not on the old list.
    std::vector<Pair> began;
  };

  bool any_escaped(Boxes<Dim> boxes) {
    const std::size_t caged = std::min(boxes.size(), cages_.size());
    DRUMBENCH_COUNT(kBoxTest, caged);
    for (Part& part : parts_) part.escaped.clear();
    workers_.split(caged, kBoxesPerThread, [&](std::size_t part, std::size_t begin, std::size_t end) {
      find_escapes(boxes.first(end), cages_.data(), begin, parts_[part].escaped);
    });
    bool any = boxes.size() != cages_.size();
    for (const Part& part : parts_) {
      for (const BoxId slot : part.escaped) {
        if (!is_finite_and_ordered(boxes[slot])) require_valid(boxes[slot], slot);
        any |= !boxes[slot].is_vacant();
      }
    }
    for (BoxId slot = caged; slot < boxes.size(); ++slot) require_valid(boxes[slot], slot);
    return any;
  }

  void tune_skin(Boxes<Dim> boxes) {
    std::size_t escaped = 0;
    for (const Part& part : parts_) escaped += part.escaped.size();
    tuner_->count_step(boxes.size(), list_.pairs().size(), escaped);
    double travel = boxes.size() == cages_.size() ? 0.0 : std::numeric_limits<double>::infinity();
    if (stale_ && rebuilds_ > 0) {
      for (const Part& part : parts_) {
        for (std::size_t i = 0; i < part.escaped.size(); i += part.escaped.size() / kSizeSamples + 1)
          travel = std::max(travel, travel_of(boxes, part.escaped[i]));
      }
      tuner_->note_escape(travel);
    } else if (!stale_ && tuner_->is_overdue()) {
      for (BoxId slot = 0; slot < boxes.size(); ++slot) travel = std::max(travel, travel_of(boxes, slot));
      stale_ = tuner_->review(travel);
    }
    if (stale_) skin_ = tuner_->skin();
  }

  /// The length of which a box's skin is a fraction.
  double unit_of(const Box<Dim>& box) const { return std::min(median_, kDustRatio * size_of(box)); }

  /// How far a box has gone since the last rebuild, in its units.
  double travel_of(Boxes<Dim> boxes, BoxId slot) const {
    const Box<Dim>& box = boxes[slot];
    if (box.is_vacant()) return 0.0;
    double beyond = std::numeric_limits<double>::lowest();
    for (int axis = 0; axis < Dim; ++axis)
      beyond =
          std::max({beyond, cages_[slot].min[axis] - box.min[axis], box.max[axis] - cages_[slot].max[axis]});
    return std::max(0.0, skin_ / 2 + beyond / std::max(unit_of(box), std::numeric_limits<double>::min()));
  }

  void rebuild(Boxes<Dim> boxes) {
    ++rebuilds_;
    escaped_.assign(std::min(cages_.size(), boxes.size()), 0);
    escaped_.resize(boxes.size(), 1);
    for (Part& part : parts_) {
      for (const BoxId slot : part.escaped) escaped_[slot] = 1;
      part.escaped.reserve(boxes.size());
    }
    build_cages(boxes);
    tree_.join(workers_, [&](std::size_t part, RankPairs batch) { list_pairs(boxes, batch, parts_[part]); });
  }

  void build_cages(Boxes<Dim> boxes) {
    median_ = sampled_median_size(boxes);
    DRUMBENCH_COUNT(kBoxTest, boxes.size());
    old_cages_.swap(cages_);
    old_cages_.resize(boxes.size(), empty_bounds<Dim>());
    cages_.resize(boxes.size());
    workers_.split(boxes.size(), kBoxesPerThread, [&](std::size_t, std::size_t begin, std::size_t end) {
      for (std::size_t slot = begin; slot < end; ++slot) {
        const Box<Dim>& box = boxes[slot];
        const double margin = unit_of(box) * skin_ / 2;
        cages_[slot] = box.is_vacant() ? empty_bounds<Dim>() : widened(box, margin);
      }
    });
    tree_.sort(boxes, boxes.size(), workers_);
    tree_.fit(workers_, [&](Rank rank) {
      __builtin_prefetch(&cages_[tree_.slot_ahead(rank)]);
      return cages_[tree_.slot(rank)];
    });
  }

  double sampled_median_size(Boxes<Dim> boxes) {
    sample_.clear();
    sample_.reserve(kSizeSamples);
    const std::size_t stride = boxes.size() / kSizeSamples + 1;
    for (std::size_t slot = 0; slot < boxes.size(); slot += stride) {
      while (slot + 1 < boxes.size() && boxes[slot].is_vacant()) ++slot;
      sample_.push_back(boxes[slot]);
    }
    return typical_size<Dim>(sample_, sizes_);
  }

  void list_pairs(Boxes<Dim> boxes, RankPairs batch, Part& part) const {
    std::array<Pair, RankPairs::kMaxCount> pairs, unsure;
    std::size_t unsure_count = 0;
    for (std::size_t i = 0; i < batch.count; ++i) {
      const Pair pair = tree_.slots_of(batch, i);
      pairs[i] = unsure[unsure_count] = pair;
      unsure_count += escaped_[pair.a] | escaped_[pair.b];
    }
    part.pairs.insert(part.pairs.end(), pairs.begin(), pairs.begin() + batch.count);
    DRUMBENCH_COUNT(kOverlapTest, unsure_count);
    for (const Pair pair : std::span(unsure).first(unsure_count)) {
      if (overlap(boxes[pair.a], boxes[pair.b]) && !overlap(old_cages_[pair.a], old_cages_[pair.b])) {
        part.began.push_back(pair);
      }
    }
  }

  void adopt_new_list(Boxes<Dim> boxes, PairChanges& changes) {
    list_.forget();
    for (Part& part : parts_) {
      list_.add(part.pairs);
      changes.began.insert(changes.began.end(), part.began.begin(), part.began.end());
      reserve_with_headroom(part.pairs, part.pairs.size() + part.pairs.size() / 4);
      reserve_with_headroom(part.began, part.pairs.size() / 8);
      part.pairs.clear();
      part.began.clear();
    }
    list_.remember(boxes, workers_);
  }

  double skin_;
  SkinTuner<Dim>* tuner_;
  double median_ = 0.0;
  Workers workers_;
  std::vector<PerThread<Part>> parts_;
  std::vector<Box<Dim>> cages_;
  std::vector<Box<Dim>> old_cages_;
  std::vector<std::uint8_t> escaped_;
  std::vector<Box<Dim>> sample_;
  std::vector<double> sizes_;
  BoxTree<Dim> tree_;
  CandidateList list_;
  bool stale_ = false;
  std::size_t rebuilds_ = 0;
};

}  // namespace

template <int Dim>
std::unique_ptr<Kernel<Dim>> make_self_tuning(int threads, SkinTuner<Dim>& tuner) {
  return std::make_unique<VerletList<Dim>>(KernelSettings{.threads = threads}, &tuner);
}

template std::unique_ptr<Kernel<1>> make_self_tuning(int, SkinTuner<1>&);
template std::unique_ptr<Kernel<2>> make_self_tuning(int, SkinTuner<2>&);
template std::unique_ptr<Kernel<3>> make_self_tuning(int, SkinTuner<3>&);

Definition definition() {
  return definition_of<VerletList>({.summary = "a Verlet list that checks displacements every step",
                                    .threaded = true,
                                    .amortised = true,
                                    .options = {kSkin}});
}

}  // namespace drumbench::detail::verlet
