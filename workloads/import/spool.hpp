#pragma once

#include <array>
#include <functional>
#include <optional>
#include <queue>
#include <span>
#include <vector>

#include "workloads/import/rows.hpp"
#include "workloads/io/scratch_file.hpp"

namespace drumbench {

/// Takes pieces of frames in any order, and gives whole frames in order, in bounded memory: an external merge
/// sort. Pieces that come in order, as most do, go straight to its scratch file.
class Spool {
 public:
  /// Pieces with the same key are one frame.
  using Key = std::array<std::int64_t, 2>;

  /// What a frame has besides its rows. Its pieces all have the same.
  struct Stamp {
    std::int64_t time_step = 0;
    std::optional<PeriodicCell<3>> cell{};
  };

  /// `held_rows` is how many rows that come out of order are sorted in memory at once.
  explicit Spool(std::size_t held_rows = std::size_t{1} << 18) : most_held_(held_rows) {}

  void add(Key key, const Stamp& stamp, std::span<const Row> rows);
  /// After the last add(): overwrites `rows` and `stamp` with the next frame's. Returns false after the
  /// last. `on_growth` is told the frame's size before room is made for it.
  bool next(std::vector<Row>& rows, Stamp& stamp, const std::function<void(std::size_t)>& on_growth);

 private:
  /// In the file, its rows follow it.
  struct Piece {
    Key key = {};
    Stamp stamp;
    std::uint64_t rows = 0;
  };
  struct HeldPiece {
    Piece piece;
    std::size_t first_row;
  };
  /// A place in a run, which is a stretch of the file whose keys ascend.
  struct Cursor {
    Piece piece;
    std::uint64_t rows_at = 0;
    std::uint64_t run_end = 0;
    bool operator>(const Cursor& other) const { return piece.key > other.piece.key; }
  };

  void write(const Piece& piece, std::span<const Row> rows);
  void write_held();
  void start_merging();
  void enqueue(std::uint64_t piece_at, std::uint64_t run_end);

  std::size_t most_held_;
  std::vector<HeldPiece> held_pieces_;
  std::vector<Row> held_rows_;
  ScratchFile file_;
  std::optional<Key> last_written_;
  std::vector<std::uint64_t> run_starts_;
  std::priority_queue<Cursor, std::vector<Cursor>, std::greater<>> cursors_;
};

}  // namespace drumbench
