#include "octave/mex/arrays.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace drumbench::mex {
namespace {

bool is_plain_matrix(const mxArray* array) {
  return !mxIsComplex(array) && !mxIsSparse(array) && mxGetNumberOfDimensions(array) == 2;
}

bool is_real_scalar(const mxArray* array) {
  return mxIsNumeric(array) && is_plain_matrix(array) && mxGetNumberOfElements(array) == 1;
}

}  // namespace

std::string read_text(const mxArray* array, const std::string& name) {
  if (!mxIsChar(array) || mxGetM(array) != 1) {
    throw std::invalid_argument(name + " must be a row of text in single quotes");
  }
  std::string text(mxGetN(array) + 1, '\0');
  if (mxGetString(array, text.data(), static_cast<mwSize>(text.size())) != 0) {
    throw std::invalid_argument(name + " must be plain text");
  }
  text.pop_back();
  return text;
}

std::size_t read_number(const mxArray* array, const std::string& name) {
  constexpr double kLargestExact = 0x1p53;
  if (is_real_scalar(array)) {
    const double value = mxGetScalar(array);
    if (value >= 1 && value <= kLargestExact && value == std::floor(value)) {
      return static_cast<std::size_t>(value);
    }
  }
  throw std::invalid_argument(name + " must be a positive whole number");
}

double read_real(const mxArray* array, const std::string& name) {
  if (!is_real_scalar(array)) throw std::invalid_argument(name + " must be a real number");
  return mxGetScalar(array);
}

std::span<const double> read_boxes(const mxArray* array, std::size_t columns) {
  if (!mxIsDouble(array) || !is_plain_matrix(array) || mxGetN(array) != columns) {
    throw std::invalid_argument("boxes must be a real, full, double matrix with " + std::to_string(columns) +
                                " columns: the minima, then the maxima");
  }
  return {mxGetPr(array), mxGetM(array) * columns};
}

std::span<const double> read_centres(const mxArray* array, std::size_t dimension) {
  if (!mxIsDouble(array) || !is_plain_matrix(array) || mxGetN(array) != dimension) {
    throw std::invalid_argument("centres must be a real, full, double matrix with " +
                                std::to_string(dimension) + " columns");
  }
  return {mxGetPr(array), mxGetM(array) * dimension};
}

std::span<const double> read_radii(const mxArray* array, std::size_t spheres) {
  const std::size_t count = mxGetNumberOfElements(array);
  if (!mxIsDouble(array) || !is_plain_matrix(array) || (mxGetM(array) > 1 && mxGetN(array) > 1) ||
      (count != spheres && count != 1)) {
    throw std::invalid_argument(
        "radii must be a real, full, double vector with one element per sphere, or a scalar");
  }
  return {mxGetPr(array), count};
}

std::vector<std::size_t> read_absent(const mxArray* array, std::size_t boxes) {
  if (!mxIsLogical(array) || !is_plain_matrix(array) || mxGetNumberOfElements(array) != boxes) {
    throw std::invalid_argument("present must be a full, logical vector with one element per box");
  }
  const mxLogical* present = mxGetLogicals(array);
  std::vector<std::size_t> absent;
  for (std::size_t box = 0; box < boxes; ++box) {
    if (!present[box]) absent.push_back(box);
  }
  return absent;
}

std::vector<double> read_edges(const mxArray* array, std::size_t dimension) {
  if (!mxIsDouble(array) || !is_plain_matrix(array) || mxGetM(array) != dimension ||
      mxGetN(array) != dimension) {
    throw std::invalid_argument("cell must be a real, full, square double matrix with one edge per row");
  }
  std::vector<double> edges(dimension * dimension);
  for (std::size_t i = 0; i < edges.size(); ++i)
    edges[i] = mxGetPr(array)[i % dimension * dimension + i / dimension];
  return edges;
}

std::vector<int> read_periodic(const mxArray* array, std::size_t dimension) {
  if (!mxIsLogical(array) || !is_plain_matrix(array) || mxGetNumberOfElements(array) != dimension) {
    throw std::invalid_argument("periodic must be a full, logical vector with one element per edge");
  }
  return {mxGetLogicals(array), mxGetLogicals(array) + dimension};
}

mxArray* row_matrix(std::span<const double> rows, std::size_t columns) {
  const std::size_t count = rows.size() / columns;
  mxArray* matrix = mxCreateDoubleMatrix(static_cast<mwSize>(count), static_cast<mwSize>(columns), mxREAL);
  double* elements = mxGetPr(matrix);
  for (std::size_t i = 0; i < rows.size(); ++i) elements[i % columns * count + i / columns] = rows[i];
  return matrix;
}

mxArray* pair_matrix(std::span<const drumbench_pair> pairs) {
  mxArray* matrix = mxCreateDoubleMatrix(static_cast<mwSize>(pairs.size()), 2, mxREAL);
  double* elements = mxGetPr(matrix);
  for (std::size_t row = 0; row < pairs.size(); ++row) {
    elements[row] = pairs[row].a + 1.0;
    elements[pairs.size() + row] = pairs[row].b + 1.0;
  }
  return matrix;
}

mxArray* number_column(std::span<const std::uint32_t> numbers) {
  mxArray* column = mxCreateDoubleMatrix(static_cast<mwSize>(numbers.size()), 1, mxREAL);
  std::copy(numbers.begin(), numbers.end(), mxGetPr(column));
  return column;
}

mxArray* kernel_names() {
  mwSize count = 0;
  while (drumbench_kernel_name(count) != nullptr) ++count;
  mxArray* names = mxCreateCellMatrix(count, 1);
  for (mwSize row = 0; row < count; ++row) mxSetCell(names, row, mxCreateString(drumbench_kernel_name(row)));
  return names;
}

}  // namespace drumbench::mex
