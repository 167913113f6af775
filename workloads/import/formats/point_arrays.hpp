// What VTK and GSD have in common: particles as one array per property.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "workloads/import/text_format.hpp"

namespace drumbench {

inline constexpr const char* kNotVtk =
    "the file is XML, but not VTK's in UTF-8; save the particles as .vtp or .vtu, or as CSV with the header "
    "x,y,z,radius";

struct NumberType {
  enum Kind { kSigned, kUnsigned, kReal } kind;
  std::size_t bytes;
};

/// An array's numbers as its file has them, once unpacked. Binary ones are all there.
struct StoredNumbers {
  NumberType type;
  enum Form { kText, kLittleEndian, kBigEndian } form;
  std::string data;
};

/// The bits of one number of up to eight bytes.
std::uint64_t bits_in(std::string_view bytes, bool big_endian);
double binary_real(const StoredNumbers& numbers, std::size_t index);

struct PointArray {
  std::string name;
  std::size_t components = 1;
  /// Where its numbers start. 0 in a file without lines.
  std::uint64_t line = 0;
  /// Only the arrays that are used are loaded.
  std::function<StoredNumbers()> load{};
};

struct PointSet {
  std::string path;
  std::size_t count = 0;
  PointArray positions{};
  std::vector<PointArray> arrays{};
  /// What the format prescribes where neither an array nor --radius gives a size.
  std::optional<double> usual_radius{};
};

/// Empties `rows` for a frame of point sets.
void begin_points(const Reading& reading, Rows& rows);

/// Appends a sphere for each point. Its id and size come from the arrays that --columns names, or else from
/// those with the usual names.
void append_spheres(const PointSet& points, const Reading& reading, Rows& rows);

/// Throws InputError if a file declares more points than a frame may have.
void require_room_for(std::uint64_t points, const std::string& path, std::uint64_t line,
                      const Limits& limits);

/// All that is left of a file of one frame, without a byte-order mark.
std::string whole_content(ByteSource& bytes, const Limits& limits);

}  // namespace drumbench
