#include "kernels/periodic/image_layout.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "kernels/cells/two_axes.hpp"
#include "kernels/common/bounds.hpp"
#include "kernels/common/checks.hpp"
#include "kernels/common/typical_size.hpp"
#include "kernels/common/vectors.hpp"

namespace drumbench::detail {
namespace {

/// A box gets an image once it is within this many median box sizes of needing it.
constexpr double kImageSkin = 0.15;
/// In edges.
constexpr double kThinnestImageSkin = 1e-4;
constexpr double kThickestImageSkin = 0.1;
/// Boxes whose centres spread over more edges than this are not wrapped, and no home cell would hold them.
constexpr double kWidestWrappedSpread = 1.25;
/// 64 roundings.
constexpr double kImagePadding = 0x1p-47;

/// As contains(), but without branches and two axes at a time.
template <int Dim>
[[gnu::always_inline]] inline bool is_within(const Box<Dim>& bounds, const Box<Dim>& box) {
  const auto on_two = [&](int axis) {
    const TwoAxes min = two_axes(box.min, axis);
    const TwoAxes max = two_axes(box.max, axis);
    return TwoMasks(two_axes(bounds.min, axis) <= min) & TwoMasks(min <= max) &
           TwoMasks(max <= two_axes(bounds.max, axis));
  };
  TwoMasks all = on_two(0);
  if constexpr (Dim == 3) all &= on_two(1);
  return (all[0] & all[1]) != 0;
}

template <int Dim>
[[gnu::always_inline]] inline Box<Dim> shifted_and_grown(Box<Dim> box, const Shift<Dim>& shift,
                                                         const Shift<Dim>& growth) {
#pragma GCC unroll 3
  for (int axis = 0; axis < Dim; ++axis) {
    box.min[axis] = box.min[axis] + shift[axis] - growth[axis];
    box.max[axis] = box.max[axis] + shift[axis] + growth[axis];
  }
  return box;
}

template <int Dim>
std::array<double, Dim> middle_of(const Box<Dim>& box) {
  std::array<double, Dim> middle;
  for (int axis = 0; axis < Dim; ++axis) middle[axis] = box.min[axis] / 2 + box.max[axis] / 2;
  return middle;
}

template <int Dim>
bool is_unshifted(const Box<Dim>& range) {
  return contains(Box<Dim>{}, range);
}

template <int Dim>
bool is_same_box(const Box<Dim>& one, const Box<Dim>& other) {
  return one.min == other.min && one.max == other.max;
}

}  // namespace

template <int Dim>
void ImageLayout<Dim>::Home::centre_on(const std::array<double, Dim>& point) {
  middle = point;
  corner = lattice.fractions_of(point);
  for (double& fraction : corner) fraction -= 0.5;
}

template <int Dim>
Box<Dim> ImageLayout<Dim>::Home::range_of(const Box<Dim>& span, const Fractions<Dim>& skin) const {
  Range range{};
  for (int edge = 0; edge < Dim; ++edge) {
    if (!lattice.is_periodic(edge)) continue;
    const double reach = skin[edge] + lattice.rounding_of(corner[edge]);
    range.min[edge] = std::ceil(corner[edge] - span.max[edge] - reach);
    range.max[edge] = std::floor(corner[edge] + 1 - span.min[edge] + reach);
  }
  return range;
}

template <int Dim>
void ImageLayout<Dim>::place(Boxes<Dim> boxes, const PeriodicCell<Dim>& cell) {
  Home home = home_;
  if (!(cell == home.cell)) {
    home = {cell, Lattice<Dim>(cell)};
    home.centre_on(home_.middle);
  }
  const bool plain_ones_fit = check_plain_boxes(boxes, home);
  const bool originals_fit = check_originals(boxes, home);

  const bool same_axes = cell.periodic == home_.cell.periodic;
  home_ = home;
  if (!plain_ones_fit || !originals_fit || !same_axes || boxes.size() > own_slots_) lay_out(boxes);
  for (const auto& [index, wrap] : escapes_) {
    Original& original = originals_[index];
    for (std::size_t image = original.first_image; image < original.end_image; ++image) {
      for (int edge = 0; edge < Dim; ++edge) edges_[image][edge] += wrap[edge];
    }
    settle(boxes[original.box], original);
  }
  copy_boxes(boxes);
}

template <int Dim>
Box<Dim> ImageLayout<Dim>::outline_of(const Box<Dim>& box, const Lattice<Dim>& lattice) const {
  return lattice.trimmed(widened(box, half_margin_));
}

template <int Dim>
Box<Dim> ImageLayout<Dim>::checked_outline(Boxes<Dim> boxes, BoxId id, const Home& home) const {
  if (!is_finite_and_ordered(boxes[id])) require_valid(boxes[id], id);
  const Box<Dim> outline = outline_of(boxes[id], home.lattice);
  home.lattice.require_placeable(outline, id);
  return outline;
}

/// The boxes in here are valid, and further than `skin` from needing an image.
template <int Dim>
Box<Dim> ImageLayout<Dim>::core_of(const Home& home, double skin) const {
  return widened(home.lattice.box_within(home.middle, 0.5 - skin), -half_margin_);
}

template <int Dim>
Fractions<Dim> ImageLayout<Dim>::edges_to_slot(const Box<Dim>& outline, BoxId slot,
                                               const Lattice<Dim>& lattice) const {
  Fractions<Dim> edges = lattice.fractions_of(middle_of(slots_[slot]));
  const Fractions<Dim> from = lattice.fractions_of(middle_of(outline));
  for (int edge = 0; edge < Dim; ++edge) edges[edge] = std::floor(edges[edge] - from[edge] + 0.5);
  return edges;
}

template <int Dim>
Box<Dim> ImageLayout<Dim>::range_held_by(const Original& original) const {
  return {edges_[original.first_image], edges_[original.end_image - 1]};
}

template <int Dim>
bool ImageLayout<Dim>::check_plain_boxes(Boxes<Dim> boxes, const Home& home) {
  outside_.resize(boxes.size() + 1);
  const Box<Dim> core = core_of(home, 0.0);
  BoxId* const outside = outside_.data();
  std::size_t count = 0;
  for (std::size_t id = 0; id < boxes.size(); ++id) {
    outside[count] = static_cast<BoxId>(id);
    count += !is_within(core, boxes[id]);
  }

  vacant_.clear();
  bool fit = true;
  for (const BoxId id : std::span(outside, count)) {
    if (id < own_slots_ && is_padded(id)) continue;
    if (boxes[id].is_vacant()) {
      require_valid(boxes[id], id);
      vacant_.push_back(id);
    } else {
      fit &= is_unshifted(home.range_of(home.lattice.span_of(checked_outline(boxes, id, home))));
    }
  }
  return fit;
}

template <int Dim>
bool ImageLayout<Dim>::check_originals(Boxes<Dim> boxes, const Home& home) {
  escapes_.clear();
  const bool same_cell = home.cell == home_.cell;
  bool fit = true;
  for (std::uint32_t index = 0; index < originals_.size(); ++index) {
    const Original& original = originals_[index];
    const BoxId id = original.box;
    if (id >= boxes.size()) return false;
    if (same_cell && is_within(original.cage, boxes[id])) continue;
    Fractions<Dim>& wrap = escapes_.emplace_back(Escape{index, {}}).wrap;
    if (boxes[id].is_vacant()) {
      require_valid(boxes[id], id);
      vacant_.push_back(id);
      continue;
    }
    const Box<Dim> outline = checked_outline(boxes, id, home);
    if (!slots_[id].is_vacant()) {
      wrap = edges_to_slot(outline, id, home.lattice);
      for (int edge = 0; edge < Dim; ++edge) wrap[edge] -= edges_[image_in_[id]][edge];
    }
    fit &= contains(shifted_and_grown<Dim>(range_held_by(original), wrap, {}),
                    home.range_of(home.lattice.span_of(outline)));
  }
  return fit;
}

template <int Dim>
void ImageLayout<Dim>::lay_out(Boxes<Dim> boxes) {
  ++generation_;
  images_before_.swap(images_);
  if (boxes.size() > own_slots_) {
    // The images' slots are needed for boxes. A span that has grown once will grow again.
    slots_.resize(own_slots_);
    own_slots_ = own_slots_ == 0 ? boxes.size() : boxes.size() + boxes.size() / 8;
    reserve_with_headroom(slots_, own_slots_);
    slots_.resize(own_slots_, Box<Dim>::vacant());
    images_before_.clear();
  }
  centre_home(boxes);
  const double size = typical_size(boxes, sizes_) + 2 * half_margin_;
  Fractions<Dim> skin;
  for (int edge = 0; edge < Dim; ++edge) {
    skin[edge] = std::clamp(kImageSkin * std::min(size, 1e200) * home_.lattice.steepness(edge),
                            kThinnestImageSkin, kThickestImageSkin);
  }
  const Box<Dim> core = core_of(home_, *std::max_element(skin.begin(), skin.end()));

  originals_.clear();
  images_.clear();
  edges_.clear();
  escapes_.clear();
  auto before = images_before_.cbegin();
  for (BoxId id = 0; id < boxes.size(); ++id) {
    const auto first_before = before;
    while (before != images_before_.cend() && before->owner == id) ++before;
    if (is_within(core, boxes[id]) || boxes[id].is_vacant()) continue;
    const Box<Dim> outline = outline_of(boxes[id]);
    const Range range = home_.range_of(home_.lattice.span_of(outline), skin);
    if (is_unshifted(range)) continue;
    escapes_.push_back({static_cast<std::uint32_t>(originals_.size()), {}});
    add_original(id, range);
    keep_slots(outline, range, {first_before, before});
  }
  give_out_slots();
  padding_ = {};
  reserve_with_headroom(originals_, originals_.size());
  reserve_with_headroom(escapes_, originals_.size());
  reserve_with_headroom(edges_, images_.size());
  reserve_with_headroom(images_, images_.size());
  reserve_with_headroom(images_before_, images_.size());
}

/// Where the caller wraps the boxes, this finds the caller's own cell, in which most need no image.
template <int Dim>
void ImageLayout<Dim>::centre_home(Boxes<Dim> boxes) {
  const Lattice<Dim>& lattice = home_.lattice;
  Box<Dim> spread = empty_bounds<Dim>();
  for (const Box<Dim>& box : boxes) {
    const Fractions<Dim> place = lattice.fractions_of(middle_of(box));
    // Leaves out vacant slots, and walls whose middles are far away.
    if (std::all_of(place.begin(), place.end(), [](double each) { return std::abs(each) < 0x1p36; }))
      spread = united(spread, Box<Dim>{place, place});
  }
  Fractions<Dim> middle = lattice.fractions_of(home_.middle);
  for (int edge = 0; edge < Dim; ++edge) {
    const double width = spread.max[edge] - spread.min[edge];
    if (width >= 0 && (width <= kWidestWrappedSpread || generation_ == 1))
      middle[edge] = spread.min[edge] + width / 2;
    // After a great change of the cell, the old middle may be too far away.
    if (!(lattice.rounding_of(middle[edge]) < 1.0 / 256)) middle[edge] = 0;
  }
  home_.centre_on(lattice.shift(middle));
}

template <int Dim>
void ImageLayout<Dim>::add_original(BoxId id, const Range& range) {
  const auto first = static_cast<std::uint32_t>(images_.size());
  for_each_whole(range, [&](const Fractions<Dim>& edges) {
    images_.push_back({{}, id, kNobody});
    edges_.push_back(edges);
  });
  if (own_slots_ + images_.size() >= kNobody / 2) throw std::length_error("more than 2^31 periodic images");
  originals_.push_back({{}, id, first, static_cast<std::uint32_t>(images_.size())});
}

/// Gives the newest original's images the slots that they had, so that the kernel sees them stay.
template <int Dim>
void ImageLayout<Dim>::keep_slots(const Box<Dim>& outline, const Range& range,
                                  std::span<const Image> before) {
  const Original& original = originals_.back();
  const std::span<Image> images = std::span(images_).subspan(original.first_image);
  const auto keep = [&](BoxId slot) {
    const Fractions<Dim> edges = edges_to_slot(outline, slot, home_.lattice);
    if (!contains(range, Range{edges, edges})) return false;
    double index = 0;
    for (int edge = 0; edge < Dim; ++edge)
      index = index * (range.max[edge] - range.min[edge] + 1) + edges[edge] - range.min[edge];
    images[static_cast<std::size_t>(index)].slot = slot;
    return true;
  };
  for (const Image& image : before) {
    if (image.slot != original.box) keep(image.slot);
  }
  if (keep(original.box)) return;
  const auto free =
      std::find_if(images.begin(), images.end(), [](const Image& image) { return image.slot == kNobody; });
  (free != images.end() ? *free : images.front()).slot = original.box;
}

template <int Dim>
void ImageLayout<Dim>::give_out_slots() {
  const std::size_t most = std::max(slots_.size(), own_slots_ + images_.size() - originals_.size());
  reserve_with_headroom(image_in_, most);
  image_in_.assign(most, kNobody);
  for (std::uint32_t image = 0; image < images_.size(); ++image) {
    if (images_[image].slot != kNobody) image_in_[images_[image].slot] = image;
  }
  auto free = static_cast<BoxId>(own_slots_);
  for (std::uint32_t image = 0; image < images_.size(); ++image) {
    if (images_[image].slot != kNobody) continue;
    while (is_padded(free)) ++free;
    image_in_[images_[image].slot = free] = image;
  }
  while (image_in_.size() > own_slots_ && image_in_.back() == kNobody) image_in_.pop_back();
  reserve_with_headroom(slots_, image_in_.size());
  slots_.resize(image_in_.size());
  for (std::size_t slot = own_slots_; slot < slots_.size(); ++slot) slots_[slot] = Box<Dim>::vacant();
}

/// Works out an original's shifts and its cage, and makes the padding enough for it.
template <int Dim>
void ImageLayout<Dim>::settle(const Box<Dim>& box, Original& original) {
  const Lattice<Dim>& lattice = home_.lattice;
  original.cage = empty_bounds<Dim>();
  if (box.is_vacant()) return;
  for (std::size_t image = original.first_image; image < original.end_image; ++image)
    images_[image].shift = lattice.shift(edges_[image]);

  const Box<Dim> outline = outline_of(box);
  const Box<Dim> span = lattice.span_of(outline);
  const Range range = range_held_by(original);
  Fractions<Dim> furthest;
  double room = std::numeric_limits<double>::max();
  for (int edge = 0; edge < Dim; ++edge) {
    furthest[edge] = std::max(std::abs(range.min[edge]), std::abs(range.max[edge])) + 1;
    if (!lattice.is_periodic(edge)) continue;
    const double corner = home_.corner[edge];
    const double left =
        std::min(corner + 1 - range.min[edge] - span.max[edge], span.min[edge] - corner + range.max[edge]) -
        2 * lattice.rounding_of(corner);
    room = std::min(room, 0.9 * left / lattice.steepness(edge));
  }
  const Shift<Dim> travel = lattice.magnitude_of_shift(furthest);
  Box<Dim> cage = widened(box, std::numeric_limits<double>::infinity());
  for (int axis = 0; axis < Dim; ++axis) {
    if (!lattice.moves(axis)) continue;
    const double place = std::max(std::abs(outline.min[axis]), std::abs(outline.max[axis])) + std::abs(room);
    padding_[axis] = std::max(padding_[axis], kImagePadding * (place + travel[axis]));
    cage.min[axis] = box.min[axis] - room;
    cage.max[axis] = box.max[axis] + room;
  }
  // A trimmed box stays without a cage, which marks it for copy_boxes().
  if (is_same_box(outline, widened(box, half_margin_))) original.cage = cage;
}

template <int Dim>
void ImageLayout<Dim>::copy_boxes(Boxes<Dim> boxes) {
  Box<Dim>* const slots = slots_.data();
  Shift<Dim> growth;
  growth.fill(half_margin_);
  if (half_margin_ == 0) {
    std::copy(boxes.begin(), boxes.end(), slots);
  } else {
    for (std::size_t id = 0; id < boxes.size(); ++id)
      slots[id] = shifted_and_grown<Dim>(boxes[id], {}, growth);
  }
  for (std::size_t id = boxes.size(); id < boxes_; ++id) slots[id] = Box<Dim>::vacant();
  boxes_ = boxes.size();

  for (int axis = 0; axis < Dim; ++axis) growth[axis] += padding_[axis];
  for (const Image& image : images_)
    slots[image.slot] = shifted_and_grown<Dim>(boxes[image.owner], image.shift, growth);

  for (const Escape& escape : escapes_) {
    const Original& original = originals_[escape.original];
    if (original.cage.min[0] <= original.cage.max[0]) continue;
    const Box<Dim>& box = boxes[original.box];
    for (std::size_t image = original.first_image; image < original.end_image; ++image) {
      slots[images_[image].slot] =
          box.is_vacant() ? box : shifted_and_grown<Dim>(outline_of(box), images_[image].shift, padding_);
    }
  }
  for (const BoxId id : vacant_) slots[id] = Box<Dim>::vacant();
}

template <int Dim>
Shift<Dim> ImageLayout<Dim>::uncertainty() const {
  Shift<Dim> most = padding_;
  for (double& each : most) each *= 2;
  return most;
}

template <int Dim>
Shift<Dim> ImageLayout<Dim>::shift_between(BoxId a, BoxId b) const {
  Fractions<Dim> edges = is_padded(b) ? edges_[image_in_[b]] : Fractions<Dim>{};
  for (int edge = 0; edge < Dim && is_padded(a); ++edge) edges[edge] -= edges_[image_in_[a]][edge];
  return home_.lattice.shift(edges);
}

template <int Dim>
std::size_t ImageLayout<Dim>::bytes() const {
  return bytes_of("boxes with their periodic images", slots_) +
         bytes_of("lists of periodic images", originals_, images_, edges_, image_in_, outside_, vacant_,
                  escapes_, images_before_, sizes_);
}

template class ImageLayout<1>;
template class ImageLayout<2>;
template class ImageLayout<3>;

}  // namespace drumbench::detail
