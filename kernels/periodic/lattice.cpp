#include "kernels/periodic/lattice.hpp"

#include <algorithm>
#include <limits>
#include <string>
#include <utility>

namespace drumbench::detail {
namespace {

/// Squares of lengths between these neither overflow nor underflow.
constexpr double kShortestEdge = 1e-100;
constexpr double kLongestEdge = 1e100;
/// The sine of the least angle between an edge and the others.
constexpr double kFlattestCell = 1e-5;
/// 128 roundings.
constexpr double kFractionRounding = 0x1p-46;
/// In edges. Any length above 1 would do.
constexpr double kTrimmedLength = 1.5;
constexpr int kMostImagesOfABox = 4096;

template <std::size_t Dim>
double product_of(const std::array<double, Dim>& one, const std::array<double, Dim>& other) {
  double sum = 0.0;
  for (std::size_t axis = 0; axis < Dim; ++axis) sum += one[axis] * other[axis];
  return sum;
}

template <std::size_t Dim>
std::array<double, Dim> magnitudes_of(std::array<double, Dim> vector) {
  for (double& component : vector) component = std::abs(component);
  return vector;
}

template <std::size_t Dim>
void remove_part_along(const std::array<double, Dim>& direction, std::array<double, Dim>& vector) {
  const double square = product_of(direction, direction);
  const double share = square > 0 ? product_of(direction, vector) / square : 0.0;
  for (std::size_t axis = 0; axis < Dim; ++axis) vector[axis] -= share * direction[axis];
}

/// The part of one edge that is perpendicular to the others.
template <std::size_t Dim>
std::array<double, Dim> height_of(std::array<std::array<double, Dim>, Dim> edges, std::size_t edge) {
  std::swap(edges[edge], edges[Dim - 1]);
  for (std::size_t next = 1; next < Dim; ++next) {
    // The second pass removes what rounding left in the first.
    for (std::size_t pass = 0; pass < 2 * next; ++pass) remove_part_along(edges[pass % next], edges[next]);
  }
  return edges[Dim - 1];
}

[[noreturn]] void refuse_edge(int edge, const char* fault) {
  throw InvalidCell(std::string("the cell's ") + std::array{"first", "second", "third"}.at(edge) + " edge " +
                    fault);
}

}  // namespace

template <int Dim>
Lattice<Dim>::Lattice(const PeriodicCell<Dim>& cell) : periodic_(cell.periodic) {
  for (int edge = 0; edge < Dim; ++edge) {
    if (!periodic_[edge]) continue;
    edges_[edge] = cell.edges[edge];
    const double length = std::sqrt(product_of(edges_[edge], edges_[edge]));
    if (!(length <= kLongestEdge)) refuse_edge(edge, "is not finite, or longer than 1e100");
    if (length < kShortestEdge) refuse_edge(edge, "has no length");
  }
  double skew = 1.0;
  for (int edge = 0; edge < Dim; ++edge) {
    if (!periodic_[edge]) continue;
    const std::array<double, Dim> height = height_of(edges_, edge);
    const double square = product_of(height, edges_[edge]);
    if (!(square > kFlattestCell * kFlattestCell * product_of(edges_[edge], edges_[edge])))
      refuse_edge(edge, "is parallel to the others, so the cell is flat");
    for (int axis = 0; axis < Dim; ++axis) {
      duals_[edge][axis] = height[axis] / square;
      steepness_[edge] += std::abs(duals_[edge][axis]);
      length_along_[axis] = std::max(length_along_[axis], std::abs(edges_[edge][axis]));
    }
    for (const auto& other : edges_)
      skew = std::max(skew, product_of(magnitudes_of(duals_[edge]), magnitudes_of(other)));
  }
  rounding_ = kFractionRounding * skew;
}

template <int Dim>
Shift<Dim> Lattice<Dim>::shift(const Fractions<Dim>& fractions) const {
  Shift<Dim> sum{};
  for (int edge = 0; edge < Dim; ++edge) {
    for (int axis = 0; axis < Dim; ++axis) sum[axis] += fractions[edge] * edges_[edge][axis];
  }
  return sum;
}

template <int Dim>
Shift<Dim> Lattice<Dim>::magnitude_of_shift(const Fractions<Dim>& fractions) const {
  Shift<Dim> sum{};
  for (int edge = 0; edge < Dim; ++edge) {
    for (int axis = 0; axis < Dim; ++axis) sum[axis] += std::abs(fractions[edge] * edges_[edge][axis]);
  }
  return sum;
}

template <int Dim>
Fractions<Dim> Lattice<Dim>::fractions_of(const std::array<double, Dim>& point) const {
  Fractions<Dim> fractions;
  for (int edge = 0; edge < Dim; ++edge) fractions[edge] = product_of(duals_[edge], point);
  return fractions;
}

template <int Dim>
Box<Dim> Lattice<Dim>::span_of(const Box<Dim>& box) const {
  Box<Dim> span{};
  double magnitude = 0.0;
  for (int edge = 0; edge < Dim; ++edge) {
    for (int axis = 0; axis < Dim; ++axis) {
      const double one = duals_[edge][axis] * box.min[axis];
      const double other = duals_[edge][axis] * box.max[axis];
      span.min[edge] += std::min(one, other);
      span.max[edge] += std::max(one, other);
      magnitude += std::max(std::abs(one), std::abs(other));
    }
  }
  for (int edge = 0; edge < Dim; ++edge) {
    span.min[edge] -= rounding_of(magnitude);
    span.max[edge] += rounding_of(magnitude);
  }
  return span;
}

template <int Dim>
Box<Dim> Lattice<Dim>::box_within(const std::array<double, Dim>& middle, double reach) const {
  double spread = 0.0;
  double magnitude = 0.0;
  for (const auto& dual : duals_) {
    spread = std::max(spread, product_of(magnitudes_of(dual), length_along_));
    magnitude += product_of(magnitudes_of(dual), magnitudes_of(middle));
  }
  Box<Dim> box;
  for (int axis = 0; axis < Dim; ++axis) {
    constexpr double kLargest = std::numeric_limits<double>::max();
    const double half = moves(axis) ? length_along_[axis] * (reach - 4 * rounding_of(magnitude)) / spread : 0;
    box.min[axis] = moves(axis) ? middle[axis] - half : -kLargest;
    box.max[axis] = moves(axis) ? middle[axis] + half : kLargest;
  }
  return box;
}

template <int Dim>
Box<Dim> Lattice<Dim>::trimmed(Box<Dim> box) const {
  // An edge closes the gaps along an axis if its other components are along axes that have none.
  std::array<bool, Dim> gapless{};
  for (bool again = true; std::exchange(again, false);) {
    for (const auto& edge : edges_) {
      int axis = 0;
      int components = 0;
      for (int each = 0; each < Dim; ++each) {
        if (gapless[each] || edge[each] == 0) continue;
        axis = each;
        ++components;
      }
      const double length = kTrimmedLength * std::abs(edge[axis]);
      if (components != 1 || box.max[axis] - box.min[axis] <= length) continue;
      // The part nearest to zero is placed most precisely.
      box.min[axis] = std::max(box.min[axis], std::min(-length / 2, box.max[axis] - length));
      box.max[axis] = box.min[axis] + length;
      gapless[axis] = again = true;
    }
  }
  return box;
}

template <int Dim>
void Lattice<Dim>::require_placeable(const Box<Dim>& box, BoxId id) const {
  const Box<Dim> span = span_of(box);
  double images = 1.0;
  for (int edge = 0; edge < Dim; ++edge) {
    if (!(rounding_of(std::min(std::abs(span.min[edge]), std::abs(span.max[edge]))) < 1.0 / 64))
      throw InvalidBox(id, "it is so many cells from the origin that doubles cannot place it in one");
    images *= 1 + span.max[edge] - span.min[edge];
  }
  if (images <= kMostImagesOfABox) return;
  throw InvalidBox(id, "it reaches through over " + std::to_string(kMostImagesOfABox) + " tilted cells");
}

template <int Dim>
void Lattice<Dim>::require_near(const std::array<double, Dim>& point, BoxId id) const {
  double magnitude = 0.0;
  for (const auto& dual : duals_) magnitude += product_of(magnitudes_of(dual), magnitudes_of(point));
  if (!(rounding_of(magnitude) < 1.0 / 128)) require_placeable({point, point}, id);
}

template <int Dim>
std::optional<Shift<Dim>> Lattice<Dim>::nearest_touching(const Sphere<Dim>& a, const Sphere<Dim>& b,
                                                         double margin) const {
  std::array<double, Dim> back;
  for (int axis = 0; axis < Dim; ++axis) back[axis] = a.centre[axis] - b.centre[axis];
  const Fractions<Dim> exact = fractions_of(back);
  // A nearer image than the rounded fractions' lies within half of every edge of the exact place.
  double reach = 0.0;
  for (const double length : length_along_) reach += length * Dim / 2;
  reach = std::min(reach, a.radius + b.radius + margin);
  Box<Dim> range{};
  for (int edge = 0; edge < Dim; ++edge) {
    if (!periodic_[edge]) continue;
    const double room = reach * steepness_[edge] * (1 + rounding_) + rounding_of(exact[edge]);
    range.min[edge] = std::ceil(exact[edge] - room);
    range.max[edge] = std::floor(exact[edge] + room);
  }
  std::optional<Shift<Dim>> nearest;
  for_each_whole(range, [&](const Fractions<Dim>& edges) {
    const Shift<Dim> each = shift(edges);
    if (nearest ? squared_distance<Dim>(a, b, each) < squared_distance<Dim>(a, b, *nearest)
                : touches<Dim>(a, b, each, margin))
      nearest = each;
  });
  return nearest;
}

template class Lattice<1>;
template class Lattice<2>;
template class Lattice<3>;

}  // namespace drumbench::detail
