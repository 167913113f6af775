// Holds a kernel to brute force.
#pragma once

#include <rapidcheck.h>

#include <cstdlib>
#include <iterator>
#include <map>
#include <memory>

#include "drumbench/neighbour_search.hpp"
#include "tests/kernels/every_kernel.hpp"
#include "tests/kernels/scene.hpp"

namespace drumbench::testing {

/// Counts its living copies, through the token that they share.
struct Tracer {
  Pair pair{};
  std::size_t first_frame = 0;
  std::shared_ptr<int> token;
};

inline std::vector<Pair> difference(const std::vector<Pair>& all, const std::vector<Pair>& except) {
  std::vector<Pair> rest;
  std::set_difference(all.begin(), all.end(), except.begin(), except.end(), std::back_inserter(rest));
  return rest;
}

/// Follows a contact list, and says what is wrong with it given each frame's right pairs.
class Auditor {
 public:
  std::string audit(ContactList<Tracer>& list, const std::vector<Pair>& expected, std::size_t frame) {
    std::vector<Pair> found(list.pairs().begin(), list.pairs().end());
    std::sort(found.begin(), found.end());
    if (found != expected) {
      return "missing " + ::testing::PrintToString(difference(expected, found)) + ", surplus " +
             ::testing::PrintToString(difference(found, expected));
    }
    const auto same = [](std::span<const Pair> one, const std::vector<Pair>& other) {
      return std::equal(one.begin(), one.end(), other.begin(), other.end());
    };
    if (!same(list.began(), difference(expected, before_))) return "wrong pairs began";
    if (!same(list.ended(), difference(before_, expected))) return "wrong pairs ended";
    before_ = expected;
    return audit_payloads(list, frame);
  }

 private:
  std::string audit_payloads(ContactList<Tracer>& list, std::size_t frame) {
    for (const Pair pair : list.ended()) first_frames_.erase(pair);
    for (const Pair pair : list.began()) {
      Tracer& payload = list.payloads()[list.find(pair).value()];
      if (payload.token) return "a new pair has a used payload";
      payload = {pair, first_frames_[pair] = frame, token_};
    }
    for (std::size_t i = 0; i < list.pairs().size(); ++i) {
      const Tracer& payload = list.payloads()[i];
      const Pair pair = list.pairs()[i];
      if (payload.pair != pair || payload.first_frame != first_frames_[pair])
        return "a pair lost its payload";
    }
    return token_.use_count() == static_cast<long>(before_.size()) + 1 ? "" : "a payload outlived its pair";
  }

  std::vector<Pair> before_;
  std::map<Pair, std::size_t> first_frames_;
  std::shared_ptr<int> token_ = std::make_shared<int>();
};

/// The first fault in a replay, or nothing. A paper kernel may throw Declined.
template <int Dim>
std::string first_fault(const std::string& kernel, const Frames<Dim>& frames, int threads = 1) {
  NeighbourSearch<Dim, Tracer> search(make_study_kernel<Dim>(kernel, threads));
  Auditor auditor;
  for (std::size_t frame = 0; frame < frames.size(); ++frame) {
    search.step(frames[frame]);
    search.kernel().validate(frames[frame]);
    const std::string fault = auditor.audit(search.contacts(), pairs_by_brute_force(frames[frame]), frame);
    if (!fault.empty()) return "frame " + std::to_string(frame) + ": " + fault;
  }
  return "";
}

template <class Enum>
rc::Gen<Enum> any() {
  return rc::gen::cast<Enum>(
      rc::gen::resize(rc::kNominalSize, rc::gen::inRange(0, static_cast<int>(Enum::kCount))));
}

/// Inside a property.
inline SceneRecipe any_recipe() {
  return {*rc::gen::inRange<std::size_t>(0, 90),
          *any<Layout>(),
          *any<Sizes>(),
          *any<Motion>(),
          *rc::gen::oneOf(rc::gen::just(Units::kPlain), any<Units>()),
          *rc::gen::arbitrary<bool>(),
          *rc::gen::noShrink(rc::gen::arbitrary<std::uint64_t>())};
}

/// For a longer search: RC_PARAMS="seed=2 max_success=5000" kernels_tests
template <class Property>
bool check_seeded(const Property& property) {
  setenv("RC_PARAMS", "seed=1 max_success=100", /*overwrite=*/0);
  return rc::check(property);
}

}  // namespace drumbench::testing
