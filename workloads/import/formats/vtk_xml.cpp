// VTK's XML formats. A .vtp or .vtu is one frame, a .pvtp or .pvtu lists its pieces, and a .pvd lists frames.
// pugixml reads no DTD, so it expands no entity that a file declares.
#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <filesystem>
#include <map>
#include <pugixml.hpp>

#include "workloads/import/formats/point_arrays.hpp"
#include "workloads/import/formats/vtk_binary.hpp"
#include "workloads/import/table/fields.hpp"
#include "workloads/import/table/numbers.hpp"

namespace drumbench {
namespace {

std::optional<NumberType> xml_type(std::string_view name) {
  using enum NumberType::Kind;
  if (name == "Float32" || name == "Float64") return NumberType{kReal, name == "Float32" ? 4U : 8U};
  for (const std::size_t bytes : {1, 2, 4, 8}) {
    if (name == fmt::format("Int{}", 8 * bytes)) return NumberType{kSigned, bytes};
    if (name == fmt::format("UInt{}", 8 * bytes)) return NumberType{kUnsigned, bytes};
  }
  return std::nullopt;
}

std::string_view text_of(pugi::xml_node node, const char* attribute) {
  return trim(node.attribute(attribute).value());
}

class VtkXmlFile {
 public:
  VtkXmlFile(ByteSource& bytes, const Reading& reading)
      : path_(bytes.path()), reading_(reading), content_(whole_content(bytes, reading.options.limits)) {
    parse();
    root_ = document_.child("VTKFile");
    if (root_.empty()) throw InputError(path_, 1, kNotVtk);
    packing_ = {text_of(root_, "byte_order") == "BigEndian",
                text_of(root_, "header_type") == "UInt64" ? 8U : 4U,
                std::string(text_of(root_, "compressor"))};
  }

  bool is_collection() const { return type() == "Collection"; }

  /// A collection's files by their times. Those of one time are the parts of one frame.
  std::map<double, std::vector<std::string>> frames() const {
    std::map<double, std::vector<std::string>> frames;
    for (const pugi::xml_node entry : root_.child("Collection").children("DataSet")) {
      double time = 0;
      const std::string_view text = text_of(entry, "timestep");
      if (!text.empty() && !(parse_real(text, time) && std::isfinite(time)))
        fail(entry, "the timestep " + excerpt(text) + " is not a number; correct it");
      frames[time].push_back(file_named_in(entry, "file"));
    }
    if (frames.empty()) fail(root_, "the collection lists no files; was it written to its end?");
    return frames;
  }

  /// The files that a parallel one consists of.
  std::vector<std::string> sources() const {
    std::vector<std::string> paths;
    for (const pugi::xml_node piece : data_set().children("Piece"))
      paths.push_back(file_named_in(piece, "Source"));
    return paths;
  }

  bool is_parallel() const { return type() == "PPolyData" || type() == "PUnstructuredGrid"; }

  void append_pieces(Rows& rows) const {
    if (type() != "PolyData" && type() != "UnstructuredGrid")
      fail(root_, fmt::format("the data set is a {}, not particles; leave this file out", excerpt(type())));
    if (data_set().empty()) fail(root_, fmt::format("there is no {} in it; write the file again", type()));
    for (const pugi::xml_node piece : data_set().children("Piece")) {
      PointSet points{path_, count_in(piece, "NumberOfPoints")};
      require_room_for(points.count, path_, line_of(piece), reading_.options.limits);
      if (points.count == 0) continue;
      points.positions = array_in(piece.child("Points").child("DataArray"), points.count);
      if (points.positions.components != 3)
        fail(piece, "it has no Points with three components; write the file again");
      points.positions.name = "Points";
      for (const pugi::xml_node array : piece.child("PointData").children("DataArray"))
        points.arrays.push_back(array_in(array, points.count));
      append_spheres(points, reading_, rows);
    }
  }

 private:
  std::string type() const { return std::string(text_of(root_, "type")); }
  pugi::xml_node data_set() const { return root_.child(type().c_str()); }

  /// Appended data need not be text, so the parser gets only what comes before them.
  void parse() {
    const std::size_t tag_end = content_.find('>', content_.find("<AppendedData"));
    std::string head;
    if (tag_end != std::string::npos && content_[tag_end - 1] != '/') {
      const std::size_t end = content_.rfind("</AppendedData");
      if (end == std::string::npos || end < tag_end)
        throw InputError(path_, line_at(tag_end),
                         "the file is cut off in its appended data; copy or write it again");
      const std::size_t start = std::min(content_.find('_', tag_end), end - 1) + 1;
      appended_ = std::string_view(content_).substr(start, end - start);
      head = content_.substr(0, tag_end + 1) + content_.substr(end);
    }
    const std::string& xml = head.empty() ? content_ : head;
    const pugi::xml_parse_result result =
        document_.load_buffer(xml.data(), xml.size(), pugi::parse_default, pugi::encoding_utf8);
    if (result.status == pugi::status_out_of_memory) throw std::bad_alloc();
    if (result.status == pugi::status_ok) return;
    const bool is_cut = content_.find("</VTKFile>") == std::string::npos;
    if (is_cut && content_.find("<VTKFile") == std::string::npos && content_.size() > 1024)
      throw InputError(path_, 1, kNotVtk);
    throw InputError(
        path_, line_at(result.offset),
        is_cut ? "the file is cut off; copy or write it again"
               : fmt::format("the XML is damaged ({}); copy or write it again", result.description()));
  }

  std::string file_named_in(pugi::xml_node entry, const char* attribute) const {
    if (text_of(entry, attribute).empty()) fail(entry, "it names no file; correct it");
    return (std::filesystem::path(path_).parent_path() / text_of(entry, attribute)).string();
  }

  std::uint64_t count_in(pugi::xml_node node, const char* attribute) const {
    const std::string_view text = text_of(node, attribute);
    std::uint64_t value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error == std::errc() && end == text.data() + text.size()) return value;
    fail(node, fmt::format("{} is {}, which is not a count; write the file again", attribute, excerpt(text)));
  }

  PointArray array_in(pugi::xml_node node, std::size_t points) const {
    const std::size_t components =
        text_of(node, "NumberOfComponents").empty() ? 1 : count_in(node, "NumberOfComponents");
    return {std::string(text_of(node, "Name")), components, line_of(node),
            [=, this] { return load(node, points * components); }};
  }

  StoredNumbers load(pugi::xml_node node, std::uint64_t values) const {
    const std::string name = "the array " + excerpt(text_of(node, "Name"));
    const std::optional<NumberType> type = xml_type(text_of(node, "type"));
    if (!type) fail(node, name + " does not hold numbers; name another with --columns");
    std::string text;
    for (const pugi::xml_node child : node.children()) text += child.value();
    const std::string format = lower_case(text_of(node, "format"));
    if (format != "binary" && format != "appended") return {*type, StoredNumbers::kText, std::move(text)};

    const bool is_appended = format == "appended";
    const std::string_view data =
        is_appended ? appended_.substr(std::min<std::uint64_t>(count_in(node, "offset"), appended_.size()))
                    : text;
    const bool is_base64 = !is_appended || text_of(root_.child("AppendedData"), "encoding") != "raw";
    try {
      return {*type, packing_.big_endian ? StoredNumbers::kBigEndian : StoredNumbers::kLittleEndian,
              unpack_vtk_array(data, is_base64, packing_, values * type->bytes)};
    } catch (const DamagedArray& damage) {
      fail(node, fmt::format("{} {}; copy or write the file again", name, damage.what()));
    }
  }

  /// Elements are mostly asked for in their order, so it counts on from the last.
  std::uint64_t line_at(std::size_t offset) const {
    offset = std::min(offset, content_.size());
    const auto [from, to] = std::minmax(offset, counted_to_);
    const std::int64_t between = std::count(content_.data() + from, content_.data() + to, '\n');
    counted_lines_ += offset > counted_to_ ? between : -between;
    counted_to_ = offset;
    return counted_lines_;
  }
  std::uint64_t line_of(pugi::xml_node node) const {
    return line_at(std::max<std::ptrdiff_t>(node.offset_debug(), 0));
  }

  [[noreturn]] void fail(pugi::xml_node node, const std::string& cause) const {
    throw InputError(path_, line_of(node), cause);
  }

  std::string path_;
  const Reading& reading_;
  std::string content_;
  std::string_view appended_;
  pugi::xml_document document_;
  pugi::xml_node root_;
  VtkPacking packing_;
  mutable std::size_t counted_to_ = 0;
  mutable std::uint64_t counted_lines_ = 1;
};

class VtkXmlReader final : public FrameReader {
 public:
  explicit VtkXmlReader(const Reading& reading) : reading_(reading) {}

  bool read_header(FrameHeader& header) override {
    if (!file_) {
      // Putting a series in order takes only this header, which should not cost reading the file.
      constexpr std::size_t kOpening = 4096;
      ByteSource& bytes = reading_.lines.bytes();
      if (bytes.peek(kOpening).find("<Collection") == std::string_view::npos) return true;
      if (!file_.emplace(bytes, reading_).is_collection()) return true;
      frames_ = file_->frames();
    }
    if (!frames_.empty()) header.time = frames_.begin()->first;
    return !frames_.empty();
  }

  void read_rows(Rows& rows) override {
    begin_points(reading_, rows);
    if (!file_) file_.emplace(reading_.lines.bytes(), reading_);
    if (frames_.empty()) return append(*file_, rows);
    const auto frame = frames_.extract(frames_.begin());
    for (const std::string& path : frame.mapped()) append(VtkXmlFile(*open_bytes(path), reading_), rows);
  }

 private:
  void append(const VtkXmlFile& file, Rows& rows) const {
    if (!file.is_parallel()) return file.append_pieces(rows);
    for (const std::string& path : file.sources())
      VtkXmlFile(*open_bytes(path), reading_).append_pieces(rows);
  }

  Reading reading_;
  std::optional<VtkXmlFile> file_;
  /// Those of a collection that are yet to be read.
  std::map<double, std::vector<std::string>> frames_;
};

bool is_xml(std::string_view head) {
  head.remove_prefix(std::min(head.find_first_not_of("\xef\xbb\xbf \t\r\n"), head.size()));
  return head.starts_with("<?xml") || head.starts_with("<VTKFile") || head.starts_with("<!");
}

}  // namespace

const TextFormat kVtkXml = {.name = "VTK XML",
                            .recording_advice = "a file for each of 1000 consecutive steps",
                            .pads_z = true,
                            .open = open_with<VtkXmlReader>,
                            .recognises_bytes = is_xml};

}  // namespace drumbench
