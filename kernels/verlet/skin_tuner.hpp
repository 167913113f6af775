#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <memory>
#include <utility>

#include "drumbench/kernel.hpp"

namespace drumbench::detail::verlet {

/// What a Verlet list costs per box, in rough nanoseconds.
template <int Dim>
struct Costs {
  static double of_step(double candidates) { return 0.5 * Dim + 0.55 * Dim * candidates; }
  static double of_rebuild(double candidates) { return 5.0 + 25.0 * Dim + 13.0 * candidates; }

  /// The factor by which a skin multiplies the candidates. It uses no function whose last bit could differ
  /// between machines.
  static double growth(double skin) {
    double factor = std::sqrt(std::sqrt(1 + skin));
    for (int axis = 0; axis < Dim; ++axis) factor *= 1 + skin;
    return factor;
  }
};

struct SkinChoice {
  double skin;
  /// Per box and step.
  double cost;
  /// The steps between two rebuilds.
  double life;
};

/// For boxes with `pairs` pairs each, of which the fastest moves `speed` sizes per step. No list outlasts
/// `longest_life` steps.
template <int Dim>
SkinChoice with_skin(double skin, double pairs, double speed, double longest_life) {
  const double candidates = pairs * Costs<Dim>::growth(skin);
  const double life = std::clamp(longest_life, 1.0, std::floor(skin / 2 / std::max(speed, 1e-9)) + 1);
  return {skin, Costs<Dim>::of_step(candidates) + Costs<Dim>::of_rebuild(candidates) / life, life};
}

template <int Dim>
SkinChoice best_skin(double pairs, double speed, double longest_life, double thickest = 4.0) {
  // Thicker skins are seldom much faster, and would take too much memory.
  const double most_candidates = std::max(16.0, 1.6 * pairs);
  SkinChoice best = with_skin<Dim>(0.0, pairs, speed, longest_life);
  for (double skin = thickest; skin > 0.002 && skin > 2 * speed && longest_life > 1;) {
    const SkinChoice choice = with_skin<Dim>(skin, pairs, speed, longest_life);
    if (choice.cost < best.cost && pairs * Costs<Dim>::growth(skin) <= most_candidates) best = choice;
    skin *= 0.75;
  }
  return best;
}

/// Chooses a Verlet list's skin from how long its lists last, and adds up what they cost.
template <int Dim>
class SkinTuner {
 public:
  /// Both are first guesses.
  SkinTuner(double pairs, double speed) : pairs_(pairs), speed_(std::min(speed, kJump)) { choose(); }

  double skin() const { return choice_.skin; }
  double pairs_per_box() const { return pairs_; }
  double take_cost() { return std::exchange(cost_, 0.0); }

  /// Vacant slots are among the `escaped`.
  void count_step(std::size_t boxes, std::size_t candidates, std::size_t escaped) {
    cost_ += 2.0 * Dim * escaped + boxes * Costs<Dim>::of_step(candidates / (boxes + 1.0));
    ++age_;
    ++since_jump_;
  }

  void count_rebuild(std::size_t boxes, std::size_t candidates) {
    const double each = candidates / (boxes + 1.0);
    cost_ += boxes * Costs<Dim>::of_rebuild(each);
    pairs_ = std::max(each / Costs<Dim>::growth(skin()), 0.002);
    age_ = 0;
  }

  /// A box has left its cage. The one that went furthest is `travel` sizes from where the list was built.
  void note_escape(double travel) {
    if (travel - skin() / 2 > kJump) {
      between_jumps_ = std::exchange(since_jump_, 0.0);
    } else {
      const double speed = travel / age_;
      speed_ = age_ == 1 ? speed : (speed + speed_) / 2;
    }
    choose();
  }

  /// The list has far outlived its expected life, as where boxes only shake.
  bool is_overdue() const { return age_ >= next_review_; }

  /// Returns whether a thinner skin is worth a rebuild. The furthest box has gone `travel` sizes.
  bool review(double travel) {
    next_review_ *= 4;
    const SkinChoice calmer = best_skin<Dim>(pairs_, travel / age_, kForever);
    const double thinner = std::max(calmer.skin, 2.5 * travel);
    const double saving = Costs<Dim>::of_step(pairs_ * Costs<Dim>::growth(skin())) -
                          Costs<Dim>::of_step(pairs_ * Costs<Dim>::growth(thinner));
    if (saving * next_review_ < 2 * Costs<Dim>::of_rebuild(pairs_)) return false;
    speed_ = travel / age_;
    choice_.skin = thinner;
    return true;
  }

 private:
  /// In box sizes per step.
  static constexpr double kJump = 1.0;
  static constexpr double kClearlyCheaper = 0.93;
  static constexpr double kForever = 1e9;

  void choose() {
    const double longest_life = std::max(between_jumps_, since_jump_);
    // Few candidates at a thin skin say little of a thick one.
    const SkinChoice best = best_skin<Dim>(pairs_, speed_, longest_life, std::min(0.5 + 2 * skin(), 4.0));
    choice_ = with_skin<Dim>(skin(), pairs_, speed_, longest_life);
    // A skin that wandered would keep allocating.
    if (best.cost < kClearlyCheaper * choice_.cost) choice_ = best;
    next_review_ = std::min(2 * choice_.life + 2, 256.0);
  }

  double pairs_;
  double speed_;
  SkinChoice choice_{};
  double age_ = 0.0;
  double next_review_ = 0.0;
  double since_jump_ = 0.0;
  double between_jumps_ = kForever;
  double cost_ = 0.0;
};

/// A Verlet list whose skin `tuner` chooses. The tuner must outlive it.
template <int Dim>
std::unique_ptr<Kernel<Dim>> make_self_tuning(int threads, SkinTuner<Dim>& tuner);

}  // namespace drumbench::detail::verlet
