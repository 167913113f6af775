#pragma once

#include <cstddef>
#include <new>
#include <vector>

namespace drumbench::detail {

/// The memory that some vectors hold.
template <class... Vectors>
std::size_t bytes_of(const Vectors&... vectors) {
  return (... + (vectors.capacity() * sizeof(typename Vectors::value_type)));
}

/// Exists only in the traced program.
void name_memory(const char* name, const void* begin, std::size_t bytes);

/// The same, and traced counts report the vectors' misses under `name`, which is for a reader of the report.
template <class... Vectors>
std::size_t bytes_of([[maybe_unused]] const char* name, const Vectors&... vectors) {
#ifdef DRUMBENCH_TRACED
  (name_memory(name, vectors.data(), bytes_of(vectors)), ...);
#endif
  return bytes_of(vectors...);
}

/// Names an object's own bytes in the same way, for one so large that a small system's misses show it.
template <class Object>
void name_members([[maybe_unused]] const char* name, [[maybe_unused]] const Object& object) {
#ifdef DRUMBENCH_TRACED
  name_memory(name, &object, sizeof object);
#endif
}

/// For arrays that are streamed through wide loads, none of which should straddle two cache lines.
template <class T>
struct LineAligned {
  using value_type = T;
  static constexpr std::align_val_t kAlignment{64};

  LineAligned() = default;
  template <class Other>
  explicit LineAligned(const LineAligned<Other>& /*other*/) {}

  T* allocate(std::size_t count) { return static_cast<T*>(::operator new(count * sizeof(T), kAlignment)); }
  void deallocate(T* memory, std::size_t /*count*/) { ::operator delete(memory, kAlignment); }
  bool operator==(const LineAligned&) const = default;
};

/// Reserves well past `size` whenever it has to grow, so that a size that fluctuates stops allocating.
template <class T>
void reserve_with_headroom(std::vector<T>& vector, std::size_t size) {
  if (size >= vector.capacity()) vector.reserve(size + size / 2 + 256);
}

}  // namespace drumbench::detail
