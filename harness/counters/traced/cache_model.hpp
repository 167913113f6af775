// The two models that a trace feeds. Both replace the line that was least recently used.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <utility>
#include <vector>

#include "harness/counters/counts.hpp"
#include "harness/system/topology.hpp"

namespace drumbench::counters {

/// One real cache, with a power of two of sets.
class SetCache {
 public:
  explicit SetCache(const Cache& cache)
      : shift_(std::countr_zero(static_cast<unsigned>(cache.line_bytes))),
        ways_(cache.ways),
        set_mask_(cache.bytes / cache.line_bytes / ways_ - 1),
        tags_((set_mask_ + 1) * ways_) {}

  /// Brings in the address's line, and says whether it was there. A set keeps its latest line first.
  bool hits(std::uint64_t address) {
    const std::uint64_t line = address >> shift_;
    std::uint64_t* set = &tags_[(line & set_mask_) * ways_];
    std::uint64_t carried = line;
    for (std::size_t way = 0; way < ways_; ++way) {
      std::swap(carried, set[way]);
      if (carried == line) return true;
    }
    return false;
  }

 private:
  int shift_;
  std::size_t ways_;
  std::uint64_t set_mask_;
  std::vector<std::uint64_t> tags_;
};

/// Fully associative caches of all the curve's sizes at once. Lines are listed from the latest to the oldest,
/// and each cache holds a front part of that list. A line's band is the smallest cache that holds it, so an
/// access costs one move for each cache that misses.
class LruStack {
 public:
  static constexpr int kLineShift = 6;
  /// The band of a line that was never touched. Band kCurveSizes is in no cache.
  static constexpr std::uint8_t kUnseen = 255;

  struct Line {
    std::uint32_t newer = 0;
    std::uint32_t older = 0;
    std::uint8_t band = kUnseen;
    /// These are the caller's.
    std::uint8_t structure = 0;
    std::uint16_t eviction = 0;
    std::uint32_t step = 0;
  };

  /// So large a block is mapped apart, and leaves the kernel's heap as it would be without a trace.
  LruStack() { lines_.reserve(std::size_t{1} << 22); }

  /// Makes this line the latest. Gives its record, valid until the next call, and the band that it was in.
  std::pair<Line&, std::uint8_t> touch(std::uint64_t number) {
    const std::uint32_t id = id_of(number);
    Line* const lines = lines_.data();
    Line& line = lines[id];
    const std::uint8_t was = line.band;
    if (was == kUnseen) append(id);
    for (std::size_t size = 0; size < line.band; ++size) {
      Line& pushed_out = lines[oldest_[size]];
      pushed_out.band = size + 1;
      oldest_[size] = pushed_out.newer;
    }
    if (oldest_[line.band] == id) oldest_[line.band] = line.newer;
    lines[line.newer].older = line.older;
    lines[line.older].newer = line.newer;
    line.band = 0;
    insert_after(0, id);
    return {line, was};
  }

 private:
  static constexpr std::uint64_t kBlockLines = 1024;
  static constexpr int kBlockBits = 20;

  /// Records are made for a block of memory at a time. The table of blocks never grows, for the same reason.
  std::uint32_t id_of(std::uint64_t number) {
    const std::uint64_t block = number / kBlockLines;
    std::size_t slot = block * 0x9E3779B97F4A7C15 >> (64 - kBlockBits);
    while (blocks_[slot].second != 0 && blocks_[slot].first != block) slot = (slot + 1) % blocks_.size();
    if (blocks_[slot].second == 0) [[unlikely]] {
      if (lines_.size() / kBlockLines > blocks_.size() / 2) throw CounterError("it touches over 32 GiB");
      blocks_[slot] = {block, lines_.size()};
      lines_.resize(lines_.size() + kBlockLines);
    }
    return blocks_[slot].second + number % kBlockLines;
  }

  void insert_after(std::uint32_t newer, std::uint32_t id) {
    lines_[id].newer = newer;
    lines_[id].older = lines_[newer].older;
    lines_[lines_[newer].older].newer = id;
    lines_[newer].older = id;
  }

  void append(std::uint32_t id) {
    insert_after(lines_[0].newer, id);
    lines_[id].band = filling_;
    if (filling_ < kCurveSizes && ++listed_ == curve_bytes(filling_) >> kLineShift) oldest_[filling_++] = id;
  }

  /// A ring, in which record 0 stands before the latest line and after the oldest.
  std::vector<Line> lines_{1};
  /// The oldest line of each cache that is full.
  std::array<std::uint32_t, kCurveSizes + 1> oldest_{};
  /// The smallest cache that is not full.
  std::uint8_t filling_ = 0;
  std::uint64_t listed_ = 0;
  /// A block's number, and its first record.
  std::vector<std::pair<std::uint64_t, std::uint32_t>> blocks_{std::size_t{1} << kBlockBits};
};

}  // namespace drumbench::counters
