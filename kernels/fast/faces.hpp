#pragma once

#include <cstdint>
#include <cstring>
#include <type_traits>

#include "kernels/common/bounds.hpp"

#ifdef __SSE2__
#include <xmmintrin.h>
#endif

namespace drumbench::detail::fast {

/// The compiler turns these into SSE2 or NEON. One box fills no wider vector, so there is nothing to
/// dispatch.
using Floats = float __attribute__((vector_size(16)));
using Words = std::uint32_t __attribute__((vector_size(16)));

/// Picks four lanes: 0 to 3 are `one`'s, and 4 to 7 are `other`'s. GCC 11 has only the second builtin.
/// As a function, this would change what GCC inlines around it.
#if __has_builtin(__builtin_shufflevector)
#define DRUMBENCH_SHUFFLE(one, other, ...) __builtin_shufflevector(one, other, __VA_ARGS__)
#else
#define DRUMBENCH_SHUFFLE(one, other, ...) __builtin_shuffle(one, other, Words{__VA_ARGS__})
#endif

inline Words bits_of(Floats value) {
  return reinterpret_cast<Words>(value);
}
inline Floats floats_of(Words bits) {
  return reinterpret_cast<Floats>(bits);
}
inline Floats lesser(Floats one, Floats other) {
  return one < other ? one : other;
}
inline Floats greater(Floats one, Floats other) {
  return one > other ? one : other;
}

inline Floats everywhere(float value) {
  return Floats{value, value, value, value};
}

/// One bit for each lane's sign, which is also what a comparison sets.
template <class Lanes>
[[gnu::always_inline]] inline std::uint32_t sign_bits(Lanes lanes) {
#ifdef __SSE2__
  return _mm_movemask_ps(reinterpret_cast<__m128>(lanes));
#else
  const Words bits = reinterpret_cast<Words>(lanes) >> 31 << Words{0, 1, 2, 3};
  return bits[0] + bits[1] + bits[2] + bits[3];
#endif
}

[[gnu::always_inline]] inline Floats rounded_to_floats(double a, double b, double c, double d) {
  using Doubles = double __attribute__((vector_size(32)));
  return __builtin_convertvector(Doubles{a, b, c, d}, Floats);
}

/// A float for each face of a box. In 1D and 2D `low` holds two minima and two maxima, and `high` is unused.
/// In 3D `low` holds the minima and `high` the maxima. Spare lanes repeat the last axis.
template <int Dim>
struct Faces {
  struct Unused {};
  Floats low;
  [[no_unique_address]] std::conditional_t<Dim == 3, Floats, Unused> high;

  static constexpr std::size_t kCount = std::size_t{2} * Dim;

  static Faces zero() { return Faces(); }

  /// From minima followed by maxima.
  static Faces load(const float* from) {
    if constexpr (Dim == 1) return {Floats{from[0], from[0], from[1], from[1]}, {}};
    Floats first, last;
    std::memcpy(&first, from, sizeof first);
    std::memcpy(&last, from + 2 * Dim - 4, sizeof last);
    if constexpr (Dim == 3) {
      return {DRUMBENCH_SHUFFLE(first, first, 0, 1, 2, 2), DRUMBENCH_SHUFFLE(last, last, 1, 2, 3, 3)};
    } else {
      return {first, {}};
    }
  }

  void store(float* to) const {
    if constexpr (Dim == 1) {
      to[0] = low[0];
      to[1] = low[2];
    } else {
      std::memcpy(to, &low, sizeof low);
    }
    if constexpr (Dim == 3) {
      const Floats last = DRUMBENCH_SHUFFLE(low, high, 2, 4, 5, 6);
      std::memcpy(to + 2, &last, sizeof last);
    }
  }

  [[gnu::always_inline]] static Faces rounded(const Box<Dim>& box, const std::array<double, Dim>& origin) {
    const auto min = [&](int axis) { return box.min[axis] - origin[axis]; };
    const auto max = [&](int axis) { return box.max[axis] - origin[axis]; };
    if constexpr (Dim == 3) {
      return {rounded_to_floats(min(0), min(1), min(2), min(2)),
              rounded_to_floats(max(0), max(1), max(2), max(2))};
    } else {
      return {rounded_to_floats(min(0), min(Dim - 1), max(0), max(Dim - 1)), {}};
    }
  }

  FloatBox<Dim> box() const {
    if constexpr (Dim == 1) return {{low[0]}, {low[2]}};
    if constexpr (Dim == 2) return {{low[0], low[1]}, {low[2], low[3]}};
    if constexpr (Dim == 3) return {{low[0], low[1], low[2]}, {high[0], high[1], high[2]}};
  }

  /// One bit for each face that passes a comparison.
  template <class Comparison>
  [[gnu::always_inline]] std::uint32_t where(const Comparison& comparison) const {
    const std::uint32_t bits = sign_bits(comparison(low));
    if constexpr (Dim == 1) return bits >> 1 & 3;
    if constexpr (Dim == 2) return bits;
    if constexpr (Dim == 3) return (bits & 7) | (sign_bits(comparison(high)) & 7) << 3;
  }

  /// Applies an operation on Floats to these faces and the matching ones of `others`.
  template <class Operation, class... Others>
  Faces map(const Operation& operation, const Others&... others) const {
    if constexpr (Dim == 3) {
      return {operation(low, others.low...), operation(high, others.high...)};
    } else {
      return {operation(low, others.low...), {}};
    }
  }

  /// Negates the minima, so that more always means further out. It is its own inverse.
  Faces outward() const {
    if constexpr (Dim == 3) {
      return {-low, high};
    } else {
      return {floats_of(bits_of(low) ^ bits_of(Floats{-0.0F, -0.0F, 0.0F, 0.0F})), {}};
    }
  }

  /// Swaps minima and maxima.
  Faces opposite() const {
    if constexpr (Dim == 3) {
      return {high, low};
    } else {
      return {DRUMBENCH_SHUFFLE(low, low, 2, 3, 0, 1), {}};
    }
  }

  /// Combines the faces down to four lanes.
  template <class Operation>
  Floats fold(const Operation& operation) const {
    if constexpr (Dim == 3) {
      return operation(low, high);
    } else {
      return low;
    }
  }

  /// The result is in every lane.
  template <class Operation>
  Floats reduce(const Operation& operation) const {
    const Floats four = fold(operation);
    const Floats two = operation(four, DRUMBENCH_SHUFFLE(four, four, 2, 3, 0, 1));
    return operation(two, DRUMBENCH_SHUFFLE(two, two, 1, 0, 3, 2));
  }

  Floats largest() const {
    return reduce([](Floats a, Floats b) { return greater(a, b); });
  }
  Faces abs() const {
    return map([](Floats a) { return floats_of(bits_of(a) & 0x7fff'ffffU); });
  }
  Faces widths() const { return outward() + outward().opposite(); }

  Faces operator+(const Faces& other) const {
    return map([](Floats a, Floats b) { return a + b; }, other);
  }
  Faces operator-(const Faces& other) const {
    return map([](Floats a, Floats b) { return a - b; }, other);
  }
  Faces operator+(Floats term) const {
    return map([=](Floats a) { return a + term; });
  }
  Faces operator*(float factor) const {
    return map([=](Floats a) { return a * factor; });
  }
  Faces operator*(Floats factors) const {
    return map([=](Floats a) { return a * factors; });
  }
  friend Faces lesser(const Faces& one, const Faces& other) {
    return one.map([](Floats a, Floats b) { return fast::lesser(a, b); }, other);
  }
  friend Faces greater(const Faces& one, const Faces& other) {
    return one.map([](Floats a, Floats b) { return fast::greater(a, b); }, other);
  }
};

static_assert(sizeof(Faces<2>) == 16 && sizeof(Faces<3>) == 32);

}  // namespace drumbench::detail::fast
