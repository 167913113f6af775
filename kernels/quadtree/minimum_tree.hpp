#pragma once

#include <span>
#include <vector>

#include "kernels/common/typical_size.hpp"
#include "kernels/common/vectors.hpp"
#include "kernels/quadtree/branch.hpp"

namespace drumbench::detail::DRUMBENCH_VARIANT::quadtree {

template <int Dim>
struct Item {
  /// The space in which others must find the item. Between steps it contains the centre.
  Box<Dim> region;
  /// As last seen, if the item is a whole box.
  Point<Dim> centre;
  Place leaf;
  BoxId body;
  ItemId next_in_leaf;
  ItemId next_piece;
  bool is_whole_box;
};

/// The paper's minimum tree. Invariants: an item's centre lies in its leaf's cell; every branch but the root
/// has at least two items below it, so cells are as large as they can be; and a child's reach
/// contains every region below it.
///
/// The paper splits a leaf until it holds one centre, which never ends for equal centres. Here those share a
/// leaf.
template <int Dim, class Layout>
class MinimumTree {
 public:
  MinimumTree() { reset(empty_bounds<Dim>()); }

  /// Empties the tree and gives it a new root cell.
  void reset(const Box<Dim>& cell) {
    branches_.reset();
    initialise(NodeId::kRoot, cell, {}, 1);
    items_.clear();
    free_items_.clear();
    widest_region_ = 0.0;
  }

  /// Adds an item, with an empty region, looking for its leaf from `near`. The root must contain the centre.
  ItemId add(BoxId body, const Point<Dim>& centre, ItemId next_piece, bool is_whole_box, NodeId near,
             Boxes<Dim> boxes) {
    ItemId id{static_cast<std::uint32_t>(items_.size())};
    if (free_items_.empty()) {
      items_.emplace_back();
    } else {
      id = free_items_.back();
      free_items_.pop_back();
    }
    at(id) = {empty_bounds<Dim>(), centre, {}, body, ItemId::kNone, next_piece, is_whole_box};
    insert(id, near, boxes);
    return id;
  }

  void remove(ItemId id) {
    take_out(id);
    free_items_.push_back(id);
  }

  /// Takes an item to its new centre, and empties its region.
  void move(ItemId id, const Point<Dim>& centre, Boxes<Dim> boxes) {
    const NodeId near = take_out(id);
    at(id).centre = centre;
    at(id).region = empty_bounds<Dim>();
    insert(id, near, boxes);
  }

  void set_region(ItemId id, const Box<Dim>& region) {
    Item<Dim>& item = at(id);
    item.region = region;
    widest_region_ = std::max(widest_region_, size_of(region));
    refit(item.leaf, is_alone(id) ? region : united(reach_at(item.leaf), region));
  }

  /// Where the item's centre can go without a change to the tree. An item that shares its leaf has only a
  /// point, so that the two are parted as soon as they can be.
  Box<Dim> free_range(ItemId id) const {
    const Item<Dim>& item = (*this)[id];
    return is_alone(id) ? cell_at(item.leaf) : Box<Dim>{item.centre, item.centre};
  }

  /// The items whose free_range() another item has changed, perhaps repeated. The caller clears the list.
  std::vector<ItemId>& resettled() { return resettled_; }

  void add_headroom() {
    branches_.add_headroom();
    resettled_.reserve(items_.size() + 256);
  }

  const Item<Dim>& operator[](ItemId id) const { return items_[static_cast<std::size_t>(id)]; }
  const Branch<Dim>& operator[](NodeId id) const { return branches_[id]; }
  Box<Dim> cell_at(Place place) const { return child_cell(branches_[place.branch].cell, place.corner); }
  const Box<Dim>& root_cell() const { return branches_[NodeId::kRoot].cell; }
  /// No region has had a longer edge since reset().
  double widest_region() const { return widest_region_; }
  std::size_t size() const { return items_.size() - free_items_.size(); }
  std::size_t nodes_held() const { return branches_.nodes_held(); }
  std::size_t bytes() const {
    return branches_.bytes() + bytes_of("boxes in the tree", items_, free_items_) +
           bytes_of("work lists", resettled_);
  }

 private:
  Item<Dim>& at(ItemId id) { return items_[static_cast<std::size_t>(id)]; }
  Link& link_at(Place place) { return branches_[place.branch].children[place.corner]; }
  Box<Dim>& reach_at(Place place) { return branches_[place.branch].reach[place.corner]; }

  bool is_alone(ItemId id) const {
    const Item<Dim>& item = (*this)[id];
    return item.next_in_leaf == ItemId::kNone &&
           branches_[item.leaf.branch].children[item.leaf.corner].item() == id;
  }

  void initialise(NodeId id, const Box<Dim>& cell, Place parent, std::uint32_t level) {
    Branch<Dim>& branch = branches_[id];
    branch.reach.fill(empty_bounds<Dim>());
    branch.cell = cell;
    branch.children.fill(Link());
    branch.parent = parent;
    branch.level = level;
  }

  // The paper's update (its figure 7); see tree_update.hpp.
  DRUMBENCH_HELPER NodeId take_out(ItemId id);
  DRUMBENCH_HELPER NodeId collapse(NodeId id);
  DRUMBENCH_HELPER void insert(ItemId id, NodeId near, Boxes<Dim> boxes);
  DRUMBENCH_HELPER NodeId climb(NodeId id, const Point<Dim>& centre) const;
  DRUMBENCH_HELPER Place descend(NodeId id, const Point<Dim>& centre) const;
  DRUMBENCH_HELPER NodeId split_leaf(Place leaf);
  DRUMBENCH_HELPER void attach(ItemId id, Place leaf);
  DRUMBENCH_HELPER void refit(Place place, Box<Dim> reach);

  Layout branches_;
  std::vector<Item<Dim>> items_;
  std::vector<ItemId> free_items_;
  std::vector<ItemId> resettled_;
  double widest_region_ = 0.0;
};

}  // namespace drumbench::detail::DRUMBENCH_VARIANT::quadtree
