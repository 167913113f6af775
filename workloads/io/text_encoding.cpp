#include "workloads/io/text_encoding.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

namespace drumbench {
namespace {

using namespace std::string_view_literals;

struct WideEncoding {
  std::string_view byte_order_mark;
  /// Which byte of a code unit holds an ASCII character.
  std::size_t low_byte;

  std::size_t width() const { return byte_order_mark.size(); }

  std::optional<char> ascii(std::string_view unit) const {
    const auto code = static_cast<unsigned char>(unit[low_byte]);
    const auto zeros = static_cast<std::size_t>(std::count(unit.begin(), unit.end(), '\0'));
    if (code == 0 || code > 0x7f || zeros != width() - 1) return std::nullopt;
    return unit[low_byte];
  }

  bool fits(std::string_view head) const {
    if (head.starts_with(byte_order_mark)) return true;
    constexpr std::size_t kEvidence = 8;
    if (head.size() < kEvidence * width()) return false;
    for (std::size_t unit = 0; unit < kEvidence; ++unit) {
      if (!ascii(head.substr(unit * width(), width()))) return false;
    }
    return true;
  }
};

// UTF-32 comes first, as one of its marks starts like one of UTF-16's.
constexpr std::array<WideEncoding, 4> kWideEncodings = {
    {{"\xff\xfe\0\0"sv, 0}, {"\0\0\xfe\xff"sv, 3}, {"\xff\xfe"sv, 0}, {"\xfe\xff"sv, 1}}};

class NarrowingSource final : public ByteSource {
 public:
  NarrowingSource(std::unique_ptr<ByteSource> wide, const WideEncoding& encoding)
      : ByteSource(wide->path()), wide_(std::move(wide)), encoding_(encoding) {}

  void check_the_rest() override { wide_->check_the_rest(); }

 private:
  std::size_t fetch(std::span<char> buffer) override {
    const std::size_t width = encoding_.width();
    std::size_t filled = 0;
    while (filled == 0) {
      const std::size_t ready = wide_->peek(buffer.size() * width).size();
      if (ready == 0) break;
      if (ready < width) throw CutOffData(path(), "the file is cut off within a character; copy it again");
      units_.resize(ready - ready % width);
      wide_->read(units_);
      for (std::size_t at = 0; at < units_.size(); at += width) {
        const std::string_view unit = std::string_view(units_).substr(at, width);
        if (unit != encoding_.byte_order_mark) buffer[filled++] = encoding_.ascii(unit).value_or('?');
      }
    }
    return filled;
  }

  std::unique_ptr<ByteSource> wide_;
  WideEncoding encoding_;
  std::string units_;
};

constexpr std::array<std::pair<std::string_view, const char*>, 12> kForeignFormats = {{
    {"PK\x03\x04"sv, "is a zip archive or a spreadsheet; unpack it, or save it as CSV"},
    {"\xd0\xcf\x11\xe0"sv, "is a spreadsheet; save it as CSV"},
    {"\x28\xb5\x2f\xfd"sv, "is compressed twice; unpack it once"},
    {"\xfd\x37zXZ"sv, "is compressed with xz; unpack it, or use gzip or zstd"},
    {"BZh9"sv, "is compressed with bzip2; unpack it, or use gzip or zstd"},
    {"\x1f\x8b"sv, "is compressed twice; unpack it once"},
    {"\x89HDF"sv, "is an HDF5 file; save the positions and radii as CSV"},
    {"\x93NUMPY"sv, "is a NumPy array; save it as CSV with numpy.savetxt"},
    {"MATLAB 5.0 MAT"sv, "is a MAT-file; save the positions and radii as CSV"},
    {"MATLAB 7.3 MAT"sv, "is a MAT-file; save the positions and radii as CSV"},
    {"LAMMPS data file"sv, "is a LAMMPS data file, not a dump; write one with 'dump custom'"},
    {"LammpS RestartT"sv, "is a LAMMPS restart file, not a dump; write one with 'dump custom'"},
}};

std::string why_binary(std::string_view head) {
  // Since 2020 LAMMPS names the style after the first word. Older dumps start with two small 64-bit numbers.
  const bool named = head.size() > 8 && head.substr(8).starts_with("DUMP");
  const auto is_small = [&](std::size_t word) { return head.substr(8 * word + 5, 3) == "\0\0\0"sv; };
  if (named || (head.size() >= 16 && is_small(0) && is_small(1) && head.substr(8, 5) != "\0\0\0\0\0"sv)) {
    return "looks like a binary LAMMPS dump; convert it with LAMMPS's binary2txt, or dump to a name that "
           "does not end in .bin";
  }
  return "is binary but not a .traj, GSD or VTK file; convert it to a text dump or CSV";
}

}  // namespace

std::unique_ptr<ByteSource> as_text(std::unique_ptr<ByteSource> bytes) {
  const std::string_view head = bytes->peek(64);
  for (const WideEncoding& encoding : kWideEncodings) {
    if (encoding.fits(head)) return std::make_unique<NarrowingSource>(std::move(bytes), encoding);
  }
  for (const auto& [magic, cause] : kForeignFormats) {
    if (head.starts_with(magic)) throw InputError(bytes->path(), 1, std::string("the file ") + cause);
  }
  if (head.find('\0') != std::string_view::npos)
    throw InputError(bytes->path(), 1, "the file " + why_binary(head));
  return bytes;
}

}  // namespace drumbench
