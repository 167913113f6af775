#include "harness/replay/replay.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <iterator>
#include <numeric>

#include "harness/replay/frame_store.hpp"
#include "harness/replay/kernel_adapter.hpp"
#include "workloads/input_error.hpp"

namespace drumbench {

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

void replay(const FrameStore& store, KernelAdapter& adapter, ReplayHooks& hooks) {
  FrameCursor reader(store);
  for (std::size_t frame = 0; reader.next(); ++frame) {
    const Step step{frame, reader.boxes(), reader.bounds()};
    adapter.set_cell(reader.cell());
    hooks.before_update(step);
    adapter.update(step.bounds);
    hooks.between_phases(step);
    adapter.contacts();
    hooks.after_contacts(step);
  }
}

namespace {

std::string lines_of(const FrameCursor& reader, std::span<const Pair> pairs) {
  std::vector<std::int64_t> ids;
  reader.read_ids(ids);
  std::vector<std::pair<std::int64_t, std::int64_t>> named;
  for (const Pair pair : pairs) named.emplace_back(std::minmax(ids.at(pair.a), ids.at(pair.b)));
  std::sort(named.begin(), named.end());
  if (reader.shares_ids()) named.erase(std::unique(named.begin(), named.end()), named.end());
  std::string text;
  for (const auto& [a, b] : named)
    fmt::format_to(std::back_inserter(text), "{},{},{}\n", reader.frame(), a, b);
  return text;
}

}  // namespace

void list_pairs(const FrameStore& store, KernelAdapter& adapter, const std::string& path) {
  std::ofstream out(path, std::ios::binary);
  out << "frame,a,b\n";
  for (FrameCursor reader(store); out && reader.next();) {
    try {
      adapter.set_cell(reader.cell());
      adapter.update(reader.bounds());
      adapter.contacts();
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

}  // namespace drumbench
