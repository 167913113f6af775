// All that a tree peer has to write. tree_driver.cpp does the rest.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "drumbench/box.hpp"

namespace drumbench::peers {

/// In 2D it lies flat at z = 0.
struct WorldBox {
  std::array<float, 3> min{};
  std::array<float, 3> max{};
};

struct PlacedBox {
  BoxId slot;
  WorldBox box;
};

/// A game engine's bounding-volume tree, with at most one box per slot.
class Tree {
 public:
  virtual ~Tree() = default;

  /// Inserts or moves these boxes. If they `are_all`, every box in the tree is among them, so it may start
  /// anew.
  virtual void place(std::span<const PlacedBox> boxes, bool are_all) = 0;

  /// The slot has a box.
  virtual void remove(BoxId slot) = 0;

  /// Appends every slot whose box overlaps this one, and perhaps others, each once.
  virtual void query(const WorldBox& box, std::vector<BoxId>& hits) = 0;
};

/// Returns an empty tree for that many slots, which the caller owns, or null if they are too many.
using MakeTree = Tree* (*)(std::size_t slots);

/// A slot travels through an engine as a user pointer.
inline void* as_user_data(BoxId slot) {
  return reinterpret_cast<void*>(std::uintptr_t{slot});  // NOLINT(performance-no-int-to-ptr)
}

inline BoxId slot_of(const void* user_data) {
  return static_cast<BoxId>(reinterpret_cast<std::uintptr_t>(user_data));
}

}  // namespace drumbench::peers
