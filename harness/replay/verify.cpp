#include "harness/replay/verify.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "drumbench/contact_list.hpp"
#include "harness/replay/frame_store.hpp"
#include "harness/system/clocks.hpp"

namespace drumbench {
namespace {

constexpr std::string_view kMissing = "overlaps but is not reported";
constexpr std::string_view kExtra = "is reported but does not overlap, or is reported twice";

std::optional<WrongPair> first_difference(std::span<const Pair> seen, std::span<const Pair> expected,
                                          std::string_view if_only_seen, std::string_view if_only_expected) {
  const auto [one, other] = std::mismatch(seen.begin(), seen.end(), expected.begin(), expected.end());
  if (one == seen.end() && other == expected.end()) return std::nullopt;
  if (other == expected.end() || (one != seen.end() && *one < *other)) return WrongPair{*one, if_only_seen};
  return WrongPair{*other, if_only_expected};
}

std::optional<WrongPair> earlier(const std::optional<WrongPair>& one, const std::optional<WrongPair>& other) {
  return one && (!other || one->pair < other->pair) ? one : other;
}

std::optional<WrongPair> check_events(const PairList& list, const PairChanges& expected) {
  return earlier(first_difference(list.began(), expected.began, "is wrongly listed as begun",
                                  "began but is not listed as begun"),
                 first_difference(list.ended(), expected.ended, "is wrongly listed as ended",
                                  "ended but is not listed as ended"));
}

using Outcome = Verification::Outcome;

/// A kernel may walk its whole structure to describe it.
constexpr std::size_t kFramesPerInspection = 16;
/// A replay's time is not projected from less than this share of the limit.
constexpr double kShareBeforeProjecting = 0.1;

Verification failure(Outcome outcome, std::string reason) {
  Verification verification;
  verification.outcome = outcome;
  verification.reason = std::move(reason);
  return verification;
}

/// A pair goes by the ids that the file gives, unless its slots have none.
std::string describe(const WrongPair& wrong, const FrameCursor& reader) {
  std::vector<std::int64_t> ids;
  reader.read_ids(ids);
  const auto [a, b] = wrong.pair;
  std::string by_slots =
      fmt::format("frame {}: the pair of slots {},{} {}", reader.frame(), a, b, wrong.fault);
  if (a >= b || b >= ids.size()) return by_slots;
  for (const BoxId slot : {a, b}) {
    const double first_bound = reader.bounds()[reader.bounds().size() / ids.size() * slot];
    if (std::isnan(first_bound)) return fmt::format("{}; slot {} is vacant", by_slots, slot);
  }
  return fmt::format("frame {}: the pair {},{} {}", reader.frame(), std::min(ids[a], ids[b]),
                     std::max(ids[a], ids[b]), wrong.fault);
}

void inspect(const KernelAdapter& adapter, Verification& verification) {
  verification.bytes = std::max(verification.bytes, adapter.bytes());
  for (const auto& [name, value] : adapter.statistics()) {
    if (!std::isfinite(value)) continue;
    double& largest = verification.statistics.try_emplace(std::string(name), value).first->second;
    largest = std::max(largest, value);
  }
}

/// Tells from the first steps whether a replay will overrun its limit.
class Pace {
 public:
  Pace(std::size_t frames, double most_seconds) : frames_(frames), most_seconds_(most_seconds) {}

  void add_frame(double seconds) { (done_++ == 0 ? first_build_ : steps_) += seconds; }

  double projected_seconds() const {
    return first_build_ + (done_ > 1 ? steps_ * static_cast<double>(frames_ - 1) / (done_ - 1) : 0.0);
  }

  bool is_too_slow() const {
    const bool telling = first_build_ > most_seconds_ || steps_ > kShareBeforeProjecting * most_seconds_;
    return telling && done_ < frames_ && projected_seconds() > most_seconds_;
  }

 private:
  std::size_t frames_;
  double most_seconds_;
  std::size_t done_ = 0;
  double first_build_ = 0.0;
  double steps_ = 0.0;
};

/// A kernel that throws on valid boxes is wrong, which is no reason to stop measuring the others.
std::optional<Verification> failure_of_step(KernelAdapter& adapter, const FrameCursor& reader) {
  try {
    adapter.set_cell(reader.cell());
    adapter.update(reader.bounds());
    adapter.contacts();
    return std::nullopt;
  } catch (const Declined& declined) {
    return failure(Outcome::declined, declined.what());
  } catch (const ImpossiblePair& wrong) {
    return failure(Outcome::wrong, describe({wrong.pair(), wrong.fault()}, reader));
  } catch (const std::logic_error& error) {
    return failure(Outcome::wrong, fmt::format("frame {}: {}", reader.frame(), error.what()));
  }
}

}  // namespace

std::optional<WrongPair> PairChecker::check(const KernelAdapter& adapter, const PairChanges& expected,
                                            std::size_t slots) {
  collect_moved_entries(adapter.pairs());
  for (const Pair pair : added_) {
    if (pair.a >= pair.b || pair.b >= slots) return WrongPair{pair, "is not two slots in ascending order"};
  }
  sorter_.sort(added_, slots);
  sorter_.sort(removed_, slots);
  subtract(added_, removed_, seen_.began);
  subtract(removed_, added_, seen_.ended);

  const auto wrong = earlier(first_difference(seen_.began, expected.began, kExtra, kMissing),
                             first_difference(seen_.ended, expected.ended, kMissing, kExtra));
  const PairList* list = adapter.contact_list();
  return wrong || list == nullptr ? wrong : check_events(*list, expected);
}

void PairChecker::collect_moved_entries(std::span<const Pair> now) {
  const std::size_t common = std::min(now.size(), before_.size());
  added_.assign(now.data() + common, now.data() + now.size());
  removed_.assign(before_.data() + common, before_.data() + before_.size());
  for (std::size_t i = 0; i < common; ++i) {
    if (now[i] == before_[i]) continue;
    added_.push_back(now[i]);
    removed_.push_back(before_[i]);
  }
  before_.assign(now.begin(), now.end());
}

Verification verify(const FrameStore& store, const ReferencePairs& reference, KernelAdapter& adapter,
                    double most_seconds, const std::function<void(bool)>& in_step) {
  Verification verification;
  PairChecker checker;
  PairChanges expected;
  std::uint64_t position = 0;
  Pace pace(store.frames(), most_seconds);
  FrameCursor reader(store);
  for (Stopwatch watch; reader.next(); watch.lap()) {
    if (in_step) in_step(true);
    const std::optional<Verification> failed = failure_of_step(adapter, reader);
    if (in_step) in_step(false);
    if (failed) return *failed;
    pace.add_frame(watch.lap());

    reference.read(position, expected);
    if (const auto wrong = checker.check(adapter, expected, reader.slots())) {
      return failure(Outcome::wrong, describe(*wrong, reader));
    }
    if (pace.is_too_slow()) {
      return failure(
          Outcome::too_slow,
          fmt::format("a repetition would take {:.3g} s or more; the time limit allows {:.3g} s for each",
                      pace.projected_seconds(), most_seconds));
    }
    if (reader.frame() % kFramesPerInspection == 0) inspect(adapter, verification);
  }
  inspect(adapter, verification);
  verification.seconds = pace.projected_seconds();
  return verification;
}

}  // namespace drumbench
