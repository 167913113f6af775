#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "kernels/c_api/search.hpp"

namespace drumbench::python {

/// Rows of numbers, which last for as long as anyone holds `owner`.
template <class Number>
struct Table {
  Number* first = nullptr;
  std::size_t rows = 0;
  std::size_t columns = 0;
  std::shared_ptr<void> owner;
};

/// A search that any thread may call, and whose results may outlive their step and the search itself.
/// It never calls Python, so it may be waited for with or without the GIL.
class SharedSearch {
 public:
  SharedSearch(const std::string& kernel, int dimension, const KernelOptions& options, std::size_t payload);
  SharedSearch(const SharedSearch&) = delete;
  SharedSearch& operator=(const SharedSearch&) = delete;
  ~SharedSearch();

  int dimension() const { return search_.dimension(); }

  void step(const double* boxes, std::size_t count, const double* edges, const int* periodic);
  void step_spheres(const c_api::StridedSpheres& spheres, const double* edges, const int* periodic);

  // Copies, made at the first call after a step. Signed 64-bit indices are what NumPy indexes with.
  Table<const std::int64_t> pairs();
  Table<const std::int64_t> began();
  Table<const std::int64_t> ended();
  Table<const double> shifts();
  Table<const double> ended_payloads();

  /// The search's own memory. If it is still held at the next step, the search goes on with a copy.
  Table<double> payloads();

 private:
  struct Copies {
    Table<const std::int64_t> pairs, began, ended;
    Table<const double> shifts, ended_payloads;
  };

  template <class Step>
  void step_with(const Step& step);
  std::unique_lock<std::mutex> lock_for_reading();

  std::mutex mutex_;
  c_api::Search search_;
  std::size_t payload_;
  Copies copies_;
  /// Empty until the search parts with the payloads that it has lent out.
  std::shared_ptr<std::vector<std::byte>> heir_ = std::make_shared<std::vector<std::byte>>();
};

}  // namespace drumbench::python
