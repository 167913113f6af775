#include "tests/kernels/scene.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace drumbench::testing {
namespace {

constexpr double kLargest = std::numeric_limits<double>::max();

template <int Dim>
class Scene {
 public:
  explicit Scene(const SceneRecipe& recipe)
      : recipe_(recipe), random_(recipe.seed), side_(1.0 + 1.2 * std::pow(recipe.count, 1.0 / Dim)) {
    for (std::size_t i = 0; i < recipe.count; ++i) bodies_.push_back(new_body());
  }

  std::vector<Box<Dim>> boxes() const {
    std::vector<Box<Dim>> boxes(bodies_.size(), Box<Dim>::vacant());
    for (std::size_t i = 0; i < bodies_.size(); ++i) {
      for (int axis = 0; axis < Dim && bodies_[i].present; ++axis) {
        boxes[i].min[axis] = in_units(bodies_[i].centre[axis] - bodies_[i].half[axis]);
        boxes[i].max[axis] = in_units(bodies_[i].centre[axis] + bodies_[i].half[axis]);
      }
    }
    return boxes;
  }

  void advance() {
    const bool upheaval = chance(0.2);
    for (Body& body : bodies_) move(body, upheaval);
    if (!recipe_.churn) return;
    for (Body& body : bodies_) {
      if (!chance(upheaval ? 0.6 : 0.05)) continue;
      body = body.present ? Body{.present = false} : new_body();
    }
    if (chance(0.3)) bodies_.resize(random_() % (bodies_.size() + 1));
    while (bodies_.size() < recipe_.count + 5 && chance(0.9)) bodies_.push_back(new_body());
  }

 private:
  struct Body {
    std::array<double, Dim> centre{};
    std::array<double, Dim> half{};
    std::array<double, Dim> velocity{};
    bool present = true;
  };

  double uniform(double low, double high) { return low + (high - low) * std::ldexp(random_() >> 11, -53); }
  bool chance(double probability) { return uniform(0, 1) < probability; }

  double in_units(double x) const {
    if (recipe_.units == Units::kFarFromOrigin) x += 1e14;
    if (recipe_.units == Units::kHuge) x = (x - side_ / 2) * std::min(kLargest, kLargest / side_ * 1.9);
    if (recipe_.units == Units::kDenormal) x *= 2e-323;
    return std::clamp(x, -kLargest, kLargest);
  }

  double new_coordinate(double scale) {
    switch (recipe_.layout) {
      case Layout::kLattice:
        return std::floor(uniform(0, side_));
      case Layout::kClumps:
        return (chance(0.5) ? 0.0 : 1e6) + uniform(0, side_ / 3);
      case Layout::kSameCentres:
        return std::floor(uniform(0, 3));
      case Layout::kGeometric:
        return scale;
      default:
        return uniform(0, side_);
    }
  }

  double new_half(double scale) {
    switch (recipe_.sizes) {
      case Sizes::kEqual:
        return 0.5;
      case Sizes::kWide:
        return std::exp2(uniform(-7, 3));
      case Sizes::kPoints:
        return chance(0.8) ? 0.0 : 1.0;
      case Sizes::kWalls:
        return chance(0.04) ? std::exp2(uniform(1, 16)) : 0.5;
      case Sizes::kExtreme:
        return chance(0.1) ? std::exp2(uniform(-1000, 1023)) : (chance(0.02) ? kLargest : 0.5);
      default:
        return scale * uniform(0.4, 0.6);
    }
  }

  Body new_body() {
    const double scale = recipe_.layout == Layout::kGeometric ? std::exp2(-std::floor(uniform(0, 90))) : 1.0;
    Body body;
    for (int axis = 0; axis < Dim; ++axis) {
      body.centre[axis] = new_coordinate(scale);
      body.half[axis] = new_half(scale);
      body.velocity[axis] = scale * (0.03 + uniform(-0.06, 0.06));
    }
    return body;
  }

  void move(Body& body, bool upheaval) {
    for (int axis = 0; axis < Dim; ++axis) {
      double& x = body.centre[axis];
      switch (recipe_.motion) {
        case Motion::kTremble:
          x += body.velocity[axis] * uniform(-0.05, 0.05);
          break;
        case Motion::kSnap:
          if (chance(0.15)) x += chance(0.5) ? 0.5 : -0.5;
          break;
        case Motion::kJump:
          if (upheaval || chance(0.02)) x = new_coordinate(1.0);
          break;
        case Motion::kResize:
          body.half[axis] =
              std::min(kLargest, body.half[axis] * (upheaval ? uniform(0, 4) : uniform(0.9, 1.12)));
          break;
        case Motion::kOutlier:
          if (chance(0.01))
            x = std::abs(x) > 1e7 ? new_coordinate(1.0) : uniform(-1, 1) * std::exp2(uniform(4, 1023));
          [[fallthrough]];
        default:
          x += body.velocity[axis];
      }
    }
  }

  SceneRecipe recipe_;
  std::mt19937_64 random_;
  double side_;
  std::vector<Body> bodies_;
};

}  // namespace

std::ostream& operator<<(std::ostream& out, const SceneRecipe& recipe) {
  return out << "{count " << recipe.count << ", layout " << static_cast<int>(recipe.layout) << ", sizes "
             << static_cast<int>(recipe.sizes) << ", motion " << static_cast<int>(recipe.motion) << ", units "
             << static_cast<int>(recipe.units) << ", churn " << recipe.churn << ", seed " << recipe.seed
             << '}';
}

template <int Dim>
Frames<Dim> make_scene(const SceneRecipe& recipe, std::size_t frames) {
  Scene<Dim> scene(recipe);
  Frames<Dim> all;
  for (; all.size() < frames; scene.advance()) all.push_back(scene.boxes());
  return all;
}

template <int Dim>
std::vector<Pair> pairs_by_brute_force(const std::vector<Box<Dim>>& boxes) {
  std::vector<Pair> pairs;
  for (BoxId a = 0; a < boxes.size(); ++a) {
    if (boxes[a].is_vacant()) continue;
    for (BoxId b = a + 1; b < boxes.size(); ++b) {
      bool apart = boxes[b].is_vacant();
      for (int axis = 0; axis < Dim && !apart; ++axis) {
        apart = boxes[a].max[axis] < boxes[b].min[axis] || boxes[b].max[axis] < boxes[a].min[axis];
      }
      if (!apart) pairs.push_back({a, b});
    }
  }
  return pairs;
}

template Frames<1> make_scene(const SceneRecipe&, std::size_t);
template Frames<2> make_scene(const SceneRecipe&, std::size_t);
template Frames<3> make_scene(const SceneRecipe&, std::size_t);
template std::vector<Pair> pairs_by_brute_force(const std::vector<Box<1>>&);
template std::vector<Pair> pairs_by_brute_force(const std::vector<Box<2>>&);
template std::vector<Pair> pairs_by_brute_force(const std::vector<Box<3>>&);

}  // namespace drumbench::testing
