#pragma once

#include <memory>
#include <string>
#include <utility>

#include "kernels/catalog.hpp"
#include "kernels/common/checks.hpp"
#include "kernels/common/definition.hpp"

// What both of the paper's algorithms take for granted: two dimensions, and the same bodies in every step.

namespace drumbench::detail::paper {

/// For input that has failed a quick test: throws InvalidBox if a box is invalid, and otherwise Declined if
/// the boxes are not the `count` of the first step.
inline void require_same_bodies(Boxes<2> boxes, std::size_t count) {
  require_valid(boxes);
  bool same = boxes.size() == count;
  for (const Box<2>& box : boxes) same = same && !box.is_vacant();
  if (!same) throw Declined("boxes come or go, and the paper's algorithms keep the same ones throughout");
}

template <int Dim>
std::unique_ptr<Kernel<Dim>> decline_dimension(const KernelSettings& /*settings*/) {
  throw Declined("the paper's algorithms are 2D only, and this input is " + std::to_string(Dim) + "D");
}

template <class Implementation>
Definition definition_in_2d(KernelTraits traits) {
  const Factory<2> make = [](const KernelSettings&) -> std::unique_ptr<Kernel<2>> {
    return std::make_unique<Implementation>();
  };
  return {std::move(traits), {&decline_dimension<1>, make, &decline_dimension<3>}};
}

}  // namespace drumbench::detail::paper
