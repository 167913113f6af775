#pragma once

#include "kernels/common/operations.hpp"
#include "kernels/quadtree/minimum_tree.hpp"

// How an item changes leaf: it is taken out and emptied branches collapse; then it climbs, descends, and
// splits the leaf that it meets.

namespace drumbench::detail::DRUMBENCH_VARIANT::quadtree {

/// Returns the nearest branch that is left.
template <int Dim, class Layout>
DRUMBENCH_HELPER NodeId MinimumTree<Dim, Layout>::take_out(ItemId id) {
  DRUMBENCH_COUNT(kNodeVisit, 1);
  const Item<Dim>& item = at(id);
  Link& link = link_at(item.leaf);
  if (link.item() == id) {
    link = Link(item.next_in_leaf);
  } else {
    ItemId before = link.item();
    while (at(before).next_in_leaf != id) before = at(before).next_in_leaf;
    at(before).next_in_leaf = item.next_in_leaf;
  }
  if (link.is_empty()) {
    refit(item.leaf, empty_bounds<Dim>());
  } else if (is_alone(link.item())) {
    resettled_.push_back(link.item());
  } else {
    return item.leaf.branch;
  }
  return collapse(item.leaf.branch);
}

/// Moves a leaf without siblings up, as far as it will go. Returns the nearest branch that is left.
template <int Dim, class Layout>
DRUMBENCH_HELPER NodeId MinimumTree<Dim, Layout>::collapse(NodeId id) {
  while (id != NodeId::kRoot) {
    const Branch<Dim>& branch = branches_[id];
    DRUMBENCH_COUNT(kNodeVisit, kCorners<Dim>);
    int occupied = 0;
    Link only;
    for (const Link child : branch.children) {
      occupied += !child.is_empty();
      only = child.is_empty() ? only : child;
    }
    if (occupied > 1 || only.is_branch()) break;
    link_at(branch.parent) = only;
    for (ItemId item = only.item(); item != ItemId::kNone; item = at(item).next_in_leaf) {
      at(item).leaf = branch.parent;
    }
    if (!only.is_empty()) resettled_.push_back(only.item());
    branches_.release(id);
    id = branch.parent.branch;
  }
  return id;
}

template <int Dim, class Layout>
DRUMBENCH_HELPER NodeId MinimumTree<Dim, Layout>::climb(NodeId id, const Point<Dim>& centre) const {
  while (id != NodeId::kRoot && !contains_point(branches_[id].cell, centre)) {
    DRUMBENCH_COUNT(kNodeVisit, 1);
    id = branches_[id].parent.branch;
  }
  return id;
}

template <int Dim, class Layout>
DRUMBENCH_HELPER Place MinimumTree<Dim, Layout>::descend(NodeId id, const Point<Dim>& centre) const {
  for (;;) {
    const Branch<Dim>& branch = branches_[id];
    DRUMBENCH_COUNT(kNodeVisit, 1);
    const std::uint32_t corner = corner_of(branch.cell, centre);
    if (!branch.children[corner].is_branch()) return {id, corner};
    id = branch.children[corner].branch();
  }
}

template <int Dim, class Layout>
DRUMBENCH_HELPER void MinimumTree<Dim, Layout>::insert(ItemId id, NodeId near, Boxes<Dim> boxes) {
  const Point<Dim> centre = at(id).centre;
  Place leaf = descend(climb(near, centre), centre);
  if (link_at(leaf).is_empty()) return attach(id, leaf);

  const ItemId resident = link_at(leaf).item();
  if (at(resident).is_whole_box && is_alone(resident)) {
    // If it has left this cell too, its own turn is still to come.
    at(resident).centre = clamped(centre_of(boxes[at(resident).body]), cell_at(leaf));
  }
  resettled_.push_back(resident);
  while (!link_at(leaf).is_empty() && at(link_at(leaf).item()).centre != centre &&
         branches_.can_split(leaf, size())) {
    leaf = descend(split_leaf(leaf), centre);
  }
  attach(id, leaf);
}

/// Turns a leaf into a branch and hands its items down.
template <int Dim, class Layout>
DRUMBENCH_HELPER NodeId MinimumTree<Dim, Layout>::split_leaf(Place leaf) {
  DRUMBENCH_COUNT(kNodeVisit, 1);
  const Box<Dim> cell = cell_at(leaf);
  const NodeId branch = branches_.allocate(leaf);
  initialise(branch, cell, leaf, branches_[leaf.branch].level + 1);
  ItemId id = link_at(leaf).item();
  link_at(leaf) = Link(branch);
  while (id != ItemId::kNone) {
    const ItemId next = at(id).next_in_leaf;
    const Place below{branch, corner_of(cell, at(id).centre)};
    attach(id, below);
    reach_at(below) = united(reach_at(below), at(id).region);
    id = next;
  }
  return branch;
}

template <int Dim, class Layout>
DRUMBENCH_HELPER void MinimumTree<Dim, Layout>::attach(ItemId id, Place leaf) {
  DRUMBENCH_COUNT(kNodeVisit, 1);
  at(id).leaf = leaf;
  at(id).next_in_leaf = link_at(leaf).item();
  link_at(leaf) = Link(id);
}

/// Sets a child's reach, and its ancestors' as far up as that changes them.
template <int Dim, class Layout>
DRUMBENCH_HELPER void MinimumTree<Dim, Layout>::refit(Place place, Box<Dim> reach) {
  for (;;) {
    Branch<Dim>& branch = branches_[place.branch];
    DRUMBENCH_COUNT(kNodeVisit, 1);
    Box<Dim>& stored = branch.reach[place.corner];
    if (encloses(stored, reach) & encloses(reach, stored)) return;
    stored = reach;
    if (place.branch == NodeId::kRoot) return;
    for (const Box<Dim>& sibling : branch.reach) reach = united(reach, sibling);
    place = branch.parent;
  }
}

}  // namespace drumbench::detail::DRUMBENCH_VARIANT::quadtree
