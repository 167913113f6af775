// VTK's legacy format, in ASCII or binary: keyword lines, each with its numbers below it. A file is one
// frame.
#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <map>
#include <utility>

#include "workloads/import/formats/point_arrays.hpp"
#include "workloads/import/table/fields.hpp"

namespace drumbench {
namespace {

std::optional<NumberType> legacy_type(const std::string& name) {
  using enum NumberType::Kind;
  static const std::map<std::string, NumberType> types = {{"char", {kSigned, 1}},
                                                          {"signed_char", {kSigned, 1}},
                                                          {"unsigned_char", {kUnsigned, 1}},
                                                          {"short", {kSigned, 2}},
                                                          {"unsigned_short", {kUnsigned, 2}},
                                                          {"int", {kSigned, 4}},
                                                          {"unsigned_int", {kUnsigned, 4}},
                                                          {"long", {kSigned, 8}},
                                                          {"unsigned_long", {kUnsigned, 8}},
                                                          {"vtkidtype", {kSigned, 4}},
                                                          {"vtktypeint32", {kSigned, 4}},
                                                          {"vtktypeuint32", {kUnsigned, 4}},
                                                          {"vtktypeint64", {kSigned, 8}},
                                                          {"vtktypeuint64", {kUnsigned, 8}},
                                                          {"float", {kReal, 4}},
                                                          {"double", {kReal, 8}}};
  const auto found = types.find(name);
  return found == types.end() ? std::nullopt : std::optional(found->second);
}

/// Finds the points and their arrays in a file's content, which must outlive them.
class LegacyParser {
 public:
  LegacyParser(std::string_view content, const Reading& reading)
      : rest_(content), reading_(reading), points_{reading.lines.path()} {}

  PointSet parse() {
    take_line();
    take_line();
    require_keywords();
    is_binary_ = keyword() == "binary";
    if (!is_binary_ && keyword() != "ascii")
      fail("expected ASCII or BINARY, but found " + excerpt(words_[0]));
    while (next_keywords()) read_section();
    if (!points_.positions.load) fail("the file is cut off before its POINTS; copy or write it again");
    return points_;
  }

 private:
  std::string_view take_line() {
    line_ = next_line_++;
    const std::size_t end = rest_.find('\n');
    if (end == std::string_view::npos) fail_cut("in the middle of this line");
    const std::string_view line = rest_.substr(0, end);
    rest_.remove_prefix(end + 1);
    return trim(line.substr(0, line.find('\r')));
  }

  /// Returns whether a word follows.
  bool skip_blanks() {
    for (; !rest_.empty() && static_cast<unsigned char>(rest_[0]) <= ' '; rest_.remove_prefix(1))
      next_line_ += rest_[0] == '\n' ? 1 : 0;
    return !rest_.empty();
  }

  bool next_keywords() {
    if (!skip_blanks()) return false;
    const std::string_view line = take_line();
    if (!split_fields(line, ' ', words_) || words_.empty()) words_ = {line};
    return true;
  }

  void require_keywords() {
    if (!next_keywords()) fail_cut("after this line");
  }

  /// In a binary file, numbers may start with bytes that look like blanks, so none is skipped unless it fits.
  bool takes_keywords(std::string_view keyword) {
    const std::size_t start = std::min(rest_.find_first_not_of(" \t\r\n"), rest_.size());
    return lower_case(rest_.substr(start, keyword.size())) == keyword && next_keywords();
  }

  std::string keyword() const { return lower_case(words_[0]); }

  std::string_view word(std::size_t index) const {
    if (index >= words_.size()) fail(excerpt(words_[0]) + " lacks a value; write the file again");
    return words_[index];
  }

  std::uint64_t count(std::size_t index) const {
    const std::string_view text = word(index);
    std::uint64_t value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc() || end != text.data() + text.size())
      fail(excerpt(text) + " is not a count; write the file again");
    return value;
  }

  void read_section() {
    static const std::map<std::string, std::size_t> components = {
        {"vectors", 3},    {"normals", 3},      {"tensors", 9},   {"tensors6", 6},
        {"global_ids", 1}, {"pedigree_ids", 1}, {"edge_flags", 1}};
    const std::string key = keyword();
    const char* const colour_type = is_binary_ ? "unsigned_char" : "float";
    if (key == "dataset") {
      if (lower_case(word(1)) == "polydata" || lower_case(word(1)) == "unstructured_grid") return;
      fail(fmt::format("the data set is a {}, not particles; leave this file out", excerpt(word(1))));
    } else if (key == "points") {
      require_room_for(count(1), points_.path, line_, reading_.options.limits);
      points_.count = count(1);
      points_.positions = take_array("POINTS", word(2), points_.count, 3);
    } else if (key == "point_data" || key == "cell_data") {
      tuples_ = count(1);
      is_of_points_ = key == "point_data";
    } else if (key == "scalars") {
      const Fields header = words_;
      const std::uint64_t width = words_.size() > 3 ? count(3) : 1;
      const std::string_view type = word(2);
      takes_keywords("lookup_table");
      add_array(header[1], type, tuples_, width);
    } else if (components.contains(key)) {
      add_array(word(1), word(2), tuples_, components.at(key));
    } else if (key == "texture_coordinates" || key == "color_scalars") {
      take_array(word(1), key == "color_scalars" ? colour_type : word(3), tuples_, count(2));
    } else if (key == "lookup_table") {
      take_array(word(1), colour_type, count(2), 4);
    } else if (key == "field") {
      for (std::uint64_t left = count(2); left > 0; --left) {
        require_keywords();
        if (keyword() != "null_array") add_array(word(0), word(3), count(2), count(1));
      }
    } else {
      skip_cells(key);
    }
  }

  void skip_cells(const std::string& key) {
    constexpr std::array kKinds{"cells", "vertices", "lines", "polygons", "triangle_strips"};
    if (key == "cell_types") return static_cast<void>(take_array(key, "int", count(1), 1));
    if (std::find(kKinds.begin(), kKinds.end(), key) == kKinds.end())
      fail(fmt::format("expected a keyword, but found {}; is a count above it wrong? Write the file again",
                       excerpt(words_[0])));
    const std::uint64_t offsets = count(1);
    const std::uint64_t size = count(2);
    if (!takes_keywords("offsets")) return static_cast<void>(take_array(key, "int", size, 1));
    take_array(key, word(1), offsets, 1);
    require_keywords();
    take_array(key, word(1), size, 1);
  }

  void add_array(std::string_view name, std::string_view type, std::uint64_t tuples,
                 std::uint64_t components) {
    if (is_of_points_ && tuples != points_.count)
      fail(fmt::format("the array {} has {} entries for {} points; write the file again", excerpt(name),
                       tuples, points_.count));
    const PointArray array = take_array(name, type, tuples, components);
    if (is_of_points_ && array.load) points_.arrays.push_back(array);
  }

  /// Without `load` if it holds bits or strings.
  PointArray take_array(std::string_view name, std::string_view type_name, std::uint64_t tuples,
                        std::uint64_t components) {
    PointArray array{std::string(name), components, is_binary_ ? line_ : next_line_};
    for (std::size_t at = 0; (at = array.name.find("%20")) != std::string::npos;)
      array.name.replace(at, 3, " ");
    if (components > 0 && tuples / 8 > rest_.size() / components) fail_cut("in the array " + excerpt(name));
    const std::uint64_t values = tuples * components;
    const std::string kind = lower_case(type_name);
    if (const std::optional<NumberType> type = legacy_type(kind)) {
      const std::string_view data =
          is_binary_ ? take_bytes(values * type->bytes, name) : take_words(values, name);
      const auto form = is_binary_ ? StoredNumbers::kBigEndian : StoredNumbers::kText;
      array.load = [=] { return StoredNumbers{*type, form, std::string(data)}; };
    } else if (kind == "bit") {
      is_binary_ ? take_bytes((values + 7) / 8, name) : take_words(values, name);
    } else if (kind == "string" || kind == "utf8_string") {
      for (std::uint64_t left = values; left > 0; --left) skip_string(name);
    } else {
      fail(fmt::format("the array {} has the unknown type {}; write the file without it", excerpt(name),
                       excerpt(kind)));
    }
    if (takes_keywords("metadata")) skip_metadata(components);
    return array;
  }

  std::string_view take_bytes(std::uint64_t size, std::string_view name) {
    if (size > rest_.size()) fail_cut("in the array " + excerpt(name));
    const std::string_view data = rest_.substr(0, size);
    next_line_ += std::count(data.begin(), data.end(), '\n');
    rest_.remove_prefix(size);
    return data;
  }

  std::string_view take_words(std::uint64_t count, std::string_view name) {
    const std::string_view start = rest_;
    for (std::uint64_t left = count; left > 0; --left) {
      if (!skip_blanks()) fail_cut("in the array " + excerpt(name));
      while (!rest_.empty() && static_cast<unsigned char>(rest_[0]) > ' ') rest_.remove_prefix(1);
    }
    if (rest_.empty() && count > 0)
      reading_.doubts.insert("the last line has no line break, so its last number may be cut off");
    return start.substr(0, start.size() - rest_.size());
  }

  /// In binary, the top two bits say whether the length takes 8, 4, 2 or 1 bytes.
  void skip_string(std::string_view name) {
    if (!is_binary_ || rest_.empty()) return static_cast<void>(take_line());
    const std::size_t width = 8 >> (static_cast<unsigned char>(rest_[0]) >> 6);
    take_bytes(bits_in(take_bytes(width, name), true) & ~std::uint64_t{0} >> (66 - 8 * width), name);
  }

  /// It ends with a blank line, but the name of a component may be blank too.
  void skip_metadata(std::uint64_t components) {
    for (std::string_view line = "-"; !line.empty() && !rest_.empty();) {
      line = take_line();
      for (std::uint64_t left = line == "COMPONENT_NAMES" ? components : 0; left > 0; --left) take_line();
    }
  }

  [[noreturn]] void fail_cut(const std::string& where) const {
    fail("the file is cut off " + where + "; copy or write it again");
  }
  [[noreturn]] void fail(const std::string& cause) const { throw InputError(points_.path, line_, cause); }

  std::string_view rest_;
  const Reading& reading_;
  PointSet points_;
  Fields words_;
  std::uint64_t line_ = 1;
  std::uint64_t next_line_ = 1;
  bool is_binary_ = false;
  /// Of the POINT_DATA or CELL_DATA that the next arrays belong to.
  std::uint64_t tuples_ = 0;
  bool is_of_points_ = false;
};

class VtkLegacyReader final : public FrameReader {
 public:
  explicit VtkLegacyReader(const Reading& reading) : reading_(reading) {}

  bool read_header(FrameHeader& /*header*/) override { return !std::exchange(is_read_, true); }

  void read_rows(Rows& rows) override {
    begin_points(reading_, rows);
    const std::string content = whole_content(reading_.lines.bytes(), reading_.options.limits);
    append_spheres(LegacyParser(content, reading_).parse(), reading_, rows);
  }

 private:
  Reading reading_;
  bool is_read_ = false;
};

}  // namespace

const TextFormat kVtkLegacy = {.name = "VTK",
                               .recording_advice = "a file for each of 1000 consecutive steps",
                               .pads_z = true,
                               .open = open_with<VtkLegacyReader>,
                               .recognises_bytes = [](std::string_view head) {
                                 return lower_case(head.substr(0, 20)).find("# vtk datafile") <= 3;
                               }};

}  // namespace drumbench
