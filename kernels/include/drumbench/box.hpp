#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <span>
#include <stdexcept>
#include <string>

namespace drumbench {

// Boxes
//
// A search's input is one array of bounding boxes per time step. You own the array, and may refill it or pass
// another one for the next step. A box keeps its index, called its slot, from step to step: that is how a
// search knows that two steps' pairs are the same contact. No domain is declared, and boxes may have any size
// and move any distance. Vacant slots still cost a little time, so reuse them.

/// A box's slot: its index in the span that a kernel is given every step.
using BoxId = std::uint32_t;

/// A NaN that no arithmetic on numbers produces, so that an accidental NaN is never taken for a vacancy.
inline constexpr std::uint64_t kVacantBits = 0x7ffd'0000'dead'b0c5;

/// A closed, axis-aligned box.
template <int Dim>
struct Box {
  static_assert(Dim >= 1 && Dim <= 3);

  std::array<double, Dim> min;
  std::array<double, Dim> max;

  /// Marks a slot that holds no box, and overlaps nothing. Slots past the end of the span are vacant too.
  /// A slot that passes to another body must be vacant for one step, or that body inherits the payloads.
  static Box vacant() {
    Box box;
    box.min.fill(std::bit_cast<double>(kVacantBits));
    box.max = box.min;
    return box;
  }

  bool is_vacant() const { return std::bit_cast<std::uint64_t>(min[0]) == kVacantBits; }
};

static_assert(sizeof(Box<2>) == 32 && sizeof(Box<3>) == 48, "vector code reads boxes as plain doubles");

template <int Dim>
using Boxes = std::span<const Box<Dim>>;

/// Touching counts.
template <int Dim>
bool overlap(const Box<Dim>& a, const Box<Dim>& b) {
  bool all = true;
  for (int axis = 0; axis < Dim; ++axis) {
    all &= (a.min[axis] <= b.max[axis]) & (b.min[axis] <= a.max[axis]);
  }
  return all;
}

/// A box has a NaN, an infinity, or a minimum above its maximum.
class InvalidBox : public std::invalid_argument {
 public:
  InvalidBox(BoxId box, const std::string& cause)
      : std::invalid_argument("box " + std::to_string(box) + ": " + cause), box_(box) {}

  BoxId box() const { return box_; }

 private:
  BoxId box_;
};

}  // namespace drumbench
