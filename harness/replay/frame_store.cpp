#include "harness/replay/frame_store.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <memory>
#include <numeric>
#include <stdexcept>

#include "kernels/common/sphere.hpp"
#include "workloads/input_error.hpp"

namespace drumbench {
namespace {

constexpr std::uint64_t kMagic = 0x7365'6d61'7266'6264;

/// So that the allocator's whim does not decide how many boxes straddle cache lines.
constexpr std::size_t kAlignment = 128;

std::span<double> aligned_part(std::vector<double>& storage, std::size_t count) {
  storage.resize(count + kAlignment / sizeof(double));
  void* start = storage.data();
  std::size_t space = storage.size() * sizeof(double);
  return {static_cast<double*>(std::align(kAlignment, count * sizeof(double), start, space)), count};
}

template <std::size_t Dim>
void shift(std::span<double> bounds, const std::array<double, 3> offset) {
  for (std::size_t corner = 0; corner < bounds.size(); corner += Dim) {
    for (std::size_t axis = 0; axis < Dim; ++axis) bounds[corner + axis] += offset[axis];
  }
}

/// Replaces each slot's box by its centre and radius. A vacant slot's are all vacant_radius().
void inscribe_spheres(const Trajectory& source, const PeriodicCell<3>& cell,
                      std::span<const std::int64_t> ids, std::vector<double>& bounds) {
  const std::size_t dimension = source.info().dimension;
  // The reference visits every image that a sphere reaches.
  double widest = detail::kLongestSphereLength;
  for (std::size_t edge = 0; edge < dimension; ++edge) {
    const std::array<double, 3>& vector = cell.edges[edge];
    const double length =
        std::hypot(vector[0], dimension > 1 ? vector[1] : 0.0, dimension > 2 ? vector[2] : 0.0);
    if (cell.periodic[edge]) widest = std::min(widest, 4 * length);
  }
  for (std::size_t slot = 0; slot < ids.size(); ++slot) {
    const double* box = &bounds[slot * 2 * dimension];
    const auto side = [&](std::size_t axis) { return box[dimension + axis] - box[axis]; };
    const auto refuse = [&](const char* cause) {
      source.refuse_frame(fmt::format("--spheres cannot take the box with the id {}: {}", ids[slot], cause));
    };
    std::array<double, 4> sphere{};
    sphere.fill(vacant_radius());
    if (!std::isnan(box[0])) {
      const auto [least, most] = std::minmax_element(box, box + 2 * dimension);
      const double reach = std::max(-*least, *most);
      if (reach > detail::kLongestSphereLength) refuse("it lies beyond 1e150");
      for (std::size_t axis = 0; axis < dimension; ++axis) {
        if (std::abs(side(axis) - side(0)) > detail::kSphereRounding * reach)
          refuse("its sides differ, so it is not a sphere's");
        sphere[axis] = (box[axis] + box[dimension + axis]) / 2;
      }
      if (side(0) > widest) refuse("it is over four periodic cells wide");
      sphere[dimension] = side(0) / 2;
    }
    std::copy_n(sphere.begin(), dimension + 1, &bounds[slot * (dimension + 1)]);
  }
  bounds.resize(ids.size() * (dimension + 1));
}

}  // namespace

bool SlotMap::advance(std::span<const std::int64_t> ids) {
  if (std::equal(ids.begin(), ids.end(), last_ids_.begin(), last_ids_.end())) return false;
  last_ids_.assign(ids.begin(), ids.end());

  std::vector<BoxId> before;
  before.swap(slots_);
  bool any_new = false;
  const auto take_slot = [&](auto& slots_by_key, auto key, std::int64_t id) {
    const auto [entry, is_new] = slots_by_key.try_emplace(key);
    if (is_new) entry->second = occupy(id);
    any_new |= is_new;
    slots_.push_back(entry->second);
  };
  for (std::size_t row = 0, namesakes = 0; row < ids.size(); ++row) {
    const std::int64_t id = ids[row];
    namesakes = row > 0 && ids[row - 1] == id ? namesakes + 1 : 0;
    namesakes == 0 ? take_slot(slot_of_, id, id) : take_slot(slot_of_namesake_, std::pair(id, namesakes), id);
  }

  // Slots are freed only after this frame's newcomers have theirs.
  std::vector<bool> present(ids_by_slot_.size());
  for (const BoxId slot : slots_) present[slot] = true;
  for (const BoxId slot : before) {
    if (present[slot]) continue;
    const auto entry = slot_of_.find(ids_by_slot_[slot]);
    if (entry != slot_of_.end() && entry->second == slot) slot_of_.erase(entry);
    free_.push_back(slot);
  }
  std::erase_if(slot_of_namesake_, [&](const auto& entry) { return !present[entry.second]; });
  return any_new;
}

BoxId SlotMap::occupy(std::int64_t id) {
  if (free_.empty()) {
    free_.push_back(static_cast<BoxId>(ids_by_slot_.size()));
    ids_by_slot_.emplace_back();
  }
  const BoxId slot = free_.back();
  free_.pop_back();
  ids_by_slot_[slot] = id;
  return slot;
}

void SlotMap::place(std::span<const double> bounds, int dimension, std::vector<double>& by_slot) const {
  const std::size_t width = std::size_t{2} * dimension;
  by_slot.assign(ids_by_slot_.size() * width, std::bit_cast<double>(kVacantBits));
  for (std::size_t row = 0; row < slots_.size(); ++row) {
    std::copy_n(&bounds[row * width], width, &by_slot[slots_[row] * width]);
  }
}

FrameStore FrameStore::record(Trajectory& source, const std::function<void(const Frame&)>& observe,
                              const Numbering& numbering, bool as_spheres) {
  FrameStore store{ScratchFile()};
  store.summary_.holds_spheres = as_spheres ? 1 : 0;
  store.store_frames(source, true, observe, numbering);
  store.finish();
  return store;
}

FrameStore FrameStore::record_tiled(Trajectory& base, const Tiling& tiling, std::size_t frames) {
  FrameStore store{ScratchFile()};
  store.store_frames(base, false, {}, {});
  store.tiles_ = tiling.tiles;
  std::size_t boxes = 0;
  for (const Tiling::Tile& tile : tiling.tiles) {
    if (tile.phase + frames > store.frames() || tile.boxes > store.first_boxes()) {
      throw std::logic_error("a tile reaches beyond " + tiling.base_workload);
    }
    boxes += tile.boxes;
  }
  store.summary_.frames = frames;
  store.summary_.slots = store.summary_.first_boxes = boxes;
  store.summary_.box_steps = frames == 0 ? 0 : boxes * (frames - 1);
  store.finish();
  return store;
}

FrameStore FrameStore::open(const std::string& path) {
  FrameStore store{ScratchFile(path)};
  const std::uint64_t size = store.file_.size();
  if (size >= sizeof(Summary)) store.file_.read_one(size - sizeof(Summary), store.summary_);
  if (store.summary_.magic != kMagic) throw InputError(path, "not a file of decoded frames");
  store.tiles_.resize(store.summary_.tiles);
  const std::span tiles(store.tiles_);
  store.file_.read(size - sizeof(Summary) - tiles.size_bytes(), tiles);
  return store;
}

void FrameStore::store_frames(Trajectory& source, bool with_poses,
                              const std::function<void(const Frame&)>& observe, const Numbering& numbering) {
  Frame frame;
  SlotMap map;
  std::vector<double> bounds;
  Record record;
  for (; source.next(frame); ++summary_.frames) {
    if (observe) observe(frame);
    const bool numbered = numbering && map.ids_by_slot().empty() && map.advance(numbering(frame));
    const auto ids = map.advance(frame.ids) || numbered ? map.ids_by_slot() : std::span<const std::int64_t>();
    const auto poses = with_poses ? std::span<const Pose>(frame.poses) : std::span<const Pose>();
    map.place(frame.bounds, source.info().dimension, bounds);
    if (holds_spheres()) inscribe_spheres(source, frame.periodic_cell(), map.ids_by_slot(), bounds);

    record.slots = summary_.slots = map.ids_by_slot().size();
    record.boxes = frame.ids.size();
    record.poses = poses.size();
    record.shares_ids = frame.shares_ids ? 1 : 0;
    record.cell = frame.periodic_cell();
    summary_.periodic_frames += record.cell.is_open() ? 0 : 1;
    record.next_at = file_.size() + sizeof record + bounds.size() * sizeof(double) + poses.size_bytes();
    if (!ids.empty()) record.ids_at = record.next_at;
    record.next_at += ids.size_bytes();
    file_.append_one(record);
    file_.append<double>(bounds);
    file_.append(poses);
    file_.append(ids);
    (summary_.frames == 0 ? summary_.first_boxes : summary_.box_steps) += record.boxes;
  }
  summary_.dimension = source.info().dimension;
}

void FrameStore::finish() {
  summary_.tiles = tiles_.size();
  summary_.magic = kMagic;
  file_.append<Tiling::Tile>(tiles_);
  file_.append_one(summary_);
}

FrameCursor::FrameCursor(const FrameStore& store)
    : store_(store), width_(store.width()), buffer_(aligned_part(storage_, store.slots() * width_)) {
  for (const Tiling::Tile& tile : store.tiles_) {
    FrameStore::Record skipped;
    for (std::size_t frame = 0; frame < tile.phase; ++frame) store.file_.read_one(skipped.next_at, skipped);
    tile_cursors_.push_back(skipped.next_at);
  }
}

bool FrameCursor::next() {
  if (loaded_ == store_.frames()) return false;
  tile_cursors_.empty() ? load_plain() : load_tiles();
  ++loaded_;
  return true;
}

void FrameCursor::load_plain() {
  const std::uint64_t bounds_at = store_.file_.read_one(record_.next_at, record_);
  poses_at_ = store_.file_.read(bounds_at, buffer_.first(record_.slots * width_));
}

void FrameCursor::load_tiles() {
  record_.slots = record_.boxes = store_.slots();
  std::span<double> rest = buffer_;
  for (std::size_t i = 0; i < tile_cursors_.size(); ++i) {
    const Tiling::Tile& tile = store_.tiles_[i];
    const std::span<double> part = rest.first(tile.boxes * width_);
    FrameStore::Record base;
    store_.file_.read(store_.file_.read_one(tile_cursors_[i], base), part);
    (width_ == 2 ? shift<1> : width_ == 4 ? shift<2> : shift<3>)(part, tile.offset);
    tile_cursors_[i] = base.next_at;
    rest = rest.subspan(part.size());
  }
}

void FrameCursor::read_ids(std::vector<std::int64_t>& ids) const {
  ids.resize(record_.slots);
  if (tile_cursors_.empty()) {
    store_.file_.read(record_.ids_at, std::span(ids));
  } else {
    std::iota(ids.begin(), ids.end(), 0);
  }
}

void FrameCursor::read_poses(std::vector<Pose>& poses) const {
  poses.resize(record_.poses);
  store_.file_.read(poses_at_, std::span(poses));
}

}  // namespace drumbench
