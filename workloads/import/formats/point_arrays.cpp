#include "workloads/import/formats/point_arrays.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>

#include "workloads/import/table/column_map.hpp"
#include "workloads/import/table/fields.hpp"
#include "workloads/import/table/numbers.hpp"

namespace drumbench {
namespace {

std::uint64_t bits_at(const StoredNumbers& numbers, std::size_t index) {
  const std::size_t width = numbers.type.bytes;
  const std::uint64_t bits = bits_in(std::string_view(numbers.data).substr(index * width, width),
                                     numbers.form == StoredNumbers::kBigEndian);
  if (numbers.type.kind != NumberType::kSigned) return bits;
  const std::size_t unused = 64 - 8 * width;
  return static_cast<std::uint64_t>(static_cast<std::int64_t>(bits << unused) >> unused);
}

/// Goes through one array's numbers. Failures name the array and the line.
class ArrayCursor {
 public:
  ArrayCursor(const PointSet& points, const PointArray& array)
      : points_(points), array_(array), numbers_(array.load()), line_(array.line) {}

  std::uint64_t line() const { return line_; }

  double real() {
    double value = 0;
    if (numbers_.form != StoredNumbers::kText) {
      value = binary_real(numbers_, taken_++);
    } else if (const std::string_view word = next_word(); !parse_real(word, value)) {
      fail(excerpt(word) + " is not a number; write the file again");
    }
    if (!std::isfinite(value))
      fail(fmt::format("{} is not a finite number; did the simulation blow up?", value));
    return value;
  }

  std::int64_t whole() {
    if (numbers_.form != StoredNumbers::kText && numbers_.type.kind != NumberType::kReal) {
      const auto value = static_cast<std::int64_t>(bits_at(numbers_, taken_++));
      if (value < 0 && numbers_.type.kind == NumberType::kUnsigned)
        fail("an id does not fit a signed 64-bit integer");
      return value;
    }
    if (numbers_.form == StoredNumbers::kText) {
      skip_spaces();
      std::int64_t value = 0;
      const char* start = &numbers_.data[at_];
      const auto [end, error] = std::from_chars(start, numbers_.data.data() + numbers_.data.size(), value);
      if (error == std::errc() && static_cast<unsigned char>(*end) <= ' ') return next_word(), value;
    }
    const double value = real();
    if (value != std::trunc(value) || std::abs(value) >= 0x1p53)
      fail(fmt::format("{} is no id; name the right array with --columns id=NAME, or say id=none", value));
    return static_cast<std::int64_t>(value);
  }

  void require_end() {
    if (numbers_.form == StoredNumbers::kText && skip_spaces())
      fail(fmt::format("there are more numbers than {} points have; write the file again", points_.count));
  }

  [[noreturn]] void fail(const std::string& cause) const {
    throw InputError(points_.path, line_,
                     fmt::format("in the array {}, at point {}: {}", excerpt(array_.name),
                                 (std::max<std::size_t>(taken_, 1) - 1) / array_.components, cause));
  }

 private:
  /// Returns whether a word follows.
  bool skip_spaces() {
    const std::string& text = numbers_.data;
    for (; at_ < text.size() && static_cast<unsigned char>(text[at_]) <= ' '; ++at_)
      line_ += text[at_] == '\n' ? 1 : 0;
    return at_ < text.size();
  }

  std::string_view next_word() {
    ++taken_;
    if (!skip_spaces())
      fail(fmt::format("the numbers end before all {} points have theirs; write the file again",
                       points_.count));
    const std::size_t start = at_;
    while (at_ < numbers_.data.size() && static_cast<unsigned char>(numbers_.data[at_]) > ' ') ++at_;
    return std::string_view(numbers_.data).substr(start, at_ - start);
  }

  const PointSet& points_;
  const PointArray& array_;
  StoredNumbers numbers_;
  std::uint64_t line_;
  std::size_t at_ = 0;
  std::size_t taken_ = 0;
};

std::string scalar_names(const PointSet& points) {
  std::vector<std::string> names;
  for (const PointArray& array : points.arrays) {
    if (array.components == 1) names.push_back(array.name);
  }
  return names.empty() ? "none" : listed(names);
}

const PointArray* scalar_named(const PointSet& points, std::string_view name) {
  const auto found = std::find_if(points.arrays.begin(), points.arrays.end(), [&](const PointArray& array) {
    return array.components == 1 && plain_name(array.name) == name;
  });
  return found == points.arrays.end() ? nullptr : &*found;
}

const PointArray* array_for(const std::string& ours, std::initializer_list<const char*> usual_names,
                            const PointSet& points, const ColumnMap& map) {
  if (const std::string theirs = map.their_name_for(ours); !theirs.empty()) {
    const PointArray* array = scalar_named(points, theirs);
    if (array != nullptr || theirs == "none") return array;
    throw InputError(points.path,
                     fmt::format("--columns asks for {}, but the arrays with one number per point are: {}",
                                 excerpt(theirs), scalar_names(points)));
  }
  for (const char* name : usual_names) {
    if (const PointArray* array = scalar_named(points, name)) return array;
  }
  return nullptr;
}

double radius_without_array(const PointSet& points, const Reading& reading) {
  for (const PointArray& array : points.arrays) {
    const std::string name = plain_name(array.name);
    if (!reading.options.radius ||
        (name.find("radi") == std::string::npos && name.find("diam") == std::string::npos))
      continue;
    reading.doubts.insert(
        fmt::format("--radius is used, and not the array {}; --columns can name it", excerpt(array.name)));
    break;
  }
  if (reading.options.radius) return *reading.options.radius;
  if (!points.usual_radius) {
    throw InputError(
        points.path, points.positions.line,
        "no array is named 'radius' or 'diameter'; give all particles one with --radius R, or name the "
        "array with --columns radius=NAME. The arrays with one number per point are: " +
            scalar_names(points));
  }
  reading.doubts.insert(
      fmt::format("the file has no diameters, which its format takes to be {}; --radius R gives another size",
                  2 * *points.usual_radius));
  return *points.usual_radius;
}

}  // namespace

std::uint64_t bits_in(std::string_view bytes, bool big_endian) {
  std::uint64_t bits = 0;
  for (std::size_t i = 0; i < bytes.size(); ++i)
    bits = bits << 8 | static_cast<unsigned char>(bytes[big_endian ? i : bytes.size() - 1 - i]);
  return bits;
}

double binary_real(const StoredNumbers& numbers, std::size_t index) {
  const std::uint64_t bits = bits_at(numbers, index);
  if (numbers.type.kind == NumberType::kSigned) return static_cast<double>(static_cast<std::int64_t>(bits));
  if (numbers.type.kind == NumberType::kUnsigned) return static_cast<double>(bits);
  return numbers.type.bytes == 4 ? std::bit_cast<float>(static_cast<std::uint32_t>(bits))
                                 : std::bit_cast<double>(bits);
}

void begin_points(const Reading& reading, Rows& rows) {
  const ColumnMap map(reading.options.columns);
  const bool drops_z = map.their_name_for("z") == "none";
  const std::size_t understood = (drops_z ? 1 : 0) + (map.maps("id") ? 1 : 0) + (map.maps("radius") ? 1 : 0) +
                                 (map.maps("diameter") ? 1 : 0);
  if (understood < reading.options.columns.size()) {
    throw InputError(
        reading.lines.path(),
        "has arrays and not columns, so --columns takes only id=NAME, radius=NAME, diameter=NAME and z=none");
  }
  rows.restart(drops_z ? 2 : 3);
}

void append_spheres(const PointSet& points, const Reading& reading, Rows& rows) {
  if (points.count == 0) return;
  require_room_for(rows.rows.size() + points.count, points.path, points.positions.line,
                   reading.options.limits);
  const ColumnMap map(reading.options.columns);
  const PointArray* ids =
      array_for("id", {"id", "ids", "particleid", "globalid", "globalids", "pointid"}, points, map);
  const PointArray* diameters =
      array_for("diameter", {"diameter", "diameters", "particles/diameter"}, points, map);
  const PointArray* radii = array_for("radius", {"radius", "radii", "r"}, points, map);
  const bool has_radii = radii != nullptr && (diameters == nullptr || !map.maps("diameter"));

  ArrayCursor position(points, points.positions);
  std::optional<ArrayCursor> id;
  std::optional<ArrayCursor> size;
  if (ids != nullptr) id.emplace(points, *ids);
  if (has_radii || diameters != nullptr) size.emplace(points, has_radii ? *radii : *diameters);
  const double only_radius = size ? 0 : radius_without_array(points, reading);
  for (std::size_t point = 0; point < points.count; ++point) {
    Row row{};
    row.id = id ? id->whole() : std::ssize(rows.rows);
    const double radius = size ? size->real() * (has_radii ? 1 : 0.5) : only_radius;
    if (size && radius < 0)
      size->fail("the size is negative; name the right array with --columns radius=NAME");
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const double centre = position.real();
      row.min[axis] = centre - radius;
      row.max[axis] = centre + radius;
      if (std::isinf(row.max[axis] - row.min[axis]))
        position.fail("the box is infinite; did the simulation blow up?");
      if (axis == 2) rows.include_z(centre, centre);
    }
    row.line = points.path != reading.lines.path() ? 0 : id ? id->line() : position.line();
    rows.rows.push_back(row);
  }
  position.require_end();
  if (id) id->require_end();
  if (size) size->require_end();
}

void require_room_for(std::uint64_t points, const std::string& path, std::uint64_t line,
                      const Limits& limits) {
  constexpr std::uint64_t kBeyondAnyMemory = std::uint64_t{1} << 40;
  if (points <= std::min<std::uint64_t>(limits.boxes_per_frame, kBeyondAnyMemory)) return;
  throw InputError(path, line,
                   fmt::format("the frame declares {} particles, {}", points, beyond_box_limit(limits)));
}

std::string whole_content(ByteSource& bytes, const Limits& limits) {
  constexpr std::size_t kChunk = std::size_t{1} << 16;
  constexpr std::size_t kMostBytesPerBox = 1024;
  std::string content;
  std::size_t filled = 0;
  while (filled == content.size()) {
    if (filled / kMostBytesPerBox > std::max(kChunk, limits.boxes_per_frame))
      throw InputError(bytes.path(), "has room for " + beyond_box_limit(limits));
    content.resize(filled + kChunk);
    filled += bytes.read(std::span(content).subspan(filled));
  }
  content.resize(filled);
  if (content.starts_with("\xef\xbb\xbf")) content.erase(0, 3);
  return content;
}

}  // namespace drumbench
