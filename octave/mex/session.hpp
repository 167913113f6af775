#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "drumbench/drumbench.h"

namespace drumbench::mex {

/// As drumbench_step_periodic takes it. Without edges, the boundaries are open.
struct Cell {
  std::vector<double> edges;
  std::vector<int> periodic;
};

/// A search of the C API, fed with MATLAB's column-major matrices. Its errors are thrown as InvalidBox,
/// which here counts boxes from 1, std::invalid_argument or std::runtime_error.
class Session {
 public:
  /// Counted from 1, so that 0 means none.
  using Row = std::uint32_t;

  Session(const std::string& kernel, std::size_t dimension, drumbench_options options);

  std::size_t dimension() const { return dimension_; }
  std::size_t columns() const { return 2 * dimension_; }

  /// `matrix` has one row per box and columns() columns. `vacant` lists the rows, from 0, that hold no box.
  void step(std::span<const double> matrix, std::span<const std::size_t> vacant, const Cell& cell);

  /// The same for spheres. `radii` has one element per row of `centres`, or one for all.
  void step_spheres(std::span<const double> centres, std::span<const double> radii,
                    std::span<const std::size_t> vacant, const Cell& cell);

  std::span<const drumbench_pair> pairs() const { return read(drumbench_pairs); }
  std::span<const drumbench_pair> began() const { return read(drumbench_began); }
  std::span<const drumbench_pair> ended() const { return read(drumbench_ended); }

  /// The row that each of pairs(), and each of ended(), had in the previous step's pairs().
  std::span<const Row> previous_rows() const;
  std::span<const Row> ended_rows() const;

  /// dimension() numbers for each of pairs().
  std::span<const double> shifts();

 private:
  std::span<const drumbench_pair> read(decltype(drumbench_pairs)* reader) const;
  std::span<Row> payloads() const;
  /// Copies a matrix into the first columns of `rows_`, whose rows have `width` numbers.
  void transpose(std::span<const double> matrix, std::size_t rows, std::size_t width);
  /// Each pair carries its present row into the step.
  void number_pairs();

  std::size_t dimension_;
  std::unique_ptr<drumbench_search, decltype(drumbench_destroy)*> search_;
  std::vector<double> rows_;
};

}  // namespace drumbench::mex
