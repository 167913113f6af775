#include "workloads/import/rows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstring>
#include <utility>

#include "workloads/input_error.hpp"

namespace drumbench {
namespace {

/// Sorts without comparing, as simulations number their particles with few gaps. Returns false and changes
/// nothing if these ids are sparse, or one repeats.
bool sort_dense_ids(std::vector<Row>& rows) {
  constexpr std::uint32_t kGap = std::numeric_limits<std::uint32_t>::max();
  const auto [lowest, highest] =
      std::minmax_element(rows.begin(), rows.end(), [](const Row& a, const Row& b) { return a.id < b.id; });
  const auto place_of = [first = static_cast<std::uint64_t>(lowest->id)](const Row& row) {
    return static_cast<std::uint64_t>(row.id) - first;
  };
  if (place_of(*highest) > 8 * rows.size() || rows.size() >= kGap) return false;
  std::vector<std::uint32_t> order(place_of(*highest) + 1, kGap);
  for (std::uint32_t index = 0; index < rows.size(); ++index) {
    if (std::exchange(order[place_of(rows[index])], index) != kGap) return false;
  }
  std::erase(order, kGap);
  // Each cycle of the permutation is rotated in place, so that a large frame is not held twice.
  for (std::uint32_t start = 0; start < order.size(); ++start) {
    if (order[start] == start) continue;
    const Row displaced = rows[start];
    std::uint32_t at = start;
    for (; order[at] != start; at = std::exchange(order[at], at)) rows[at] = rows[order[at]];
    rows[at] = displaced;
    order[at] = at;
  }
  return true;
}

template <std::size_t Dim>
void copy_rows(const std::vector<Row>& rows, Frame& frame) {
  for (std::size_t i = 0; i < rows.size(); ++i) {
    frame.ids[i] = rows[i].id;
    std::memcpy(&frame.bounds[2 * Dim * i], rows[i].min.data(), Dim * sizeof(double));
    std::memcpy(&frame.bounds[2 * Dim * i + Dim], rows[i].max.data(), Dim * sizeof(double));
  }
}

}  // namespace

bool is_read_before(const Row& a, const Row& b) {
  return a.file != b.file ? a.file < b.file : a.line < b.line;
}

void Rows::restart(int new_dimension) {
  rows.clear();
  *this = {std::move(rows), only_z_matters, new_dimension};
}

void sort_by_id(std::vector<Row>& rows, const std::vector<std::string>& paths, const std::string& remedy) {
  const auto is_out_of_order = [](const Row& a, const Row& b) { return a.id >= b.id; };
  if (std::adjacent_find(rows.begin(), rows.end(), is_out_of_order) == rows.end()) return;
  if (sort_dense_ids(rows)) return;
  std::sort(rows.begin(), rows.end(),
            [](const Row& a, const Row& b) { return a.id != b.id ? a.id < b.id : is_read_before(a, b); });

  const Row* repeat = nullptr;
  for (std::size_t i = 1; i < rows.size(); ++i) {
    if (rows[i].id == rows[i - 1].id && (repeat == nullptr || is_read_before(rows[i], *repeat))) {
      repeat = &rows[i];
    }
  }
  if (repeat == nullptr) return;
  const Row& first = *std::prev(repeat);
  if (first.line == 0)
    throw InputError(paths[repeat->file], fmt::format("id {} is repeated; {}", repeat->id, remedy));
  throw InputError(paths[repeat->file], repeat->line,
                   fmt::format("id {} is repeated: this frame already has it on line {}{}; {}", repeat->id,
                               std::uint64_t{first.line},
                               first.file == repeat->file ? "" : " of " + paths[first.file], remedy));
}

void copy_to_frame(const std::vector<Row>& rows, int dimension, Frame& frame) {
  frame.ids.resize(rows.size());
  frame.bounds.resize(rows.size() * 2 * dimension);
  frame.poses.clear();
  (dimension == 2 ? copy_rows<2> : copy_rows<3>)(rows, frame);
}

}  // namespace drumbench
