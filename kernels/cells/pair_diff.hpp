#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "drumbench/pair.hpp"

namespace drumbench::detail {

/// Turns each step's full list of pairs into changes. It is quick when successive lists are in nearly the
/// same order, and right in any order: a pair that moved in the list is reported as both ended and begun.
class PairDiff {
 public:
  /// Returns an empty list for this step's pairs.
  std::vector<Pair>& begin_step();

  /// Appends how that list differs from the last step's.
  void end_step(PairChanges& changes);

  /// The pairs of the last finished step.
  std::span<const Pair> pairs() const { return now_; }

  std::size_t bytes() const;

 private:
  struct Places {
    std::size_t before;
    std::size_t now;
  };

  static constexpr int kHintBits = 10;
  /// By a pair's hash, where in a list it was last seen. Never cleared, since a hint is checked before use.
  using Hints = std::vector<std::uint32_t>;

  static std::size_t hash(Pair pair) { return (pair.key() * 0x9e37'79b9'7f4a'7c15) >> (64 - kHintBits); }
  Places skip_agreement(Places from) const;
  Places next_agreement(Places from);

  std::vector<Pair> before_;
  std::vector<Pair> now_;
  Hints seen_before_ = Hints(std::size_t{1} << kHintBits);
  Hints seen_now_ = seen_before_;
};

}  // namespace drumbench::detail
