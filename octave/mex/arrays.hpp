#pragma once

#include <mex.h>

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "drumbench/drumbench.h"

// Conversions between MATLAB's arrays and ours. Readers throw std::invalid_argument, naming the argument.
namespace drumbench::mex {

std::string read_text(const mxArray* array, const std::string& name);

/// A positive whole number.
std::size_t read_number(const mxArray* array, const std::string& name);

double read_real(const mxArray* array, const std::string& name);

/// The column-major elements of a matrix with one row per box.
std::span<const double> read_boxes(const mxArray* array, std::size_t columns);

/// The column-major elements of a matrix with one row per sphere.
std::span<const double> read_centres(const mxArray* array, std::size_t dimension);

/// A vector with one element per sphere, or one number for all.
std::span<const double> read_radii(const mxArray* array, std::size_t spheres);

/// The indices, from 0, at which a logical vector with one element per box is false.
std::vector<std::size_t> read_absent(const mxArray* array, std::size_t boxes);

/// The rows of a square matrix, one after another.
std::vector<double> read_edges(const mxArray* array, std::size_t dimension);

/// A logical vector with one element per edge.
std::vector<int> read_periodic(const mxArray* array, std::size_t dimension);

/// A matrix of these rows, which come one after another.
mxArray* row_matrix(std::span<const double> rows, std::size_t columns);

/// One row per pair, counting boxes from 1.
mxArray* pair_matrix(std::span<const drumbench_pair> pairs);

mxArray* number_column(std::span<const std::uint32_t> numbers);

/// A cell array with one name per row.
mxArray* kernel_names();

}  // namespace drumbench::mex
