#include "workloads/import/spool.hpp"

#include <algorithm>

namespace drumbench {

void Spool::add(Key key, const Stamp& stamp, std::span<const Row> rows) {
  const Piece piece = {key, stamp, rows.size()};
  if ((held_pieces_.empty() && (!last_written_ || *last_written_ < key)) || rows.size() >= most_held_) {
    return write(piece, rows);
  }
  held_pieces_.push_back({piece, held_rows_.size()});
  held_rows_.insert(held_rows_.end(), rows.begin(), rows.end());
  if (std::max(held_rows_.size(), held_pieces_.size()) >= most_held_) write_held();
}

void Spool::write(const Piece& piece, std::span<const Row> rows) {
  const std::uint64_t at = file_.append_one(piece);
  file_.append(rows);
  if (!last_written_ || piece.key < *last_written_) run_starts_.push_back(at);
  last_written_ = piece.key;
}

void Spool::write_held() {
  std::sort(held_pieces_.begin(), held_pieces_.end(),
            [](const HeldPiece& a, const HeldPiece& b) { return a.piece.key < b.piece.key; });
  std::vector<Row> joined;
  for (std::size_t i = 0; i < held_pieces_.size(); ++i) {
    const auto& [piece, first_row] = held_pieces_[i];
    const auto rows = std::span(held_rows_).subspan(first_row, piece.rows);
    joined.insert(joined.end(), rows.begin(), rows.end());
    if (i + 1 < held_pieces_.size() && held_pieces_[i + 1].piece.key == piece.key) continue;
    write({piece.key, piece.stamp, joined.size()}, joined);
    joined.clear();
  }
  held_pieces_.clear();
  held_rows_.clear();
}

void Spool::start_merging() {
  write_held();
  for (std::size_t run = 0; run < run_starts_.size(); ++run) {
    enqueue(run_starts_[run], run + 1 < run_starts_.size() ? run_starts_[run + 1] : file_.size());
  }
  run_starts_.clear();
}

void Spool::enqueue(std::uint64_t piece_at, std::uint64_t run_end) {
  if (piece_at == run_end) return;
  Cursor cursor;
  cursor.rows_at = file_.read_one(piece_at, cursor.piece);
  cursor.run_end = run_end;
  cursors_.push(cursor);
}

bool Spool::next(std::vector<Row>& rows, Stamp& stamp, const std::function<void(std::size_t)>& on_growth) {
  if (!run_starts_.empty()) start_merging();
  if (cursors_.empty()) return false;
  stamp = cursors_.top().piece.stamp;
  std::size_t filled = 0;
  for (const Key key = cursors_.top().piece.key; !cursors_.empty() && cursors_.top().piece.key == key;) {
    const Cursor cursor = cursors_.top();
    cursors_.pop();
    on_growth(filled + cursor.piece.rows);
    rows.resize(filled + cursor.piece.rows);
    enqueue(file_.read(cursor.rows_at, std::span(rows).subspan(filled)), cursor.run_end);
    filled = rows.size();
  }
  return true;
}

}  // namespace drumbench
