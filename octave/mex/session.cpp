#include "octave/mex/session.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>

#include "drumbench/box.hpp"

namespace drumbench::mex {
namespace {

void check(drumbench_status status) {
  if (status == DRUMBENCH_OK) return;
  const std::string message = drumbench_last_error();
  if (status == DRUMBENCH_INVALID_BOX) {
    throw InvalidBox(drumbench_last_invalid_box() + 1, message.substr(message.find(": ") + 2));
  }
  if (status == DRUMBENCH_INVALID_ARGUMENT || status == DRUMBENCH_UNKNOWN_KERNEL) {
    throw std::invalid_argument(message);
  }
  throw std::runtime_error(message);
}

}  // namespace

Session::Session(const std::string& kernel, std::size_t dimension, drumbench_options options)
    : dimension_(dimension), search_(nullptr, drumbench_destroy) {
  options.payload_bytes = sizeof(Row);
  drumbench_search* search = nullptr;
  // Clamped, so that a huge dimension cannot wrap round to a valid one.
  check(drumbench_create(kernel.c_str(), static_cast<int>(std::min<std::size_t>(dimension, 4)), &options,
                         &search));
  search_.reset(search);
}

void Session::step(std::span<const double> matrix, std::span<const std::size_t> vacant, const Cell& cell) {
  const std::size_t width = columns();
  const std::size_t rows = matrix.size() / width;
  transpose(matrix, rows, width);
  for (const std::size_t row : vacant) {
    check(drumbench_vacate(&rows_[row * width], static_cast<int>(dimension_)));
  }
  number_pairs();
  check(cell.edges.empty() ? drumbench_step(search_.get(), rows_.data(), rows)
                           : drumbench_step_periodic(search_.get(), rows_.data(), rows, cell.edges.data(),
                                                     cell.periodic.empty() ? nullptr : cell.periodic.data()));
}

void Session::step_spheres(std::span<const double> centres, std::span<const double> radii,
                           std::span<const std::size_t> vacant, const Cell& cell) {
  const std::size_t width = dimension_ + 1;
  const std::size_t rows = centres.size() / dimension_;
  transpose(centres, rows, width);
  double* first_radius = rows == 0 ? nullptr : &rows_[dimension_];
  for (std::size_t row = 0; row < rows; ++row) first_radius[row * width] = radii[radii.size() == 1 ? 0 : row];
  for (const std::size_t row : vacant) first_radius[row * width] = drumbench_vacant_radius();
  number_pairs();
  const std::size_t stride = width * sizeof(double);
  check(cell.edges.empty()
            ? drumbench_step_spheres(search_.get(), rows_.data(), stride, first_radius, stride, rows)
            : drumbench_step_spheres_periodic(search_.get(), rows_.data(), stride, first_radius, stride, rows,
                                              cell.edges.data(),
                                              cell.periodic.empty() ? nullptr : cell.periodic.data()));
}

void Session::transpose(std::span<const double> matrix, std::size_t rows, std::size_t width) {
  rows_.resize(rows * width);
  for (std::size_t column = 0; column * rows < matrix.size(); ++column) {
    for (std::size_t row = 0; row < rows; ++row) rows_[row * width + column] = matrix[column * rows + row];
  }
}

void Session::number_pairs() {
  const std::span<Row> present_rows = payloads();
  std::iota(present_rows.begin(), present_rows.end(), Row{1});
}

std::span<const double> Session::shifts() {
  const double* first = drumbench_shifts(search_.get());
  if (first == nullptr && !pairs().empty()) throw std::runtime_error(drumbench_last_error());
  return {first, pairs().size() * dimension_};
}

std::span<const Session::Row> Session::previous_rows() const {
  return payloads();
}

std::span<const Session::Row> Session::ended_rows() const {
  return {static_cast<const Row*>(drumbench_ended_payloads(search_.get())), ended().size()};
}

std::span<Session::Row> Session::payloads() const {
  return {static_cast<Row*>(drumbench_payloads(search_.get())), pairs().size()};
}

std::span<const drumbench_pair> Session::read(decltype(drumbench_pairs)* reader) const {
  std::size_t count = 0;
  const drumbench_pair* first = reader(search_.get(), &count);
  return {first, count};
}

}  // namespace drumbench::mex
