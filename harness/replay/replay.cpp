#include "harness/replay/replay.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <iterator>
#include <numeric>

#include "harness/replay/frame_store.hpp"
#include "harness/replay/kernel_adapter.hpp"
#include "workloads/input_error.hpp"

namespace drumbench {

Evictor::Evictor(std::size_t bytes, int threads)
    : ballast_(bytes / sizeof(std::uint64_t)), workers_(bytes == 0 ? 1 : threads) {
  // Equal pages might be merged by a hypervisor, and would then fill no cache.
  std::iota(ballast_.begin(), ballast_.end(), 0);
}

void Evictor::evict() const {
  if (ballast_.empty()) return;
  constexpr std::size_t kWordsPerLine = 64 / sizeof(std::uint64_t);
  workers_.run(workers_.threads(), [this](std::size_t /*thread*/) {
    const volatile std::uint64_t* words = ballast_.data();
    for (std::size_t i = 0, count = ballast_.size(); i < count; i += kWordsPerLine) words[i];
  });
}

void replay(const FrameStore& store, KernelAdapter& adapter, ReplayHooks& hooks,
            const ReplayOptions& options) {
  const Evictor evictor(options.evict_bytes, options.evict_threads);
  FrameCursor reader(store);
  for (std::size_t frame = 0; frame < options.frames; ++frame) {
    evictor.evict();
    if (!reader.next()) return;
    const Step step{frame, reader.boxes(), reader.bounds()};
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
