#pragma once

#include <array>
#include <bit>
#include <cstdint>

#include "kernels/fast/tube.hpp"

namespace drumbench::detail::fast {

// Two boxes overlap when no depth is negative, a depth being how far a face reaches past the other box's
// opposite face. Each is linear in time, give or take the two reaches, so its values at both ends of the
// epoch decide. Nothing here depends on which tube comes first, but for the numbering of the faces.

template <int Dim>
Faces<Dim> first_depths(const Tube<Dim>& one, const Tube<Dim>& other) {
  return one.start + other.start.opposite();
}

template <int Dim>
Faces<Dim> last_depths(const Tube<Dim>& one, const Tube<Dim>& other) {
  return one.end + other.end.opposite();
}

struct Prospects {
  bool always_overlap;
  bool may_overlap;
};

template <int Dim>
[[gnu::always_inline]] inline Prospects judge(const Tube<Dim>& one, const Tube<Dim>& other) {
  const Faces<Dim> first = first_depths(one, other);
  const Faces<Dim> last = last_depths(one, other);
  const auto least = [](Floats a, Floats b) { return lesser(a, b); };
  const Floats worst = lesser(first, last).fold(least);
  const Floats best = greater(first, last).fold(least);
  // Both minima at once: the worst case ends up in lane 0 and the best in lane 1.
  const Floats mixed =
      lesser(DRUMBENCH_SHUFFLE(worst, best, 0, 4, 1, 5), DRUMBENCH_SHUFFLE(worst, best, 2, 6, 3, 7));
  const Floats depth = lesser(mixed, DRUMBENCH_SHUFFLE(mixed, mixed, 2, 3, 2, 3));
  const float reach = one.reach + other.reach;
  return {depth[0] > reach, depth[1] >= -reach};
}

/// A bit for each face of `one` whose depth might be negative at some time.
template <int Dim>
[[gnu::always_inline]] inline std::uint32_t doubtful_faces(const Tube<Dim>& one, const Tube<Dim>& other) {
  static constexpr auto kBits = std::bit_cast<std::array<float, 6>>(std::array{1U, 2U, 4U, 8U, 16U, 32U});
  const float reach = one.reach + other.reach;
  const auto bit_if_doubtful = [=](Floats depth, Floats bit) {
    return floats_of(reinterpret_cast<Words>(depth <= reach) & bits_of(bit));
  };
  const Faces<Dim> worst = lesser(first_depths(one, other), last_depths(one, other));
  return std::bit_cast<std::uint32_t>(
      worst.map(bit_if_doubtful, Faces<Dim>::load(kBits.data())).reduce([](Floats a, Floats b) {
        return floats_of(bits_of(a) | bits_of(b));
      }));
}

/// What two forecasts say of their boxes for the rest of the epoch.
struct Outlook {
  enum class Kind : std::uint8_t { kApart, kOverlapping, kHangsOnOneGap, kOpen };

  Kind kind = Kind::kApart;
  /// For kHangsOnOneGap: the first box's face.
  std::uint8_t face = 0;

  bool operator==(const Outlook&) const = default;
};

template <int Dim>
Outlook outlook_of(const Tube<Dim>& one, const Tube<Dim>& other, bool hulls_meet) {
  if (!hulls_meet || !judge(one, other).may_overlap) return {};
  const std::uint32_t faces = doubtful_faces(one, other);
  if (faces == 0) return {Outlook::Kind::kOverlapping};
  if (!std::has_single_bit(faces)) return {Outlook::Kind::kOpen};
  return {Outlook::Kind::kHangsOnOneGap, static_cast<std::uint8_t>(std::countr_zero(faces))};
}

}  // namespace drumbench::detail::fast
