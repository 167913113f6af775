// Box intersection only compares. CGAL's start-up test of directed rounding would abort under Valgrind.
#define CGAL_DISABLE_ROUNDING_MATH_CHECK
#include <CGAL/box_intersection_d.h>

#include <limits>

#include "harness/replay/peers/peers.hpp"
#include "kernels/common/checks.hpp"

namespace drumbench::peers {
namespace {

/// A model of CGAL's BoxIntersectionBox_d. It keeps the doubles, so CGAL's answer is exact as it stands.
template <int Dim>
struct CgalBox {
  using NT = double;
  using ID = BoxId;

  Box<Dim> box;
  BoxId slot;

  static int dimension() { return Dim; }
  ID id() const { return slot; }
  NT min_coord(int axis) const { return box.min[axis]; }
  NT max_coord(int axis) const { return box.max[axis]; }
};

template <int Dim>
class CgalPeer final : public KernelAdapter {
 public:
  void update(std::span<const double> bounds) override {
    const Boxes<Dim> boxes = as_boxes<Dim>(bounds);
    points_.clear();
    for (BoxId id = 0; id < boxes.size(); ++id) {
      if (is_ordinary(boxes[id])) {
        points_.push_back({boxes[id], id});
        continue;
      }
      detail::require_valid(boxes[id], id);
      if (!boxes[id].is_vacant()) throw Declined("a coordinate is the largest double, CGAL's own infinity");
    }
    intervals_ = points_;
  }

  // This is box_self_intersection_d(), but for the second copy of the boxes, which that allocates every call.
  void contacts() override {
    namespace boxes = CGAL::Box_intersection_d;
    pairs_.clear();
    const auto report = [this](const CgalBox<Dim>& one, const CgalBox<Dim>& other) {
      pairs_.push_back(Pair::of(one.slot, other.slot));
    };
    CGAL::box_intersection_d(points_.begin(), points_.end(), intervals_.begin(), intervals_.end(), report,
                             boxes::Box_traits_d<CgalBox<Dim>>(), kCutoff, boxes::CLOSED, boxes::COMPLETE);
  }

  std::span<const Pair> pairs() const override { return pairs_; }

  std::size_t bytes() const override {
    return (points_.capacity() + intervals_.capacity()) * sizeof(CgalBox<Dim>) +
           pairs_.capacity() * sizeof(Pair);
  }

 private:
  /// Below this many boxes CGAL scans instead of splitting. Its manual advises tuning it; the default is 10.
  static constexpr std::ptrdiff_t kCutoff = 200;

  static bool is_ordinary(const Box<Dim>& box) {
    constexpr double kLargest = std::numeric_limits<double>::max();
    bool all = true;
    for (int axis = 0; axis < Dim; ++axis) {
      all &= -kLargest < box.min[axis] && box.min[axis] <= box.max[axis] && box.max[axis] < kLargest;
    }
    return all;
  }

  std::vector<CgalBox<Dim>> points_;
  std::vector<CgalBox<Dim>> intervals_;
  std::vector<Pair> pairs_;
};

}  // namespace

std::unique_ptr<KernelAdapter> make_cgal(int dimension, const KernelSettings& /*settings*/) {
  return make_in_2d_or_3d<CgalPeer>(dimension);
}

}  // namespace drumbench::peers
