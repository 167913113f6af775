#include "tests/formats/samples.hpp"

#include <zlib.h>
#include <zstd.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <memory>
#include <set>

namespace drumbench::test {

std::vector<std::string> sample_paths(const std::string& project, const std::string& folder) {
  std::vector<std::string> paths;
  const std::string path = project + "/tests/formats/data/" + folder;
  for (const auto& entry : std::filesystem::directory_iterator(path)) {
    paths.push_back(entry.path().string());
  }
  std::sort(paths.begin(), paths.end());
  return paths;
}

void write_bytes(const std::string& path, std::string_view bytes) {
  std::filesystem::remove(path);  // truncating instead makes some file systems wait for the disk
  std::ofstream(path, std::ios::binary) << bytes;
}

std::string bytes_of(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  return {std::istreambuf_iterator<char>(file), {}};
}

std::string gzipped(std::string_view bytes) {
  std::string input(bytes);
  z_stream stream = {};
  deflateInit2(&stream, 1, Z_DEFLATED, MAX_WBITS + 16, 8, Z_DEFAULT_STRATEGY);
  std::string output(deflateBound(&stream, input.size()), '\0');
  stream.next_in = reinterpret_cast<Bytef*>(input.data());
  stream.avail_in = input.size();
  stream.next_out = reinterpret_cast<Bytef*>(output.data());
  stream.avail_out = output.size();
  deflate(&stream, Z_FINISH);
  output.resize(stream.total_out);
  deflateEnd(&stream);
  return output;
}

std::string zstd_packed(std::string_view bytes) {
  const std::unique_ptr<ZSTD_CCtx, std::size_t (*)(ZSTD_CCtx*)> context(ZSTD_createCCtx(), ZSTD_freeCCtx);
  ZSTD_CCtx_setParameter(context.get(), ZSTD_c_checksumFlag, 1);
  std::string packed(ZSTD_compressBound(bytes.size()), '\0');
  packed.resize(ZSTD_compress2(context.get(), packed.data(), packed.size(), bytes.data(), bytes.size()));
  return packed;
}

std::string utf16(std::string_view ascii, bool big_endian) {
  std::string wide;
  for (const char c : ascii) wide += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
  return wide;
}

bool is_valid(const Frame& frame, int dimension) {
  bool valid =
      (frame.shares_ids || std::set(frame.ids.begin(), frame.ids.end()).size() == frame.ids.size()) &&
      frame.bounds.size() == frame.ids.size() * 2 * dimension;
  for (std::size_t i = 0; valid && i < frame.bounds.size(); ++i) {
    const bool is_minimum = i / dimension % 2 == 0;
    valid = std::isfinite(frame.bounds[i]) && (!is_minimum || frame.bounds[i] <= frame.bounds[i + dimension]);
  }
  return valid;
}

}  // namespace drumbench::test
