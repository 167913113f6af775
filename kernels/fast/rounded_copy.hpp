#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "kernels/common/vectors.hpp"
#include "kernels/fast/shapes.hpp"

namespace drumbench::detail::fast {

/// Owns the floats of RoundedSpheres. Boxes need none.
template <class Shape>
struct RoundedCopy {
  void lend_to(typename Shape::Input& /*boxes*/) {}
  void resize(std::size_t /*slots*/, const Shape& /*shape*/, typename Shape::Input& /*boxes*/) {}
  void fill_from(std::size_t /*first*/, const Shape& /*shape*/, const typename Shape::Input& /*boxes*/) {}
  void choose_limit(const Shape& /*shape*/, const typename Shape::Input& /*boxes*/) {}
  std::size_t bytes() const { return 0; }
};

template <int Dim>
class RoundedCopy<SphereShape<Dim>> {
 public:
  using Shape = SphereShape<Dim>;

  void lend_to(RoundedSpheres<Dim>& spheres) {
    spheres.rounded = values_.data();
    spheres.limit = limit_;
  }

  void resize(std::size_t slots, const Shape& shape, RoundedSpheres<Dim>& spheres) {
    values_.resize(4 * slots);
    choose_limit(shape, spheres);
    lend_to(spheres);
    fill_from(0, shape, spheres);
  }

  /// Does for the other spheres what the scan has done for those before `first`.
  void fill_from(std::size_t first, const Shape& shape, const RoundedSpheres<Dim>& spheres) {
    for (std::size_t slot = first; slot < std::min(spheres.size(), values_.size() / 4); ++slot) {
      const Faces<2> rounded = shape.rounded(Shape::at(spheres, slot));
      const auto beyond = reinterpret_cast<Words>(rounded.abs().low > spheres.limit);
      Faces<2>{floats_of(bits_of(rounded.low) | beyond), {}}.store(&values_[4 * slot]);
    }
  }

  /// For the next step on. The limit sets every pair's margin of error, so it leaves out spheres far from the
  /// rest.
  void choose_limit(const Shape& shape, const RoundedSpheres<Dim>& spheres) {
    std::array<float, 64> magnitudes;
    std::size_t count = 0;
    for (std::size_t slot = 0; slot < spheres.size(); ++slot) {
      if (Shape::at(spheres, slot).is_vacant()) continue;
      magnitudes[count++] = shape.rounded(Shape::at(spheres, slot)).abs().largest()[0];
      slot += spheres.size() / magnitudes.size();
    }
    if (count == 0) return;
    const auto most = magnitudes.begin() + count * 7 / 8;
    std::nth_element(magnitudes.begin(), most, magnitudes.begin() + count);
    limit_ = std::min(1.5F * *most, Shape::kLongest);
  }

  std::size_t bytes() const { return bytes_of("rounded spheres", values_); }

 private:
  std::vector<float, LineAligned<float>> values_;
  float limit_ = 0.0F;
};

}  // namespace drumbench::detail::fast
