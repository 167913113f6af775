#include "harness/replay/replay.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <cmath>
#include <cstring>
#include <fstream>
#include <numeric>

#include "drumbench/contact_list.hpp"
#include "harness/system/clocks.hpp"
#include "workloads/input_error.hpp"

namespace drumbench {
namespace {

struct WrongPair {
  Pair pair;
  /// Completes "the pair ...".
  std::string_view fault;
};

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

/// Checks a kernel's pairs frame after frame, exactly, by induction: they were right in the last frame,
/// so they are right now if they changed by just the expected pairs. Only entries that moved need sorting.
class PairChecker {
 public:
  /// Returns a wrong pair, if there is one. After that the checker is of no more use.
  std::optional<WrongPair> check(const KernelAdapter& adapter, const PairChanges& expected,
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

 private:
  void collect_moved_entries(std::span<const Pair> now) {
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

  std::vector<Pair> before_;
  std::vector<Pair> added_;
  std::vector<Pair> removed_;
  PairChanges seen_;
  PairSorter sorter_;
};

std::string lines_of(const FrameCursor& reader, std::span<const Pair> pairs) {
  std::vector<std::int64_t> ids;
  reader.read_ids(ids);
  std::vector<std::pair<std::int64_t, std::int64_t>> named;
  for (const Pair pair : pairs) named.emplace_back(std::minmax(ids.at(pair.a), ids.at(pair.b)));
  std::sort(named.begin(), named.end());
  if (reader.shares_ids()) named.erase(std::unique(named.begin(), named.end()), named.end());
  std::string text;
  const std::string frame = std::to_string(reader.frame()) + ',';
  for (const auto& [a, b] : named)
    text.append(frame).append(std::to_string(a)).append(1, ',').append(std::to_string(b)).append(1, '\n');
  return text;
}

/// A kernel may walk its whole structure to describe it.
constexpr std::size_t kFramesPerInspection = 16;
/// A replay's time is not projected from less than this share of the limit.
constexpr double kShareBeforeProjecting = 0.1;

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

/// A kernel that throws on valid boxes is wrong, which is no reason to stop measuring the others.
std::optional<Verification> failure_of_step(KernelAdapter& adapter, const FrameCursor& reader) {
  try {
    step(adapter, reader);
    return std::nullopt;
  } catch (const Declined& declined) {
    return Verification{Outcome::declined, declined.what()};
  } catch (const ImpossiblePair& wrong) {
    return Verification{Outcome::wrong, describe({wrong.pair, wrong.fault}, reader)};
  } catch (const std::logic_error& error) {
    return Verification{Outcome::wrong, fmt::format("frame {}: {}", reader.frame(), error.what())};
  }
}

}  // namespace

std::uint64_t load_every_line(std::span<const std::byte> memory) {
  constexpr std::size_t kLine = 64;
  // Several streams keep more loads in flight than one. An odd length spreads them over the caches' sets.
  constexpr std::size_t kStreams = 8;
  const std::size_t lines = memory.size() / kLine;
  const std::size_t length = lines < kStreams ? 0 : (lines / kStreams - 1) | 1;
  std::uint64_t sum = 0;
  const auto load = [&](std::size_t line) {
    std::uint64_t word = 0;
    std::memcpy(&word, memory.data() + line * kLine, sizeof word);
    sum += word;
  };
  for (std::size_t line = 0; line < length; ++line) {
    for (std::size_t stream = 0; stream < kStreams; ++stream) load(stream * length + line);
  }
  for (std::size_t line = kStreams * length; line < lines; ++line) load(line);
  [[maybe_unused]] static volatile std::atomic<std::uint64_t> sink;
  sink.store(sum, std::memory_order_relaxed);
  return sum;
}

Evictor::Evictor(std::size_t bytes, int threads)
    : ballast_(bytes / sizeof(std::uint64_t)), workers_(bytes == 0 ? 1 : threads) {
  // Equal pages might be merged by a hypervisor, and would then fill no cache.
  std::iota(ballast_.begin(), ballast_.end(), 0);
}

void Evictor::evict() const {
  if (ballast_.empty()) return;
  workers_.run(workers_.threads(),
               [this](std::size_t) { load_every_line(std::as_bytes(std::span(ballast_))); });
}

void list_pairs(const FrameStore& store, KernelAdapter& adapter, const std::string& path) {
  std::ofstream out(path, std::ios::binary);
  out << "frame,a,b\n";
  for (FrameCursor reader(store); out && reader.next();) {
    try {
      step(adapter, reader);
    } catch (const std::logic_error& error) {
      throw VerificationFailed(fmt::format("frame {}: {}", reader.frame(), error.what()));
    }
    out << lines_of(reader, adapter.pairs());
  }
  if (out.flush()) return;
  throw InputError(
      fmt::format("cannot write the pairs to a scratch file: {}; point TMPDIR at a folder with room",
                  std::strerror(errno)));
}

Verification verify(const FrameStore& store, const ReferencePairs& reference, KernelAdapter& adapter,
                    double most_seconds, const std::function<void(bool)>& in_step) {
  Verification verification;
  PairChecker checker;
  PairChanges expected;
  std::uint64_t position = 0;
  double first_build = 0.0;
  double steps = 0.0;
  FrameCursor reader(store);
  for (Stopwatch watch; reader.next(); watch.lap()) {
    if (in_step) in_step(true);
    const std::optional<Verification> failed = failure_of_step(adapter, reader);
    if (in_step) in_step(false);
    if (failed) return *failed;
    (reader.frame() == 0 ? first_build : steps) += watch.lap();
    // The first steps tell whether the whole replay will overrun its limit.
    const auto frames = static_cast<double>(store.frames() - 1);
    verification.seconds = first_build + steps * frames / std::max<double>(reader.frame(), 1);
    const bool telling = first_build > most_seconds || steps > kShareBeforeProjecting * most_seconds;

    reference.read(position, expected);
    if (const auto wrong = checker.check(adapter, expected, reader.slots())) {
      return Verification{Outcome::wrong, describe(*wrong, reader)};
    }
    if (telling && reader.frame() + 1 < store.frames() && verification.seconds > most_seconds) {
      return Verification{
          Outcome::too_slow,
          fmt::format("a repetition would take {:.3g} s or more; the time limit allows {:.3g} s for each",
                      verification.seconds, most_seconds)};
    }
    if (reader.frame() % kFramesPerInspection == 0) inspect(adapter, verification);
  }
  inspect(adapter, verification);
  return verification;
}

}  // namespace drumbench
