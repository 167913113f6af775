#include <optional>
#include <stdexcept>
#include <vector>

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
/// What a layer costs per slot and dimension, and the sphere layer per pair, in rough nanoseconds.
constexpr double kLayerCost = 2.5;

/// Forecasts where they pay, and keeps a Verlet list where they do not.
template <int Dim>
class Fast final : public layers::CellKernel<Dim> {
 public:
  explicit Fast(const KernelSettings& settings) : threads_(settings.threads), margin_(settings.margin) {}

  void update_bodies(const layers::Bodies<Dim>& bodies) override {
    if (bodies.size() > kMostSlots) throw std::length_error("fast takes at most 2^29 slots");
    const bool is_new_kind =
        !engine_ || bodies.spheres.has_value() != has_spheres_ || bodies.cell.periodic != cell_.periodic;
    if (is_new_kind || wanted_ != method_) {
      switch_to(is_new_kind ? best_forecasts(bodies.spheres.has_value()) : wanted_, bodies);
    } else {
      layers::update(engine_, bodies, nullptr);
    }
    while (bulletin_.trouble != Trouble::kNone) fall_back(bodies);
    steady_steps_ = is_same_cell(bodies.cell, cell_) ? steady_steps_ + 1 : 0;
    cell_has_changed_ |= steady_steps_ == 0 && !is_new_kind;
    has_spheres_ = bodies.spheres.has_value();
    cell_ = bodies.cell;
    slots_ = bodies.size();
    has_news_ = probe_.follow(bodies, margin_) || is_new_kind;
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
                                  {"switches", static_cast<double>(switches_)}};
    for (const Statistic& inner : engine_ ? engine_->statistics() : std::vector<Statistic>()) {
      if (inner.name != "skin" && inner.name != "candidates") all.push_back(inner);
    }
    return all;
  }

 private:
  using Trouble = Bulletin::Trouble;

  enum class Method {
    kForecasts,
    /// Of boxes, behind the layers that any kernel can have.
    kForecastsInLayers,
    kVerlet,
  };

  Method best_forecasts(bool of_spheres) const {
    return margin_ > 0 && !of_spheres ? Method::kForecastsInLayers : Method::kForecasts;
  }

  std::unique_ptr<Kernel<Dim>> make_engine(Method method, const layers::Bodies<Dim>& bodies) {
    bulletin_.expects_smooth_motion = probe_.motion() == Motion::kSmooth;
    if (method == Method::kForecasts)
      return make_forecasting(bodies.spheres.has_value(), bodies.cell, margin_, threads_, bulletin_);
    if (method == Method::kForecastsInLayers)
      return layers::on_images(make_forecasting<Dim>(false, {}, 0.0, threads_, bulletin_), margin_);
    tuner_ = {bulletin_.pairs_per_slot, bulletin_.trouble == Trouble::kNone ? probe_.speed() : 1.0};
    auto list = verlet::make_self_tuning(threads_, tuner_);
    return margin_ > 0 ? layers::on_images(std::move(list), margin_) : std::move(list);
  }

  void end_all_pairs() {
    const Trouble trouble = bulletin_.trouble;
    engine_->update({});
    engine_->find_changes({}, pending_);
    bulletin_.trouble = trouble;
  }

  /// The new engine goes first, so that nothing has changed if it refuses the step.
  void switch_to(Method method, const layers::Bodies<Dim>& bodies) {
    std::unique_ptr<Kernel<Dim>> next = make_engine(method, bodies);
    layers::update(next, bodies, nullptr);
    if (engine_) {
      end_all_pairs();
      method == Method::kVerlet ? governor_.leave_forecasts(false) : governor_.start_afresh();
      ++switches_;
    }
    engine_ = std::move(next);
    method_ = wanted_ = method;
  }

  /// The forecasts have given up, on a step that they found valid.
  void fall_back(const layers::Bodies<Dim>& bodies) {
    const Method method = bulletin_.trouble == Trouble::kCell ? Method::kForecastsInLayers : Method::kVerlet;
    end_all_pairs();
    engine_ = make_engine(method, bodies);
    bulletin_.trouble = Trouble::kNone;
    if (method == Method::kVerlet) governor_.leave_forecasts(true);
    method_ = wanted_ = method;
    ++switches_;
    layers::update(engine_, bodies, nullptr);
  }

  void choose_method() {
    const bool is_verlet = method_ == Method::kVerlet;
    const double pairs = is_verlet ? tuner_.pairs_per_box() : bulletin_.pairs_per_slot;
    const double in_layers =
        kLayerCost * ((margin_ > 0 || !cell_.is_open() ? Dim : 0) + (has_spheres_ ? Dim + 2 * pairs : 0));
    if (has_news_) {
      governor_.expect(verlet::Costs<Dim>::of_rebuild(pairs),
                       verlet::best_skin<Dim>(pairs, probe_.speed(), 1e9).cost + in_layers);
    }
    const double cost = (std::exchange(bulletin_.cost, 0.0) + tuner_.take_cost()) / (slots_ + 1.0) +
                        (method_ == Method::kForecasts ? 0.0 : in_layers);
    if (is_verlet) {
      ++verlet_steps_;
      if (governor_.should_retry(cost, probe_.motion())) wanted_ = best_forecasts(has_spheres_);
    } else if (governor_.has_overspent(cost)) {
      wanted_ = Method::kVerlet;
    } else if (steady_steps_ == kStepsOfSteadyCell && std::exchange(cell_has_changed_, false)) {
      wanted_ = best_forecasts(has_spheres_);
    }
  }

  int threads_;
  double margin_;
  Bulletin bulletin_;
  verlet::SkinTuner<Dim> tuner_{0.0, 0.0};
  std::unique_ptr<Kernel<Dim>> engine_;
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

  bool cell_has_changed_ = false;
  std::size_t steady_steps_ = 0;
  std::size_t verlet_steps_ = 0;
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
