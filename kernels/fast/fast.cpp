#include <optional>
#include <stdexcept>
#include <vector>

#include "kernels/cells/grid_kernel.hpp"
#include "kernels/common/definition.hpp"
#include "kernels/common/vectors.hpp"
#include "kernels/fast/forecasting.hpp"
#include "kernels/fast/governor.hpp"
#include "kernels/fast/motion_probe.hpp"
#include "kernels/verlet/skin_tuner.hpp"

namespace drumbench::detail::fast {
namespace {

/// A Gap numbers faces with 32 bits.
constexpr std::size_t kMostSlots = std::size_t{1} << 29;
/// A cell that has been changing is taken to have stopped after this many steps.
constexpr std::size_t kStepsOfSteadyCell = 256;

/// In sizes per step: what forecasts that know no velocities can follow for a while.
constexpr double kSlow = 0.04;
/// Fewer slots than this wait until their plain method has cost as much as a switch.
constexpr std::size_t kTooFewToHurry = 128;

// In rough nanoseconds. Those per slot are per dimension too.
constexpr double kLayerCostPerSlot = 2.5;
constexpr double kSphereLayerCostPerPair = 5.0;
constexpr double kGridCostPerSlot = 19.0;
constexpr double kGridCostPerTest = 3.5;
constexpr double kGridCostPerPair = 6.0;
constexpr double kCostOfAnyRebuild = 2000.0;
constexpr double kCostOfAnySwitch = 30000.0;

/// Forecasts where they pay, and otherwise keeps a Verlet list or searches a grid from scratch.
template <int Dim>
class Fast final : public layers::CellKernel<Dim> {
 public:
  explicit Fast(const KernelSettings& settings)
      : threads_(settings.threads), margin_(settings.margin), governor_(settings.threads == 1) {}

  void update_bodies(const layers::Bodies<Dim>& bodies) override {
    if (bodies.size() > kMostSlots) throw std::length_error("fast takes at most 2^29 slots");
    const bool is_new_kind =
        !engine_ || bodies.spheres.has_value() != has_spheres_ || bodies.cell.periodic != cell_.periodic;
    if (!engine_ && bodies.size() < for_tests::fewest_slots_to_start_forecasting)
      wanted_ = bodies.cell.is_open() ? Method::kGrid : Method::kVerlet;
    if (is_new_kind || wanted_ != method_ || cell_has_settled()) {
      switch_to(wanted_, bodies);
    } else {
      layers::update(engine_, bodies, nullptr);
    }
    steady_steps_ = is_same_cell(bodies.cell, cell_) ? steady_steps_ + 1 : 0;
    cell_has_changed_ |= steady_steps_ == 0 && !is_new_kind;
    has_spheres_ = bodies.spheres.has_value();
    cell_ = bodies.cell;
    slots_ = bodies.size();
    has_news_ = probe_.follow(bodies, margin_);
    while (bulletin_.trouble != Trouble::kNone) fall_back(bodies);
  }

  void find_changes(Boxes<Dim> boxes, PairChanges& changes) override {
    // A switch is rare, so the memory that it needed is given back.
    hand_over(pending_, changes);
    pending_ = {};
    engine_->find_changes(boxes, changes);
    choose_method();
  }

  void find_shifts(const PairList& contacts, std::vector<Shift<Dim>>& shifts) override {
    if (engine_) layers::find_shifts<Dim>(*engine_, contacts, shifts);
  }

  bool takes_spheres() const override { return true; }
  double margin() const override { return margin_; }

  void validate(Boxes<Dim> boxes) const override {
    if (engine_) engine_->validate(boxes);
  }

  std::size_t bytes() const override { return engine_ ? engine_->bytes() : 0; }

  std::vector<Statistic> statistics() const override {
    std::vector<Statistic> all = {{"horizon", bulletin_.horizon},
                                  {"watched", static_cast<double>(bulletin_.watched)},
                                  {"epochs", static_cast<double>(bulletin_.epochs)},
                                  {"restarts", static_cast<double>(bulletin_.restarts)},
                                  {"repairs", static_cast<double>(bulletin_.repairs)},
                                  {"verlet_steps", static_cast<double>(verlet_steps_)},
                                  {"grid_steps", static_cast<double>(grid_steps_)},
                                  {"switches", static_cast<double>(switches_)}};
    for (const Statistic& inner : engine_ ? engine_->statistics() : std::vector<Statistic>()) {
      if (inner.name.find("image") != std::string_view::npos) all.push_back(inner);
    }
    return all;
  }

 private:
  using Trouble = Bulletin::Trouble;

  /// Of a grid of equal boxes.
  static constexpr double kTestsPerPair = std::array{1.5, 2.7, 6.0}[Dim - 1];
  using Grid = GridKernel<Dim, Levels::kAsManyAsPay>;

  bool cell_has_settled() const {
    return method_ == Method::kForecasts && is_in_layers_ && cell_has_changed_ &&
           steady_steps_ >= kStepsOfSteadyCell;
  }

  /// `in_layers` makes forecasts of boxes behind the layers that any kernel can have.
  std::unique_ptr<Kernel<Dim>> make_engine(Method method, bool in_layers, const layers::Bodies<Dim>& bodies) {
    std::unique_ptr<Kernel<Dim>> engine;
    if (method == Method::kForecasts) {
      bulletin_.expects_smooth_motion = probe_.motion() == Motion::kSmooth;
      if (!in_layers)
        return make_forecasting(bodies.spheres.has_value(), bodies.cell, margin_, threads_, bulletin_);
      return layers::on_images(make_forecasting<Dim>(false, {}, 0.0, threads_, bulletin_), margin_);
    }
    if (method == Method::kVerlet) {
      tuner_ = {pairs_per_slot_, probe_.speed()};
      engine = verlet::make_self_tuning(threads_, tuner_);
    } else {
      auto grid = std::make_unique<Grid>(KernelSettings());
      grid_ = grid.get();
      engine = std::move(grid);
    }
    return margin_ > 0 ? layers::on_images(std::move(engine), margin_) : std::move(engine);
  }

  void end_all_pairs() {
    const Trouble trouble = bulletin_.trouble;
    engine_->update({});
    engine_->find_changes({}, pending_);
    bulletin_.trouble = trouble;
    ++switches_;
  }

  /// The new engine goes first, so that nothing has changed if it refuses the step.
  void switch_to(Method method, const layers::Bodies<Dim>& bodies) {
    const bool is_changing =
        engine_ && bodies.cell.periodic == cell_.periodic && !is_same_cell(bodies.cell, cell_);
    const bool in_layers = is_changing || (margin_ > 0 && !bodies.spheres);
    const verlet::SkinTuner<Dim> tuner = tuner_;
    const Grid* const grid = grid_;
    std::unique_ptr<Kernel<Dim>> next = make_engine(method, in_layers, bodies);
    try {
      layers::update(next, bodies, nullptr);
    } catch (const std::invalid_argument&) {
      tuner_ = tuner;
      grid_ = grid;
      throw;
    }
    if (engine_) {
      end_all_pairs();
      governor_.leave(method_, false);
    }
    engine_ = std::move(next);
    method_ = wanted_ = method;
    is_in_layers_ = in_layers;
    cell_has_changed_ = false;
  }

  /// The forecasts have given up, on a step that they found valid.
  void fall_back(const layers::Bodies<Dim>& bodies) {
    end_all_pairs();
    if (std::exchange(bulletin_.trouble, Trouble::kNone) == Trouble::kMotion) {
      revise_expectations();
      governor_.leave(method_, true);
      method_ = wanted_ = governor_.best_plain_method();
    }
    is_in_layers_ = true;
    engine_ = make_engine(method_, true, bodies);
    layers::update(engine_, bodies, nullptr);
  }

  double cost_of_layers() const {
    const double on_images = margin_ > 0 || !cell_.is_open() ? kLayerCostPerSlot * Dim : 0.0;
    return on_images +
           (has_spheres_ ? kLayerCostPerSlot * Dim + kSphereLayerCostPerPair * pairs_per_slot_ : 0.0);
  }

  double cost_of_grid(double tests_per_slot) const {
    return kGridCostPerSlot * Dim + kGridCostPerTest * tests_per_slot + kGridCostPerPair * pairs_per_slot_;
  }

  void revise_expectations() {
    const double slots = slots_ + 1.0;
    const double rebuild = verlet::Costs<Dim>::of_rebuild(pairs_per_slot_) + kCostOfAnyRebuild / slots;
    const verlet::SkinChoice best = verlet::best_skin<Dim>(pairs_per_slot_, probe_.speed(), 1e9);
    const double layers = cost_of_layers();
    governor_.expect({.switching = 1.5 * rebuild + kCostOfAnySwitch / slots,
                      .verlet = best.cost + kCostOfAnyRebuild / slots / best.life + layers,
                      .slowest_verlet = rebuild + verlet::Costs<Dim>::of_step(pairs_per_slot_) + layers,
                      .grid = cost_of_grid(kTestsPerPair * pairs_per_slot_) + layers});
  }

  void choose_method() {
    const double slots = slots_ + 1.0;
    double cost = (std::exchange(bulletin_.cost, 0.0) + tuner_.take_cost()) / slots;
    if (method_ == Method::kForecasts) {
      pairs_per_slot_ = bulletin_.pairs_per_slot;
    } else if (method_ == Method::kVerlet) {
      ++verlet_steps_;
      pairs_per_slot_ = tuner_.pairs_per_box();
    } else {
      ++grid_steps_;
      pairs_per_slot_ = grid_->pairs() / slots;
      cost = cost_of_grid(grid_->tests() / slots);
    }
    if (method_ != Method::kForecasts || is_in_layers_) cost += cost_of_layers();
    if (has_news_) revise_expectations();
    wanted_ = governor_.next(method_, cost, probe_.motion());
    // Few slots started without forecasts for want of knowing their speed.
    const bool is_second_step = switches_ == 0 && grid_steps_ + verlet_steps_ == 2;
    if (is_second_step && slots_ >= kTooFewToHurry && probe_.speed() < kSlow && !cell_has_changed_)
      wanted_ = Method::kForecasts;
  }

  int threads_;
  double margin_;
  Bulletin bulletin_;
  verlet::SkinTuner<Dim> tuner_{0.0, 0.0};
  std::unique_ptr<Kernel<Dim>> engine_;
  /// Within the engine, while the method is the grid.
  const Grid* grid_ = nullptr;
  bool is_in_layers_ = false;
  Method method_ = Method::kForecasts;
  Method wanted_ = Method::kForecasts;
  Governor governor_;
  MotionProbe<Dim> probe_;
  bool has_news_ = false;
  /// What the engines that were dropped in this step have ended.
  PairChanges pending_;

  // The last step's.
  bool has_spheres_ = false;
  PeriodicCell<Dim> cell_;
  std::size_t slots_ = 0;
  double pairs_per_slot_ = 0.0;

  bool cell_has_changed_ = false;
  std::size_t steady_steps_ = 0;
  std::size_t verlet_steps_ = 0;
  std::size_t grid_steps_ = 0;
  std::size_t switches_ = 0;
};

}  // namespace

Definition definition() {
  return definition_of<Fast>(
      {.summary = "forecasts each box's path and tests only the pairs that might change",
       .threaded = true,
       .amortised = true});
}

}  // namespace drumbench::detail::fast
