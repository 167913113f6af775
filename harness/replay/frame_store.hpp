// Decoded frames: written once, and read by every replay.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "drumbench/box.hpp"
#include "workloads/io/scratch_file.hpp"
#include "workloads/trajectory.hpp"

namespace drumbench {

/// Gives a file's sparse ids the dense, stable slots that kernels want. A vacated slot stays empty for a
/// frame, so that its next body inherits no contacts.
class SlotMap {
 public:
  /// Takes the next frame's ids. Returns whether any slot has a new id.
  bool advance(std::span<const std::int64_t> ids);

  /// The slot of each of the last frame's ids, in their order.
  std::span<const BoxId> slots() const { return slots_; }
  /// Each slot's id. A vacant slot keeps its last one.
  std::span<const std::int64_t> ids_by_slot() const { return ids_by_slot_; }
  /// Overwrites `by_slot` with the last frame's `bounds`, each box in its slot and the other slots vacant.
  void place(std::span<const double> bounds, int dimension, std::vector<double>& by_slot) const;

 private:
  BoxId occupy(std::int64_t id);

  std::unordered_map<std::int64_t, BoxId> slot_of_;
  /// For the boxes after the first that share an id: by the id, and by how many come before.
  std::map<std::pair<std::int64_t, std::size_t>, BoxId> slot_of_namesake_;
  std::vector<std::int64_t> last_ids_;
  std::vector<BoxId> slots_;
  std::vector<std::int64_t> ids_by_slot_;
  std::vector<BoxId> free_;
};

/// A workload decoded ahead into a scratch file, with its ids mapped to slots, so that a replay only copies.
/// The file is a chain of frame records, then the tiles, then a Summary.
class FrameStore {
 public:
  /// What precedes a frame's boxes. Its poses follow them, then its ids if they changed.
  struct Record {
    std::uint64_t slots = 0;
    std::uint64_t boxes = 0;
    std::uint64_t poses = 0;
    std::uint64_t ids_at = 0;
    std::uint64_t next_at = 0;
    std::uint64_t shares_ids = 0;
    PeriodicCell<3> cell;
  };

  /// Gives the ids of the first frame that has boxes, in the order in which they are to get their slots.
  using Numbering = std::function<std::vector<std::int64_t>(const Frame&)>;

  /// Reads `source` to its end, and shows each frame to `observe`. `as_spheres` stores the sphere in each
  /// box, and refuses a box that is no cube.
  static FrameStore record(Trajectory& source, const std::function<void(const Frame&)>& observe = {},
                           const Numbering& numbering = {}, bool as_spheres = false);

  /// Stores only `base`, and replays `frames` frames of its shifted copies.
  static FrameStore record_tiled(Trajectory& base, const Tiling& tiling, std::size_t frames);

  /// Opens the frame store of a parent process, given its path().
  static FrameStore open(const std::string& path);

  /// Valid while this frame store lives, here and in child processes that inherit the file descriptors.
  std::string path() const { return file_.path(); }

  int dimension() const { return static_cast<int>(summary_.dimension); }
  std::size_t frames() const { return summary_.frames; }
  /// The most slots that any frame has.
  std::size_t slots() const { return summary_.slots; }
  std::size_t first_boxes() const { return summary_.first_boxes; }
  /// The boxes of all frames after the first: what times per box and step are divided by.
  std::uint64_t box_steps() const { return summary_.box_steps; }
  /// Whether any frame is.
  bool is_periodic() const { return summary_.periodic_frames > 0; }
  bool holds_spheres() const { return summary_.holds_spheres != 0; }
  /// The doubles in a slot: those of a Box<Dim>, or a sphere's centre and then its radius.
  std::size_t width() const { return holds_spheres() ? summary_.dimension + 1 : 2 * summary_.dimension; }
  /// The bytes of the largest frame.
  std::size_t frame_bytes() const { return slots() * width() * sizeof(double); }

 private:
  friend class FrameCursor;

  struct Summary {
    std::uint64_t dimension = 0;
    std::uint64_t frames = 0;
    std::uint64_t slots = 0;
    std::uint64_t first_boxes = 0;
    std::uint64_t box_steps = 0;
    std::uint64_t periodic_frames = 0;
    std::uint64_t holds_spheres = 0;
    std::uint64_t tiles = 0;
    std::uint64_t magic = 0;
  };

  explicit FrameStore(ScratchFile file) : file_(std::move(file)) {}
  void store_frames(Trajectory& source, bool with_poses, const std::function<void(const Frame&)>& observe,
                    const Numbering& numbering);
  void finish();

  ScratchFile file_;
  Summary summary_;
  std::vector<Tiling::Tile> tiles_;
};

/// Copies a frame store's frames, in order, into one reused buffer.
class FrameCursor {
 public:
  explicit FrameCursor(const FrameStore& store);
  FrameCursor(const FrameCursor&) = delete;
  FrameCursor& operator=(const FrameCursor&) = delete;

  /// Loads the next frame, or returns false after the last.
  bool next();

  /// The index of the loaded frame.
  std::size_t frame() const { return loaded_ - 1; }
  /// FrameStore::width() doubles per slot.
  std::span<const double> bounds() const { return buffer_.first(record_.slots * width_); }
  std::size_t slots() const { return record_.slots; }
  /// The slots that are not vacant.
  std::size_t boxes() const { return record_.boxes; }
  const PeriodicCell<3>& cell() const { return record_.cell; }
  /// Whether two of the frame's boxes may have one id.
  bool shares_ids() const { return record_.shares_ids != 0; }

  /// Reads the id of each slot of the loaded frame.
  void read_ids(std::vector<std::int64_t>& ids) const;
  /// Reads the loaded frame's poses. A tiled frame store has none.
  void read_poses(std::vector<Pose>& poses) const;

 private:
  void load_plain();
  void load_tiles();

  const FrameStore& store_;
  std::size_t width_;
  std::vector<double> storage_;
  std::span<double> buffer_;
  FrameStore::Record record_;
  std::uint64_t poses_at_ = 0;
  /// Where each tile's next record starts.
  std::vector<std::uint64_t> tile_cursors_;
  std::size_t loaded_ = 0;
};

}  // namespace drumbench
