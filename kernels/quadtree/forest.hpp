#pragma once

#include <span>
#include <vector>

#include "kernels/quadtree/large_bodies.hpp"
#include "kernels/quadtree/layouts.hpp"
#include "kernels/quadtree/neighbour_walk.hpp"
#include "kernels/quadtree/tree_update.hpp"

namespace drumbench::detail::DRUMBENCH_VARIANT::quadtree {

/// Nothing need be done for a body while its centre is in `cell` and its box in `region`.
template <int Dim>
struct alignas(32) Home {
  Box<Dim> cell = empty_bounds<Dim>();
  Box<Dim> region = empty_bounds<Dim>();
};

static_assert(sizeof(Home<2>) == 64, "the check of every box in every step reads one cache line's worth");

enum class Kind : std::uint8_t {
  kVacant,
  /// One item in the main tree.
  kParticle,
  /// Several pieces in the main tree.
  kSplit,
  /// Too large to split: one item in a tree of their own, where their reach slows nobody's walk.
  kGiant,
};

/// Gives every body its place in a tree, and its home.
template <int Dim, class Layout>
class Forest {
 public:
  using MainTree = MinimumTree<Dim, Layout>;

  /// Starts afresh, with the root cells and the size of a particle fitted to these boxes.
  void rebuild(Boxes<Dim> boxes);

  /// Finds new homes for the `strays`, which include the slots that have been vacated. Returns false if the
  /// trees no longer suit the boxes; then rebuild() must follow.
  bool rehouse(Boxes<Dim> boxes, std::span<const BoxId> strays);

  /// Lists in `walk` the bodies whose regions overlap this body's, itself included.
  void find_neighbours(BoxId id, NeighbourWalk<Dim>& walk) const {
    const Body& body = bodies_[id];
    const Box<Dim>& window = homes_[id].region;
    walk.found().clear();
    if (body.kind == Kind::kGiant) {
      walk.from_root(main_, window);
    } else {
      walk.from_leaf(main_, main_[body.item].leaf, window);
    }
    if (giants_.size() != 0) walk.from_root(giants_, window);
    if (pieces_ != 0) walk.drop_repeats();
  }

  /// Asks for what the strays after the first will read.
  void prefetch(std::span<const BoxId> strays) const;

  /// One per slot that has ever been seen.
  std::span<const Home<Dim>> homes() const { return homes_; }
  Kind kind(BoxId id) const { return id < bodies_.size() ? bodies_[id].kind : Kind::kVacant; }
  Box<Dim> leaf_cell(BoxId particle) const { return main_.cell_at(main_[bodies_[particle].item].leaf); }
  const MainTree& main_tree() const { return main_; }
  const MinimumTree<Dim, PooledLayout<Dim>>& giants_tree() const { return giants_; }

  std::size_t bytes() const {
    return main_.bytes() + giants_.bytes() + bytes_of("boxes' homes", homes_, bodies_) +
           bytes_of("work lists", sizes_);
  }

 private:
  /// In units of the median box size: the largest whole particle, and a piece of anything larger.
  static constexpr double kLargestParticle = 3.0;
  static constexpr double kPieceSize = 2.0;
  /// In units of a box's size: how far its region lets it roam inside its cell, and how much it may swell, as
  /// a turning polygon's box does. The paper's candidates hold for a whole cell; but a lone particle's cell
  /// can be a quarter of the drum.
  static constexpr double kRoam = 0.25;
  static constexpr double kSwell = 0.02;

  struct Body {
    ItemId item = ItemId::kNone;
    Kind kind = Kind::kVacant;
  };

  bool is_particle(const Box<Dim>& box) const { return size_of(box) <= kLargestParticle * typical_size_; }
  Box<Dim> large_region(const Box<Dim>& box) const { return widened(box, 0.5 * typical_size_); }
  Pieces<Dim> pieces_of(const Box<Dim>& region) const { return {region, kPieceSize * typical_size_}; }
  void make_room(std::size_t slots);
  void rebuild_roots(Boxes<Dim> boxes);
  void evict(BoxId id);
  bool place(BoxId id, Boxes<Dim> boxes);
  ItemId add_item(BoxId id, const Point<Dim>& centre, ItemId next_piece, bool is_whole_box, Boxes<Dim> boxes);
  bool place_large(BoxId id, Boxes<Dim> boxes);
  DRUMBENCH_HELPER void fit_region(BoxId id, const Box<Dim>& box);
  void refresh_cells();

  MainTree main_;
  MinimumTree<Dim, PooledLayout<Dim>> giants_;
  std::vector<Home<Dim>> homes_;
  std::vector<Body> bodies_;
  std::vector<double> sizes_;
  double typical_size_ = 0.0;
  /// The last item added, which in a simulation tends to lie near the next.
  ItemId latest_ = ItemId::kNone;
  std::size_t particles_ = 0;
  std::size_t large_bodies_ = 0;
  std::size_t pieces_ = 0;
  bool has_outgrown_root_ = false;
};

}  // namespace drumbench::detail::DRUMBENCH_VARIANT::quadtree
