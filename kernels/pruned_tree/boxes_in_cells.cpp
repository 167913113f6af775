#include "kernels/pruned_tree/boxes_in_cells.hpp"

#include <limits>

#include "kernels/cells/level_choice.hpp"
#include "kernels/common/operations.hpp"

namespace drumbench::detail::pruned_tree {

template <int Dim>
void BoxesInCells<Dim>::update(Boxes<Dim> boxes) {
  for (std::size_t id = boxes.size(); id < slots_.size(); ++id) leave(static_cast<BoxId>(id));
  reserve_with_headroom(slots_, boxes.size());
  reserve_with_headroom(oversized_, boxes.size());
  reserve_with_headroom(leaves_, boxes.size());
  slots_.resize(boxes.size());
  const bool root_holds_all = move_boxes(boxes);
  if (root_holds_all) gather(boxes);
  if (!root_holds_all || watch_.wants_new_layout(occupancy_)) rebuild(boxes);
  tree_.keep_headroom(boxes.size());
}

template <int Dim>
void BoxesInCells<Dim>::rebuild(Boxes<Dim> boxes) {
  survey_.take(boxes);
  const SizeClasses chosen = choose_levels(survey_, Levels::kOne);
  if (!chosen.all().empty()) scale_ = CellScale<Dim>(chosen.all().front().size);
  place_root(boxes);
  slots_.assign(boxes.size(), {});
  move_boxes(boxes);
  gather(boxes);
  watch_.reset(occupancy_);
}

// The root is centred on the boxes with room to spare, so a spreading cloud outgrows it ever more seldom.
template <int Dim>
void BoxesInCells<Dim>::place_root(Boxes<Dim> boxes) {
  Cell<Dim> first;
  Cell<Dim> last;
  first.fill(std::numeric_limits<std::int64_t>::max());
  last.fill(std::numeric_limits<std::int64_t>::min());
  for (const Box<Dim>& box : boxes) {
    if (box.is_vacant()) continue;
    const Cell<Dim> home = scale_.cell(box.min);
    if (!scale_.fits(box, home)) continue;
    for (int axis = 0; axis < Dim; ++axis) {
      first[axis] = std::min(first[axis], home[axis]);
      last[axis] = std::max(last[axis], home[axis]);
    }
  }
  if (first[0] > last[0]) first = last = {};
  std::int64_t width = 0;
  for (int axis = 0; axis < Dim; ++axis) width = std::max(width, last[axis] - first[axis]);
  tree_.reset(static_cast<int>(std::bit_width(static_cast<std::uint64_t>(width + width / 4 + 4))));
  for (int axis = 0; axis < Dim; ++axis) {
    root_corner_[axis] = (first[axis] + last[axis]) / 2 - (std::int64_t{1} << (tree_.depth() - 1));
  }
}

/// Gives up, and returns false, at a box outside the root.
template <int Dim>
bool BoxesInCells<Dim>::move_boxes(Boxes<Dim> boxes) {
  oversized_.clear();
  DRUMBENCH_COUNT(kBoxTest, boxes.size());
  std::size_t vacant = 0;
  for (BoxId id = 0; id < boxes.size(); ++id) {
    const Box<Dim>& box = boxes[id];
    Cell<Dim> home;
    if (!scale_.plainly_fits(box, home)) {
      if (box.is_vacant()) {
        leave(id);
        ++vacant;
        continue;
      }
      home = scale_.cell(box.min);
      if (!scale_.fits(box, home)) {
        leave(id);
        oversized_.push_back(id);
        continue;
      }
    }
    const Cell<Dim> cell = from_root(home);
    const NodeId leaf = slots_[id].leaf;
    if (leaf != tree_.kEmpty && tree_.common_height(cell, tree_.leaf(leaf).cell) == 0) continue;
    if (!tree_.covers(cell)) return false;
    leave(id);
    enter(id, cell);
  }
  occupancy_ = {boxes.size() - vacant, oversized_.size(), 0};
  return true;
}

template <int Dim>
void BoxesInCells<Dim>::enter(BoxId id, const Cell<Dim>& cell) {
  const NodeId leaf = tree_.grow(cell);
  slots_[id] = {leaf, tree_.leaf(leaf).first_box};
  tree_.leaf(leaf).first_box = id;
}

template <int Dim>
void BoxesInCells<Dim>::leave(BoxId id) {
  const NodeId leaf = slots_[id].leaf;
  if (leaf == tree_.kEmpty) return;
  BoxId* link = &tree_.leaf(leaf).first_box;
  while (*link != id) link = &slots_[*link].next_in_leaf;
  *link = slots_[id].next_in_leaf;
  slots_[id] = {};
  if (tree_.leaf(leaf).first_box == kNone) tree_.prune(leaf);
}

template <int Dim>
void BoxesInCells<Dim>::gather(Boxes<Dim> boxes) {
  leaves_.clear();
  list_leaves(tree_.kRoot, tree_.depth());
  sorted_.resize(occupancy_.boxes);
  Place place = 0;
  for (const NodeId leaf_id : leaves_) {
    auto& leaf = tree_.leaf(leaf_id);
    leaf.begin = place;
    for (BoxId id = leaf.first_box; id != kNone; id = slots_[id].next_in_leaf) {
      occupancy_.crowding += place - leaf.begin;
      sorted_.put(place++, id, boxes[id]);
    }
    leaf.end = place;
  }
  for (const BoxId id : oversized_) sorted_.put(place++, id, boxes[id]);
}

template <int Dim>
void BoxesInCells<Dim>::list_leaves(NodeId branch, int height) {
  for (const NodeId child : tree_.branch(branch).children) {
    if (child == tree_.kEmpty) continue;
    DRUMBENCH_COUNT(kNodeVisit, 1);
    if (height == 1) {
      leaves_.push_back(child);
    } else {
      list_leaves(child, height - 1);
    }
  }
}

template <int Dim>
void BoxesInCells<Dim>::validate(Boxes<Dim> boxes) const {
  sorted_.validate(boxes);
  require_invariant(validate_branch(tree_.kRoot, tree_.depth()) == tree_.nodes(), "no node is lost");
  for (const NodeId id : leaves_) {
    const auto& leaf = tree_.leaf(id);
    require_invariant(leaf.begin < leaf.end, "empty leaves are pruned");
    require_invariant(tree_.descend(tree_.kRoot, tree_.depth(), leaf.cell) == id, "a cell leads to its leaf");
    for (Place place = leaf.begin; place < leaf.end; ++place) {
      const Box<Dim>& box = sorted_.boxes[place];
      const Cell<Dim> home = scale_.cell(box.min);
      require_invariant(scale_.fits(box, home) && from_root(home) == leaf.cell, "a box fits its leaf");
      require_invariant(slots_[sorted_.ids[place]].leaf == id, "a box knows its leaf");
    }
  }
}

/// Returns the number of nodes from this one down.
template <int Dim>
std::size_t BoxesInCells<Dim>::validate_branch(NodeId branch, int height) const {
  std::size_t nodes = 1;
  for (const NodeId child : tree_.branch(branch).children) {
    if (child == tree_.kEmpty) continue;
    const NodeId parent = height == 1 ? tree_.leaf(child).parent : tree_.branch(child).parent;
    require_invariant(parent == branch, "a child knows its parent");
    nodes += height == 1 ? 1 : validate_branch(child, height - 1);
  }
  require_invariant(nodes > 1 || branch == tree_.kRoot, "empty branches are pruned");
  return nodes;
}

template <int Dim>
std::size_t BoxesInCells<Dim>::bytes() const {
  return survey_.bytes() + tree_.bytes() + sorted_.bytes() + bytes_of("boxes' homes", slots_) +
         bytes_of("work lists", oversized_, leaves_);
}

template class BoxesInCells<1>;
template class BoxesInCells<2>;
template class BoxesInCells<3>;

}  // namespace drumbench::detail::pruned_tree
