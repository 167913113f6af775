#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "workloads/io/byte_source.hpp"
#include "workloads/io/output_file.hpp"
#include "workloads/limits.hpp"

struct ZSTD_CCtx_s;
struct ZSTD_DCtx_s;

/// The container of a .traj file: a magic number, a version, and compressed, checksummed blocks.
namespace drumbench::traj {

inline constexpr std::string_view kMagic = "\x89TRAJ\r\n\x1a";
inline constexpr std::uint64_t kVersion = 2;

enum class BlockKind : std::uint64_t { kInfo = 1, kFrame = 2, kEnd = 3 };

class BlockWriter {
 public:
  explicit BlockWriter(const std::filesystem::path& path);

  void write(BlockKind kind, std::string_view content);
  void commit() { file_.commit(); }

 private:
  OutputFile file_;
  std::unique_ptr<ZSTD_CCtx_s, std::size_t (*)(ZSTD_CCtx_s*)> zstd_;
  std::string packed_;
  std::uint64_t checksum_ = kVersion;
};

class BlockReader {
 public:
  explicit BlockReader(const std::string& path, const std::optional<Limits>& limits = {});

  std::uint64_t version() const { return version_; }
  BlockKind read(std::string& content);
  bool at_end() { return bytes_->peek(1).empty(); }

  /// These throw an InputError that says how many frames were good.
  [[noreturn]] void fail(const std::string& cause) const;
  [[noreturn]] void fail_corrupt(const std::string& cause) const;

 private:
  void read_exactly(std::uint64_t count, std::string& bytes);
  void unpack(std::string& content);
  std::string position() const;
  std::string way_out() const;

  std::unique_ptr<ByteSource> bytes_;
  std::optional<Limits> limits_;
  std::unique_ptr<ZSTD_DCtx_s, std::size_t (*)(ZSTD_DCtx_s*)> zstd_;
  std::string packed_;
  std::uint64_t version_ = 0;
  std::uint64_t checksum_ = 0;
  std::uint64_t blocks_begun_ = 0;
};

}  // namespace drumbench::traj
