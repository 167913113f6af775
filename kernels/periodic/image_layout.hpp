// Turns boxes in a periodic cell into boxes in open space, for any kernel.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "kernels/periodic/lattice.hpp"

namespace drumbench::detail {

/// Holds every image that touches the *home cell*, which is one cell laid over the boxes. Two boxes that
/// touch share a point, and that point has an image in the home cell, so two of these images overlap.
///
/// A box that lies inside the home cell is its own only image, and is copied as it is. Any other gets images
/// that are slightly too large, so that rounding loses no pair. One of them takes the box's own slot, and the
/// rest take slots past the caller's. Images are made a little before they are needed, so the layout seldom
/// changes. In between, every slot moves smoothly, even when its box wraps round.
template <int Dim>
class ImageLayout {
 public:
  static constexpr BoxId kNobody = ~BoxId{0};

  explicit ImageLayout(double margin) : half_margin_(margin / 2) {}

  /// Throws InvalidBox or InvalidCell before it changes anything.
  void place(Boxes<Dim> boxes, const PeriodicCell<Dim>& cell);

  /// What the kernel is to search.
  Boxes<Dim> slots() const { return slots_; }
  /// Rises whenever owner() or is_padded() may have changed.
  std::size_t generation() const { return generation_; }

  /// The box that a slot shows, or kNobody.
  BoxId owner(BoxId slot) const {
    return slot < own_slots_ ? slot : is_padded(slot) ? images_[image_in_[slot]].owner : kNobody;
  }
  bool is_padded(BoxId slot) const { return slot < image_in_.size() && image_in_[slot] != kNobody; }
  /// The most by which a padded slot's faces may be out, on each axis.
  Shift<Dim> uncertainty() const;

  /// What to add to the owner of slot `b`, to have it beside the owner of `a` as the two slots are.
  Shift<Dim> shift_between(BoxId a, BoxId b) const;
  /// A caller's box with its margin, as pairs are decided on it.
  Box<Dim> outline_of(const Box<Dim>& box) const { return outline_of(box, home_.lattice); }

  std::size_t bytes() const;

 private:
  /// Whole fractions: from how many edges to how many a box is shifted, to give its images.
  using Range = Box<Dim>;

  struct Home {
    PeriodicCell<Dim> cell;
    Lattice<Dim> lattice;
    std::array<double, Dim> middle{};
    /// The fractions of its lowest corner.
    Fractions<Dim> corner{};

    void centre_on(const std::array<double, Dim>& point);
    /// The images of this span that come within `skin` of the cell.
    Range range_of(const Box<Dim>& span, const Fractions<Dim>& skin = {}) const;
  };

  /// A box that has images.
  struct Original {
    /// While the box stays in here, and the cell stays as it is, its images and their shifts hold.
    Box<Dim> cage;
    BoxId box;
    std::uint32_t first_image;
    std::uint32_t end_image;
  };

  struct Image {
    Shift<Dim> shift;
    BoxId owner;
    BoxId slot;
  };

  /// An original that has left its cage, with the whole edges by which it wrapped round.
  struct Escape {
    std::uint32_t original;
    Fractions<Dim> wrap;
  };

  Box<Dim> outline_of(const Box<Dim>& box, const Lattice<Dim>& lattice) const;
  Box<Dim> checked_outline(Boxes<Dim> boxes, BoxId id, const Home& home) const;
  Box<Dim> core_of(const Home& home, double skin) const;
  Fractions<Dim> edges_to_slot(const Box<Dim>& outline, BoxId slot, const Lattice<Dim>& lattice) const;
  Range range_held_by(const Original& original) const;

  // These two only read, and return whether the layout still serves.
  bool check_plain_boxes(Boxes<Dim> boxes, const Home& home);
  bool check_originals(Boxes<Dim> boxes, const Home& home);

  void lay_out(Boxes<Dim> boxes);
  void centre_home(Boxes<Dim> boxes);
  void add_original(BoxId id, const Range& range);
  void keep_slots(const Box<Dim>& outline, const Range& range, std::span<const Image> before);
  void give_out_slots();

  void settle(const Box<Dim>& box, Original& original);
  void copy_boxes(Boxes<Dim> boxes);

  double half_margin_;
  Home home_;
  std::vector<Box<Dim>> slots_;
  /// The slots that belong to the caller's boxes of the same index, and how many of them the last step used.
  std::size_t own_slots_ = 0;
  std::size_t boxes_ = 0;
  std::size_t generation_ = 0;
  Shift<Dim> padding_{};

  /// By box.
  std::vector<Original> originals_;
  /// By original, and then by `edges_`, of which the last varies fastest.
  std::vector<Image> images_;
  /// How many of each edge an image is shifted by.
  std::vector<Fractions<Dim>> edges_;
  /// By slot.
  std::vector<std::uint32_t> image_in_;

  std::vector<BoxId> outside_;
  std::vector<BoxId> vacant_;
  std::vector<Escape> escapes_;
  std::vector<Image> images_before_;
  std::vector<double> sizes_;
};

}  // namespace drumbench::detail
