#pragma once

#include <utility>

#include "kernels/common/operations.hpp"
#include "kernels/quadtree/forest.hpp"

namespace drumbench::detail::DRUMBENCH_VARIANT::quadtree {

template <int Dim, class Layout>
bool Forest<Dim, Layout>::rehouse(Boxes<Dim> boxes, std::span<const BoxId> strays) {
  make_room(boxes.size());
  const auto is_occupied = [&](BoxId id) { return id < boxes.size() && !boxes[id].is_vacant(); };
  // Evictions come first, so that splitting a leaf never meets a body that has gone.
  for (const BoxId id : strays) {
    if (kind(id) != Kind::kParticle || !is_occupied(id) || !is_particle(boxes[id])) evict(id);
  }
  for (std::size_t i = 0; i < strays.size(); ++i) {
    prefetch(strays.subspan(i));
    if (i + 3 < strays.size() && strays[i + 3] < boxes.size()) __builtin_prefetch(&boxes[strays[i + 3]]);
    const BoxId id = strays[i];
    if (is_occupied(id) && !place(id, boxes)) {
      has_outgrown_root_ = true;
      return false;
    }
    if (kind(id) == Kind::kParticle) fit_region(id, boxes[id]);
  }
  refresh_cells();
  return large_bodies_ <= 3 * particles_;
}

/// Strays lie all over the tree, and each needs its item before it can find its branch. So both are asked for
/// a few strays ahead.
template <int Dim, class Layout>
[[gnu::always_inline]] inline void Forest<Dim, Layout>::prefetch(std::span<const BoxId> strays) const {
  if (strays.size() <= 6) return;
  __builtin_prefetch(&bodies_[strays[6]]);
  __builtin_prefetch(&homes_[strays[6]]);
  const auto item_of = [&](std::size_t ahead) {
    const Body body = bodies_[strays[ahead]];
    return body.kind == Kind::kParticle ? &main_[body.item] : nullptr;
  };
  if (const Item<Dim>* item = item_of(4)) {
    __builtin_prefetch(&item->region);
    __builtin_prefetch(&item->next_piece);
  }
  if (const Item<Dim>* item = item_of(2)) prefetch_branch(main_[item->leaf.branch]);
  if (const Item<Dim>* item = item_of(1)) prefetch_branch(main_[main_[item->leaf.branch].parent.branch]);
}

template <int Dim, class Layout>
void Forest<Dim, Layout>::rebuild(Boxes<Dim> boxes) {
  make_room(boxes.size());
  std::fill(homes_.begin(), homes_.end(), Home<Dim>{});
  std::fill(bodies_.begin(), bodies_.end(), Body{});
  particles_ = large_bodies_ = pieces_ = 0;
  latest_ = ItemId::kNone;
  typical_size_ = typical_size(boxes, sizes_);
  rebuild_roots(boxes);
  for (BoxId id = 0; id < boxes.size(); ++id) {
    if (!boxes[id].is_vacant()) place(id, boxes);
  }
  for (BoxId id = 0; id < boxes.size(); ++id) {
    if (kind(id) == Kind::kParticle) fit_region(id, boxes[id]);
  }
  main_.resettled().clear();
  giants_.resettled().clear();
  main_.add_headroom();
}

/// The paper is given its domain. Here the root is a cube around the boxes: a snug one at first, and one with
/// room to spare once a box has left it, so that a spreading system is rebuilt only each time it doubles.
template <int Dim, class Layout>
void Forest<Dim, Layout>::rebuild_roots(Boxes<Dim> boxes) {
  Box<Dim> main = empty_bounds<Dim>();
  Box<Dim> giants = empty_bounds<Dim>();
  for (const Box<Dim>& box : boxes) {
    if (box.is_vacant()) continue;
    if (is_particle(box)) {
      main = united(main, box);
      continue;
    }
    const Box<Dim> region = large_region(box);
    giants = united(giants, {centre_of(region), centre_of(region)});
    if (pieces_of(region).count() <= Pieces<Dim>::kMost) main = united(main, region);
  }
  const auto cube_around = [&](const Box<Dim>& bounds) {
    if (bounds.min[0] > bounds.max[0]) return bounds;
    const double half_edge = size_of(bounds) * (has_outgrown_root_ ? 1.0 : 0.51);
    return united(bounds, widened<Dim>({centre_of(bounds), centre_of(bounds)}, half_edge));
  };
  main_.reset(cube_around(main));
  giants_.reset(cube_around(united(giants, main)));
}

template <int Dim, class Layout>
void Forest<Dim, Layout>::make_room(std::size_t slots) {
  if (slots <= homes_.size()) return;
  homes_.resize(slots);
  bodies_.resize(slots);
}

template <int Dim, class Layout>
void Forest<Dim, Layout>::evict(BoxId id) {
  const Body body = std::exchange(bodies_[id], Body{});
  homes_[id] = {};
  if (body.kind == Kind::kVacant) return;
  --(body.kind == Kind::kParticle ? particles_ : large_bodies_);
  if (body.kind == Kind::kGiant) return giants_.remove(body.item);
  for (ItemId item = body.item; item != ItemId::kNone; item = main_[item].next_piece) {
    main_.remove(item);
    pieces_ -= body.kind == Kind::kSplit;
  }
  latest_ = ItemId::kNone;
}

/// False if the body lies outside the root cell.
template <int Dim, class Layout>
bool Forest<Dim, Layout>::place(BoxId id, Boxes<Dim> boxes) {
  if (!is_particle(boxes[id])) return place_large(id, boxes);
  const Point<Dim> centre = centre_of(boxes[id]);
  if (!contains_point(main_.root_cell(), centre)) return false;
  Body& body = bodies_[id];
  if (body.kind == Kind::kParticle) {
    main_.move(body.item, centre, boxes);
  } else {
    body = {add_item(id, centre, ItemId::kNone, true, boxes), Kind::kParticle};
    ++particles_;
  }
  return true;
}

template <int Dim, class Layout>
ItemId Forest<Dim, Layout>::add_item(BoxId id, const Point<Dim>& centre, ItemId next_piece, bool is_whole_box,
                                     Boxes<Dim> boxes) {
  const NodeId near = latest_ == ItemId::kNone ? NodeId::kRoot : main_[latest_].leaf.branch;
  return latest_ = main_.add(id, centre, next_piece, is_whole_box, near, boxes);
}

template <int Dim, class Layout>
bool Forest<Dim, Layout>::place_large(BoxId id, Boxes<Dim> boxes) {
  const Box<Dim> region = large_region(boxes[id]);
  const Pieces<Dim> pieces = pieces_of(region);
  const std::size_t spare_pieces = Pieces<Dim>::kMost + 2 * bodies_.size() - pieces_;
  Body& body = bodies_[id];
  homes_[id] = {all_of_space<Dim>(), region};
  ++large_bodies_;
  if (pieces.count() > std::min(Pieces<Dim>::kMost, spare_pieces)) {
    // Giants are always looked for from their root, so a centre outside it does no harm.
    const Point<Dim> centre = clamped(centre_of(region), giants_.root_cell());
    body = {giants_.add(id, centre, ItemId::kNone, false, NodeId::kRoot, boxes), Kind::kGiant};
    giants_.set_region(body.item, region);
    return true;
  }
  if (!encloses(main_.root_cell(), region)) return false;
  for (std::size_t index = 0; index < pieces.count(); ++index) {
    body = {add_item(id, centre_of(pieces[index]), body.item, false, boxes), Kind::kSplit};
    main_.set_region(body.item, pieces[index]);
  }
  pieces_ += pieces.count();
  return true;
}

/// A particle's region is the space that its box sweeps while its centre roams in its cell.
template <int Dim, class Layout>
DRUMBENCH_HELPER void Forest<Dim, Layout>::fit_region(BoxId id, const Box<Dim>& box) {
  DRUMBENCH_COUNT(kBoxTest, 1);
  Home<Dim>& home = homes_[id];
  home.cell = main_.free_range(bodies_[id].item);
  const Point<Dim> centre = centre_of(box);
  const double size = size_of(box);
  const double roam = kRoam * std::max(size, typical_size_);
  Box<Dim> swept;
  for (int axis = 0; axis < Dim; ++axis) {
    swept.min[axis] = box.min[axis] - std::min(roam, centre[axis] - home.cell.min[axis]);
    swept.max[axis] = box.max[axis] + std::min(roam, home.cell.max[axis] - centre[axis]);
  }
  home.region = widened(swept, kSwell * size);
  main_.set_region(bodies_[id].item, home.region);
}

/// A particle whose leaf was split or moved up keeps its region, and with it its candidates.
template <int Dim, class Layout>
void Forest<Dim, Layout>::refresh_cells() {
  for (const ItemId item : main_.resettled()) {
    const BoxId id = main_[item].body;
    if (kind(id) == Kind::kParticle) homes_[id].cell = main_.free_range(bodies_[id].item);
  }
  main_.resettled().clear();
  giants_.resettled().clear();
}

}  // namespace drumbench::detail::DRUMBENCH_VARIANT::quadtree
