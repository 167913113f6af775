#include <algorithm>
#include <iterator>

#include "kernels/common/checks.hpp"
#include "kernels/common/definition.hpp"
#include "kernels/common/operations.hpp"
#include "kernels/common/vectors.hpp"

namespace drumbench::detail::brute {
namespace {

/// The definition of the right answer, behind the same interface as the real kernels.
template <int Dim>
class BruteForce final : public Kernel<Dim> {
 public:
  explicit BruteForce(const KernelSettings& /*settings*/) {}

  void update(Boxes<Dim> boxes) override { require_valid(boxes); }

  void find_changes(Boxes<Dim> boxes, PairChanges& changes) override {
    before_.swap(now_);
    now_.clear();
    for (BoxId a = 0; a < boxes.size(); ++a) {
      for (BoxId b = a + 1; b < boxes.size(); ++b) {
        DRUMBENCH_COUNT(kCandidate, 1);
        DRUMBENCH_COUNT(kOverlapTest, 1);
        if (overlap(boxes[a], boxes[b])) now_.push_back({a, b});
      }
    }
    append_difference(now_, before_, changes.began);
    append_difference(before_, now_, changes.ended);
    reserve_with_headroom(before_, now_.size());
    reserve_with_headroom(now_, now_.size());
  }

  void validate(Boxes<Dim> /*boxes*/) const override {
    require_invariant(std::is_sorted(now_.begin(), now_.end()), "the pairs are sorted");
  }

  std::size_t bytes() const override { return bytes_of("pairs of two steps", now_, before_); }

 private:
  static void append_difference(const std::vector<Pair>& all, const std::vector<Pair>& except,
                                std::vector<Pair>& out) {
    std::set_difference(all.begin(), all.end(), except.begin(), except.end(), std::back_inserter(out));
  }

  std::vector<Pair> now_;
  std::vector<Pair> before_;
};

}  // namespace

Definition definition() {
  return definition_of<BruteForce>(
      {.summary = "every box against every other; quadratic, for checking", .quadratic = true});
}

}  // namespace drumbench::detail::brute
