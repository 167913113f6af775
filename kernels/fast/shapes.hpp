// All that the forecasts need to know of boxes and of spheres. Floats are measured from an origin among the
// bodies, so that it does not matter where those are.
#pragma once

#include "kernels/common/checks.hpp"
#include "kernels/common/sphere.hpp"
#include "kernels/fast/forecast.hpp"
#include "kernels/layers/layers.hpp"
#include "kernels/periodic/lattice.hpp"

namespace drumbench::detail::fast {

/// A box's values are its faces, and its tube has them outward().
template <int Dim>
struct BoxShape {
  static constexpr int kDim = Dim;
  static constexpr bool kIsSphere = false;
  static constexpr float kShortest = 1e-25F;
  static constexpr float kLongest = 1e30F;
  using Input = Boxes<Dim>;
  using Body = Box<Dim>;
  using Values = Faces<Dim>;

  /// Always zero, since boxes get their margin from a layer.
  double margin = 0.0;
  std::array<double, Dim> origin{};

  Input input(const layers::Bodies<Dim>& bodies) const { return bodies.boxes; }
  static Body at(Input boxes, BoxId slot) { return slot < boxes.size() ? boxes[slot] : Body::vacant(); }

  static bool is_valid(const Body& box) { return is_finite_and_ordered(box); }
  Box<Dim> bounds(const Body& box) const { return box; }
  bool touch(const Body& a, const Body& b, const Shift<Dim>& shift) const {
    return touches<Dim>(a, b, shift);
  }

  [[gnu::always_inline]] Values values(const Body& box) const { return Values::rounded(box, origin); }
  static Values values_of_shift(const Shift<Dim>& shift) { return Values::rounded({shift, shift}, {}); }
  Values widths(const Values& faces) const { return faces.widths(); }
  static Box<Dim> place_of(const Values& faces) { return faces.box().exact(); }

  Tube<Values> tube(const Forecast<Values>& forecast, float reach, float horizon, BoxId slot) const {
    return {forecast.start.outward(), forecast.at(horizon).outward(), reach, slot};
  }

  static FloatBox<Dim> hull(const Tube<Values>& tube) {
    return (greater(tube.start, tube.end) + everywhere(tube.reach)).outward().box();
  }

  float widest(const Tube<Values>& tube) const {
    return greater(tube.start + tube.start.opposite(), tube.end + tube.end.opposite()).largest()[0];
  }

  /// Two boxes overlap when no depth is negative, a depth being how far a face reaches past the other box's
  /// opposite face. Each is linear in time, give or take the two reaches, so its values at both ends of the
  /// epoch decide. Swapping the tubes and negating the shift changes only the numbering of the faces.
  template <class... Shifted>
  [[gnu::always_inline]] static Outlook judge(const Tube<Values>& one, const Tube<Values>& other,
                                              const Shifted&... shift) {
    const Values first = ((one.start + other.start.opposite()) + ... + shift.outward().opposite());
    const Values last = ((one.end + other.end.opposite()) + ... + shift.outward().opposite());
    const Floats reach = everywhere(one.reach + other.reach);
    const Floats best = greater(first, last).fold([](Floats a, Floats b) { return lesser(a, b); });
    return lesser(first, last).where([=](Floats depth) { return depth <= reach; }) |
           sign_bits(best < -reach) * kApart;
  }
};

/// A sphere's values are three coordinates and its radius, magnified so that the same tolerance leaves it
/// less room. Its tube has the true radius, with half of the margin.
template <int Dim>
struct SphereShape {
  static constexpr int kDim = Dim;
  static constexpr bool kIsSphere = true;
  /// Their squares must be floats too.
  static constexpr float kShortest = 1e-12F;
  static constexpr float kLongest = 1e15F;
  static constexpr float kMagnification = 16.0F;
  using Input = RoundedSpheres<Dim>;
  using Body = Sphere<Dim>;
  using Values = Faces<2>;

  double margin = 0.0;
  std::array<double, Dim> origin{};

  Input input(const layers::Bodies<Dim>& bodies) const {
    return {bodies.spheres.value_or(Spheres<Dim>()), margin};
  }
  static Body at(const Input& spheres, BoxId slot) {
    return slot < spheres.size() ? Body::at(spheres, slot) : Body::vacant();
  }

  static bool is_valid(const Body& sphere) { return sphere.is_valid(); }
  Box<Dim> bounds(const Body& sphere) const {
    return sphere.is_vacant() ? Box<Dim>::vacant()
                              : widened(sphere.bounds(), margin * (0.5 + kSphereRounding));
  }
  bool touch(const Body& a, const Body& b, const Shift<Dim>& shift) const {
    return touches<Dim>(a, b, shift, margin);
  }

  [[gnu::always_inline]] Values rounded(const Body& sphere) const {
    const auto on = [&](int axis) { return axis < Dim ? sphere.centre[axis] - origin[axis] : 0.0; };
    return {rounded_to_floats(on(0), on(1), on(2), sphere.radius), {}};
  }
  Values values(const Body& sphere) const { return rounded(sphere) * Floats{1, 1, 1, kMagnification}; }
  static Values values_of_shift(const Shift<Dim>& shift) { return SphereShape().values({shift, 0.0}); }
  Values widths(const Values& values) const {
    return {radius_of(values.low) * (2 / kMagnification) + float_margin(), {}};
  }
  static Box<Dim> place_of(const Values& values) { return box_of(values.low, values.low).exact(); }

  Tube<Values> tube(const Forecast<Values>& forecast, float reach, float horizon, BoxId slot) const {
    const auto true_to_size = [&](const Values& values) {
      return Values{values.low * Floats{1, 1, 1, 1 / kMagnification} + Floats{0, 0, 0, float_margin() / 2},
                    {}};
    };
    // A corner of the tolerance's cube, and the radius.
    constexpr float kFurthest = std::array{1.0F, 1.415F, 1.733F}[Dim - 1] + 1 / kMagnification;
    return {true_to_size(forecast.start), true_to_size(forecast.at(horizon)), kFurthest * reach, slot};
  }

  static FloatBox<Dim> hull(const Tube<Values>& tube) {
    const Floats reach = radius_of(greater(tube.start.low, tube.end.low)) + tube.reach;
    return box_of(lesser(tube.start.low, tube.end.low) - reach,
                  greater(tube.start.low, tube.end.low) + reach);
  }

  float widest(const Tube<Values>& tube) const { return 2 * greater(tube.start.low, tube.end.low)[3]; }

  /// The vector between the centres runs along a straight line, from `first` to `last`. Its square is
  /// greatest at one end, and dips below the lesser end's by at most a quarter of the line's own square.
  template <class... Shifted>
  [[gnu::always_inline]] static Outlook judge(const Tube<Values>& one, const Tube<Values>& other,
                                              const Shifted&... shift) {
    constexpr float kSlack = 4 * kRoundingAllowance;
    const auto between = [&](const Values& from, const Values& to) {
      return ((to.low - floats_of(bits_of(from.low) ^ Words{0, 0, 0, 1U << 31})) + ... + shift.low);
    };
    const Floats first = between(one.start, other.start);
    const Floats last = between(one.end, other.end);
    const Floats squares = squared_lengths(first, last, last - first);
    const float reach = one.reach + other.reach;
    const float far = std::max(first[3], last[3]) + reach;
    const float near = std::max(std::min(first[3], last[3]) - reach, 0.0F);
    const bool apart =
        std::min(squares[0], squares[1]) * (1 - kSlack) - squares[2] * (0.25F + kSlack) > far * far;
    const bool in_doubt = std::max(squares[0], squares[1]) * (1 + kSlack) >= near * near;
    return Outlook{apart} * kApart + Outlook{in_doubt} * kInDoubt;
  }

 private:
  float float_margin() const { return static_cast<float>(std::min(margin, double{kLongest})); }
  static Floats radius_of(Floats values) { return DRUMBENCH_SHUFFLE(values, values, 3, 3, 3, 3); }

  static FloatBox<Dim> box_of(Floats min, Floats max) {
    FloatBox<Dim> box;
#pragma GCC unroll 3
    for (int axis = 0; axis < Dim; ++axis) {
      box.min[axis] = min[axis];
      box.max[axis] = max[axis];
    }
    return box;
  }

  /// Of three vectors, in the first three lanes.
  [[gnu::always_inline]] static Floats squared_lengths(Floats a, Floats b, Floats c) {
    const Floats front = DRUMBENCH_SHUFFLE(a, b, 0, 4, 1, 5);
    const Floats x = DRUMBENCH_SHUFFLE(front, c, 0, 1, 4, 4);
    const Floats y = DRUMBENCH_SHUFFLE(front, c, 2, 3, 5, 5);
    if constexpr (Dim < 3) return x * x + y * y;
    const Floats back = DRUMBENCH_SHUFFLE(a, b, 2, 6, 3, 7);
    const Floats z = DRUMBENCH_SHUFFLE(back, c, 0, 1, 6, 6);
    return x * x + y * y + z * z;
  }
};

/// The box in floats. That never reverses an order, so boxes that overlap still do.
template <int Dim>
FloatBox<Dim> in_floats(const Box<Dim>& box, const std::array<double, Dim>& origin) {
  constexpr double kLargest = std::numeric_limits<float>::max();
  FloatBox<Dim> rounded;
  for (int axis = 0; axis < Dim; ++axis) {
    rounded.min[axis] = static_cast<float>(std::clamp(box.min[axis] - origin[axis], -kLargest, kLargest));
    rounded.max[axis] = static_cast<float>(std::clamp(box.max[axis] - origin[axis], -kLargest, kLargest));
  }
  return rounded;
}

/// Calls a macro with every shape, to instantiate templates.
#define DRUMBENCH_FOR_EACH_SHAPE(each)                                                            \
  each(BoxShape<1>) each(BoxShape<2>) each(BoxShape<3>) each(SphereShape<1>) each(SphereShape<2>) \
      each(SphereShape<3>)

}  // namespace drumbench::detail::fast
