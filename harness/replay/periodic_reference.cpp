// The right pairs in a periodic cell. It shares no code with kernels/periodic.
#include <algorithm>
#include <cmath>

#include "harness/replay/reference.hpp"

namespace drumbench {
namespace {

using Triple = std::array<double, 3>;

/// Far more than all roundings together, relative to the numbers that were rounded.
constexpr double kRoundings = 0x1p-44;
/// In edges: images this far outside the cell are searched too.
constexpr double kRim = 1e-3;

double dot(const Triple& a, const Triple& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

Triple cross(const Triple& a, const Triple& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

Triple divided(const Triple& a, double divisor) {
  return {a[0] / divisor, a[1] / divisor, a[2] / divisor};
}

}  // namespace

template <class Touch>
void PeriodicReference::find_among_images(std::vector<Pair>& pairs, const Touch& touch) {
  open_.find(image_bounds_, candidates_);
  pairs.clear();
  for (const auto [a, b] : candidates_) {
    const Image& one = images_[a];
    const Image& other = images_[b];
    Triple shift{};
    for (int edge = 0; edge < dimension_; ++edge) {
      for (int axis = 0; axis < dimension_; ++axis)
        shift[axis] += (other.edges[edge] - one.edges[edge]) * edges_[edge][axis];
    }
    if (one.owner != other.owner && touch(one.owner, other.owner, shift))
      pairs.push_back({one.owner, other.owner});
  }
  sorter_.sort(pairs, boxes_.size());
  pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());
}

void PeriodicReference::find(std::span<const double> bounds, const PeriodicCell<3>& cell,
                             std::vector<Pair>& pairs) {
  if (cell.is_open()) return open_.find(bounds, pairs);
  take_cell(cell);
  const std::size_t width = std::size_t{2} * dimension_;
  boxes_.assign(bounds.size() / width, {});
  for (BoxId slot = 0; slot < boxes_.size(); ++slot) {
    if (std::isnan(bounds[slot * width])) continue;
    std::copy_n(&bounds[slot * width], dimension_, boxes_[slot].min.begin());
    std::copy_n(&bounds[slot * width + dimension_], dimension_, boxes_[slot].max.begin());
    shorten(boxes_[slot]);
    add_images(slot);
  }
  // The definition, in the arithmetic that decides ties.
  find_among_images(pairs, [&](BoxId one, BoxId other, const Triple& shift) {
    const Box<3>& a = boxes_[one];
    const Box<3>& b = boxes_[other];
    for (int axis = 0; axis < dimension_; ++axis) {
      if (shift[axis] < a.min[axis] - b.max[axis] || shift[axis] > a.max[axis] - b.min[axis]) return false;
    }
    return true;
  });
}

void PeriodicReference::find_spheres(std::span<const double> spheres, const PeriodicCell<3>& cell,
                                     std::vector<Pair>& pairs) {
  // A smaller distance may have a square of zero.
  constexpr double kUnderflow = 1e-150;
  take_cell(cell);
  const std::size_t width = dimension_ + 1;
  boxes_.assign(spheres.size() / width, {});
  for (BoxId slot = 0; slot < boxes_.size(); ++slot) {
    const double* centre = &spheres[slot * width];
    const double radius = centre[dimension_];
    if (std::isnan(radius)) continue;
    for (int axis = 0; axis < dimension_; ++axis) {
      const double reach = radius + kRoundings * (radius + std::abs(centre[axis])) + kUnderflow;
      boxes_[slot].min[axis] = centre[axis] - reach;
      boxes_[slot].max[axis] = centre[axis] + reach;
    }
    add_images(slot);
  }
  find_among_images(pairs, [&](BoxId one, BoxId other, const Triple& shift) {
    const double* a = &spheres[one * width];
    const double* b = &spheres[other * width];
    Triple apart{};
    for (int axis = 0; axis < dimension_; ++axis) apart[axis] = (b[axis] - a[axis]) + shift[axis];
    const double reach = a[dimension_] + b[dimension_];
    return dot(apart, apart) <= reach * reach;
  });
}

void PeriodicReference::take_cell(const PeriodicCell<3>& cell) {
  images_.clear();
  image_bounds_.clear();
  edges_ = reciprocals_ = {};
  std::array<Triple, 3> directions{};
  std::vector<int> periodic;
  for (int edge = 0; edge < dimension_; ++edge) {
    if (!cell.periodic[edge]) continue;
    std::copy_n(cell.edges[edge].begin(), dimension_, edges_[edge].begin());
    directions[periodic.size()] = divided(edges_[edge], std::sqrt(dot(edges_[edge], edges_[edge])));
    periodic.push_back(edge);
  }
  if (periodic.size() == 2) directions[2] = cross(directions[0], directions[1]);
  for (std::size_t i = 0; i < periodic.size(); ++i) {
    const Triple normal =
        periodic.size() == 1 ? directions[0] : cross(directions[(i + 1) % 3], directions[(i + 2) % 3]);
    reciprocals_[periodic[i]] = divided(normal, dot(normal, edges_[periodic[i]]));
  }
}

/// A box that is longer than an edge along it joins up with its images, so more length adds no pair. An edge
/// counts as along an axis if the box already fills every other axis on which that edge has a component.
void PeriodicReference::shorten(Box<3>& box) const {
  std::array<bool, 3> filled{};
  for (int pass = 0; pass < 9; ++pass) {
    const Triple& edge = edges_[pass % 3];
    for (int axis = 0; axis < 3; ++axis) {
      const auto is_free = [&](int other) { return filled[other % 3] || edge[other % 3] == 0; };
      const double length = 1.25 * std::abs(edge[axis]);
      if (is_free(axis) || !is_free(axis + 1) || !is_free(axis + 2) ||
          box.max[axis] - box.min[axis] <= length)
        continue;
      box.min[axis] = std::max(box.min[axis], std::min(0.0, box.max[axis] - length));
      box.max[axis] = box.min[axis] + length;
      filled[axis] = true;
    }
  }
}

void PeriodicReference::add_images(BoxId owner) {
  const Box<3>& box = boxes_[owner];
  Triple first{};
  Triple last{};
  for (int edge = 0; edge < 3; ++edge) {
    if (edges_[edge] == Triple{}) continue;
    double low = 0;
    double high = 0;
    double rim = kRim;
    for (int axis = 0; axis < 3; ++axis) {
      const double at_min = reciprocals_[edge][axis] * box.min[axis];
      const double at_max = reciprocals_[edge][axis] * box.max[axis];
      low += std::min(at_min, at_max);
      high += std::max(at_min, at_max);
      rim += kRoundings * (std::abs(at_min) + std::abs(at_max));
    }
    first[edge] = std::ceil(-high - rim);
    last[edge] = std::floor(1 - low + rim);
  }
  for (Triple edges = first; edges[2] <= last[2];) {
    images_.push_back({owner, edges});
    for (const double side : {-1.0, 1.0}) {
      for (int axis = 0; axis < dimension_; ++axis) {
        const double face = side < 0 ? box.min[axis] : box.max[axis];
        const Triple terms = {edges[0] * edges_[0][axis], edges[1] * edges_[1][axis],
                              edges[2] * edges_[2][axis]};
        const double size = std::abs(terms[0]) + std::abs(terms[1]) + std::abs(terms[2]);
        const double padding = size > 0 ? kRoundings * (size + std::abs(face)) : 0.0;
        image_bounds_.push_back(face + terms[0] + terms[1] + terms[2] + side * padding);
      }
    }
    for (int edge = 0; ++edges[edge] > last[edge] && edge < 2; ++edge) edges[edge] = first[edge];
  }
}

}  // namespace drumbench
