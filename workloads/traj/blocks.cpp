#include "workloads/traj/blocks.hpp"

#include <fmt/format.h>
#include <xxhash.h>
#include <zstd.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <new>

namespace drumbench::traj {
namespace {

// Each checksum is seeded with the one before, so that a block that is lost, doubled or moved is noticed.
// The header has its own, so that a damaged size is not mistaken for a file that is cut off.
struct BlockHeader {
  BlockKind kind;
  std::uint64_t packed_size;
  std::uint64_t packed_checksum;
  std::uint64_t header_checksum;
};
static_assert(sizeof(BlockHeader) == 32);

/// Thirty million boxes in 3D.
constexpr std::uint64_t kLargestBlock = std::uint64_t{1} << 31;
/// A polygon of 15 corners takes this much of the info block, which is more than any box takes of a frame.
constexpr std::uint64_t kMostBytesPerBox = 256;
constexpr std::uint64_t kBlockOverhead = 1 << 16;

std::uint64_t checksum_of(std::string_view bytes, std::uint64_t seed) {
  return XXH3_64bits_withSeed(bytes.data(), bytes.size(), seed);
}

template <typename T>
std::string_view bytes_of(const T& value) {
  return {reinterpret_cast<const char*>(&value), sizeof value};
}

std::uint64_t checksum_of(const BlockHeader& header, std::uint64_t seed) {
  return checksum_of(bytes_of(header).substr(0, offsetof(BlockHeader, header_checksum)), seed);
}

}  // namespace

BlockWriter::BlockWriter(const std::filesystem::path& path)
    : file_(path), zstd_(ZSTD_createCCtx(), ZSTD_freeCCtx) {
  if (!zstd_) throw std::bad_alloc();
  file_.write(kMagic);
  file_.write(bytes_of(kVersion));
}

void BlockWriter::write(BlockKind kind, std::string_view content) {
  if (content.size() > kLargestBlock) throw InputError("a frame of over 2 GiB does not fit a .traj file");
  constexpr int kFastLevel = 1;
  packed_.resize(ZSTD_compressBound(content.size()));
  const std::size_t size = ZSTD_compressCCtx(zstd_.get(), packed_.data(), packed_.size(), content.data(),
                                             content.size(), kFastLevel);
  if (ZSTD_isError(size) != 0) throw std::runtime_error(ZSTD_getErrorName(size));
  const std::string_view packed(packed_.data(), size);

  BlockHeader header = {kind, size, checksum_of(packed, checksum_), 0};
  checksum_ = header.header_checksum = checksum_of(header, checksum_);
  file_.write(bytes_of(header));
  file_.write(packed);
}

BlockReader::BlockReader(const std::string& path, const std::optional<Limits>& limits)
    : bytes_(open_bytes(path)), limits_(limits), zstd_(ZSTD_createDCtx(), ZSTD_freeDCtx) {
  if (!zstd_) throw std::bad_alloc();
  read_exactly(kMagic.size(), packed_);
  if (packed_ != kMagic)
    fail_corrupt("it does not start as a .traj file does, as after a transfer in text mode");
  std::uint64_t version = 0;
  read_exactly(sizeof version, packed_);
  std::memcpy(&version, packed_.data(), sizeof version);
  constexpr std::uint64_t kLastPlausibleVersion = 0xffff;
  if (version == 0 || version > kLastPlausibleVersion) fail_corrupt("its version number is damaged");
  if (version > kVersion) {
    throw InputError(
        path, fmt::format("has .traj version {}, which is newer than this program's {}; update drumbench",
                          version, kVersion));
  }
  checksum_ = version_ = version;
}

BlockKind BlockReader::read(std::string& content) {
  ++blocks_begun_;
  BlockHeader header = {};
  read_exactly(sizeof header, packed_);
  std::memcpy(&header, packed_.data(), sizeof header);
  if (header.header_checksum != checksum_of(header, checksum_)) fail_corrupt("a checksum is wrong");
  read_exactly(header.packed_size, packed_);
  if (header.packed_checksum != checksum_of(packed_, checksum_)) fail_corrupt("a checksum is wrong");
  checksum_ = header.header_checksum;
  unpack(content);
  return header.kind;
}

void BlockReader::unpack(std::string& content) {
  const std::uint64_t size = ZSTD_getFrameContentSize(packed_.data(), packed_.size());
  if (size > kLargestBlock) fail_corrupt("a block's size is impossible");
  if (limits_ && size > kBlockOverhead &&
      (size - kBlockOverhead) / kMostBytesPerBox > limits_->boxes_per_frame) {
    fail("a block has room for " + beyond_box_limit(*limits_));
  }
  content.resize(size);
  const std::size_t unpacked =
      ZSTD_decompressDCtx(zstd_.get(), content.data(), content.size(), packed_.data(), packed_.size());
  if (unpacked != size) fail_corrupt("a block cannot be unpacked");
}

// Grows in steps, so that a false size costs no more memory than the file has bytes.
void BlockReader::read_exactly(std::uint64_t count, std::string& bytes) {
  constexpr std::uint64_t kStep = 1 << 22;
  bytes.clear();
  while (bytes.size() < count) {
    const std::size_t had = bytes.size();
    bytes.resize(had + std::min(kStep, count - had));
    if (had + bytes_->read(std::span(bytes).subspan(had)) < bytes.size()) {
      throw InputError(bytes_->path(),
                       fmt::format("is cut off {}; copy or record it again{}", position(), way_out()));
    }
  }
}

void BlockReader::fail_corrupt(const std::string& cause) const {
  throw InputError(bytes_->path(),
                   fmt::format("is corrupt {}: {}; copy or record it again{}", position(), cause, way_out()));
}

void BlockReader::fail(const std::string& cause) const {
  throw InputError(bytes_->path(), fmt::format("is refused {}: {}{}", position(), cause, way_out()));
}

std::string BlockReader::way_out() const {
  // Only the files that users name have limits.
  return limits_ && blocks_begun_ > 2 ? good_frames_hint(blocks_begun_ - 2) : "";
}

std::string BlockReader::position() const {
  return blocks_begun_ < 2 ? "in its header" : fmt::format("after {} good frames", blocks_begun_ - 2);
}

}  // namespace drumbench::traj
