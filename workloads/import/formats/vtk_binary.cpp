#include "workloads/import/formats/vtk_binary.hpp"

#include <fmt/format.h>
#include <lz4.h>
#include <lzma.h>
#include <zlib.h>

#include <limits>
#include <span>

#include "workloads/import/formats/point_arrays.hpp"
#include "workloads/import/table/fields.hpp"

namespace drumbench {
namespace {

class PackedBytes {
 public:
  PackedBytes(std::string_view data, bool is_base64) : rest_(data), is_base64_(is_base64) {}

  std::string take(std::uint64_t size) {
    if (size > rest_.size() + pending_.size()) fail_short();
    std::string bytes = std::move(pending_);
    if (!is_base64_) {
      bytes = rest_.substr(0, size);
      rest_.remove_prefix(size);
    }
    while (bytes.size() < size) decode_four(bytes);
    pending_ = bytes.substr(size);
    bytes.resize(size);
    return bytes;
  }

 private:
  [[noreturn]] static void fail_short() { throw DamagedArray("ends too early"); }

  /// A header may be encoded apart from its data, so padding may come anywhere.
  void decode_four(std::string& bytes) {
    constexpr std::string_view kDigits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    std::uint32_t bits = 0;
    int padding = 0;
    for (int digits = 0; digits < 4; rest_.remove_prefix(1)) {
      if (rest_.empty()) fail_short();
      if (static_cast<unsigned char>(rest_[0]) <= ' ') continue;
      const bool pads = rest_[0] == '=' && digits >= 2;
      const std::size_t value = pads ? 0 : kDigits.find(rest_[0]);
      if (value == std::string_view::npos || (padding > 0 && !pads))
        throw DamagedArray("has " + excerpt(rest_.substr(0, 1)) + " in its base64");
      bits = bits << 6 | static_cast<std::uint32_t>(value);
      padding += pads ? 1 : 0;
      ++digits;
    }
    for (int byte = 2; byte >= padding; --byte) bytes += static_cast<char>(bits >> (8 * byte));
  }

  std::string_view rest_;
  bool is_base64_;
  std::string pending_;
};

/// Returns whether `packed` gave exactly the bytes of `block`.
bool unpack_block(const std::string& compressor, std::string_view packed, std::span<char> block) {
  const auto* from = reinterpret_cast<const unsigned char*>(packed.data());
  auto* to = reinterpret_cast<unsigned char*>(block.data());
  if (compressor == "vtkZLibDataCompressor") {
    uLongf size = block.size();
    return uncompress(to, &size, from, packed.size()) == Z_OK && size == block.size();
  }
  if (compressor == "vtkLZ4DataCompressor") {
    return std::max(packed.size(), block.size()) <= LZ4_MAX_INPUT_SIZE &&
           LZ4_decompress_safe(packed.data(), block.data(), static_cast<int>(packed.size()),
                               static_cast<int>(block.size())) == std::ssize(block);
  }
  if (compressor != "vtkLZMADataCompressor")
    throw DamagedArray("has the unknown compressor " + excerpt(compressor));
  std::uint64_t most_memory = std::uint64_t{1} << 28;
  std::size_t read = 0;
  std::size_t written = 0;
  return lzma_stream_buffer_decode(&most_memory, 0, nullptr, from, &read, packed.size(), to, &written,
                                   block.size()) == LZMA_OK &&
         written == block.size();
}

}  // namespace

std::string unpack_vtk_array(std::string_view data, bool is_base64, const VtkPacking& packing,
                             std::uint64_t size) {
  PackedBytes bytes(data, is_base64);
  const auto next_word = [&] { return bits_in(bytes.take(packing.header_bytes), packing.big_endian); };
  const auto mismatch = [&] {
    return DamagedArray(fmt::format("does not have the {} bytes that its points need", size));
  };
  if (packing.compressor.empty()) {
    // Some writers count the header too.
    const std::uint64_t declared = next_word();
    if (declared != size && declared != size + packing.header_bytes) throw mismatch();
    return bytes.take(size);
  }

  const std::uint64_t blocks = next_word();
  const std::uint64_t block_size = next_word();
  const std::uint64_t last_size = next_word();
  if (block_size == 0 || blocks != (size - 1) / block_size + 1 || last_size % block_size != size % block_size)
    throw mismatch();
  const std::string packed_sizes = bytes.take(blocks * packing.header_bytes);
  std::string whole;
  for (std::uint64_t block = 0; block < blocks; ++block) {
    const std::string_view packed_size =
        std::string_view(packed_sizes).substr(block * packing.header_bytes, packing.header_bytes);
    const std::string packed = bytes.take(bits_in(packed_size, packing.big_endian));
    const std::size_t start = whole.size();
    whole.resize(start + std::min(block_size, size - start));
    if (!unpack_block(packing.compressor, packed, std::span(whole).subspan(start)))
      throw DamagedArray("cannot be unpacked");
  }
  return whole;
}

}  // namespace drumbench
