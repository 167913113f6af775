// HOOMD-blue's GSD files: a header, an index of named arrays by frame, and the arrays wherever it says.
#include <fmt/format.h>

#include <algorithm>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <map>

#include "workloads/import/formats/point_arrays.hpp"
#include "workloads/import/table/fields.hpp"

namespace drumbench {
namespace {

constexpr std::string_view kGsdMagic = "\xdf\x65\xdf\x65\xdf\x65\xdf\x65";

struct GsdHeader {
  std::array<char, 8> magic;
  std::uint64_t index_at;
  std::uint64_t index_entries;
  std::uint64_t names_at;
  /// In units of 64 bytes.
  std::uint64_t names_size;
  std::uint32_t schema_version;
  std::uint32_t version;
  std::array<char, 64> application;
  std::array<char, 64> schema;
};

struct GsdChunk {
  std::uint64_t frame;
  std::uint64_t rows;
  /// Zero ends the index.
  std::uint64_t at;
  std::uint32_t columns;
  std::uint16_t name;
  std::uint8_t type;
  std::uint8_t flags;
};
static_assert(sizeof(GsdHeader) == 176 && sizeof(GsdChunk) == 32);

class GsdReader final : public FrameReader {
 public:
  explicit GsdReader(const Reading& reading)
      : reading_(reading),
        path_(reading.lines.path()),
        file_(path_, std::ios::binary),
        size_(std::filesystem::file_size(path_)) {
    if (read(0, std::min<std::uint64_t>(size_, kGsdMagic.size()), "its header") != kGsdMagic)
      throw InputError(path_, "is a compressed GSD file, which cannot be read in place; unpack it");
    header_ = read_one<GsdHeader>(0, "its header");
    const std::string_view schema(header_.schema.data(),
                                  strnlen(header_.schema.data(), header_.schema.size()));
    if (header_.version >> 16 > 2)
      throw InputError(path_, "has a GSD version above 2; save it with an earlier one, or as CSV");
    if (schema != "hoomd")
      throw InputError(
          path_, "has the GSD schema " + excerpt(schema) + ", not HOOMD-blue's; save the particles as CSV");
    read_names();
  }

  bool read_header(FrameHeader& header) override {
    if (!read_index_of_next_frame()) return false;
    header.time_step = static_cast<std::int64_t>(whole_number("configuration/step", 0));
    std::array<double, 6> box{1, 1, 1, 0, 0, 0};
    if (const GsdChunk* chunk = find("configuration/box")) {
      const StoredNumbers numbers = load(*chunk, box.size());
      for (std::size_t i = 0; i < box.size(); ++i) box[i] = binary_real(numbers, i);
    }
    const auto [lx, ly, lz, xy, xz, yz] = box;
    header.edges = {{{lx, 0, 0}, {xy * ly, ly, 0}, {xz * lz, yz * lz, lz}}};
    header.periodic = {true, true, lz != 0 && whole_number("configuration/dimensions", 3) != 2};
    return true;
  }

  void read_rows(Rows& rows) override {
    begin_points(reading_, rows);
    PointSet points{.path = path_, .count = whole_number("particles/N", 0), .usual_radius = 0.5};
    require_room_for(points.count, path_, 0, reading_.options.limits);
    const auto at_the_origin = [count = points.count] {
      return StoredNumbers{
          {NumberType::kUnsigned, 1}, StoredNumbers::kLittleEndian, std::string(3 * count, '\0')};
    };
    points.positions = {"particles/position", 3, 0, at_the_origin};
    std::map<std::string, GsdChunk> chunks = chunks_;
    // What a frame leaves out is as in the first, if that has as many particles.
    for (const auto& [name, chunk] : first_chunks_) {
      if (chunk.rows == points.count) chunks.emplace(name, chunk);
    }
    for (const auto& [name, chunk] : chunks) {
      const bool is_position = name == points.positions.name;
      if (!is_position && name.find("particles/") == std::string::npos) continue;
      const std::size_t values = points.count * (is_position ? 3 : 1);
      const auto loader = [this, chunk = chunk, values] { return load(chunk, values); };
      if (is_position) points.positions.load = loader;
      if (!is_position && name != "particles/N") points.arrays.push_back({name, chunk.columns, 0, loader});
    }
    append_spheres(points, reading_, rows);
  }

 private:
  std::string read(std::uint64_t at, std::uint64_t size, const std::string& what) {
    if (at > size_ || size > size_ - at)
      throw InputError(path_, "the file is cut off in " + what + "; copy or write it again");
    std::string bytes(size, '\0');
    file_.seekg(static_cast<std::streamoff>(at)).read(bytes.data(), static_cast<std::streamsize>(size));
    if (!file_) throw InputError(path_, "cannot be read");
    return bytes;
  }

  template <class Record>
  Record read_one(std::uint64_t at, const std::string& what) {
    Record record;
    std::memcpy(&record, read(at, sizeof record, what).data(), sizeof record);
    return record;
  }

  /// Version 1 gives each name 64 bytes.
  void read_names() {
    constexpr std::uint64_t kUnit = 64;
    const std::string block =
        read(header_.names_at, std::min(header_.names_size, size_) * kUnit, "its list of names");
    for (std::size_t at = 0; at < block.size() && block[at] != '\0';) {
      names_.emplace_back(&block[at]);
      at += header_.version >> 16 < 2 ? kUnit : names_.back().size() + 1;
    }
  }

  bool read_index_of_next_frame() {
    chunks_.clear();
    bool has_more = false;
    for (; entry_ < header_.index_entries; ++entry_) {
      const auto chunk =
          read_one<GsdChunk>(std::min(header_.index_at, size_) + entry_ * sizeof(GsdChunk), "its index");
      if (chunk.at == 0) break;
      has_more = true;
      if (chunk.frame < frames_ || chunk.frame >= std::min(header_.index_entries, size_) ||
          chunk.name >= names_.size())
        throw InputError(path_, "its index is damaged; copy or write the file again");
      if (chunk.frame > frames_) break;
      chunks_[names_[chunk.name]] = chunk;
    }
    if (frames_++ > 0) return has_more;
    if (!has_more) throw InputError(path_, "has no frame; was it written to its end?");
    first_chunks_ = chunks_;
    return true;
  }

  const GsdChunk* find(const std::string& name) const {
    for (const auto* chunks : {&chunks_, &first_chunks_}) {
      if (const auto found = chunks->find(name); found != chunks->end()) return &found->second;
    }
    return nullptr;
  }

  StoredNumbers load(const GsdChunk& chunk, std::uint64_t values) {
    const std::string what = fmt::format("{} of frame {}", excerpt(names_[chunk.name]), chunk.frame);
    // Types 1 to 4 are unsigned and 5 to 8 signed, of 1 to 8 bytes. 9 is float and 10 double.
    if (chunk.type < 1 || chunk.type > 10 || chunk.rows > values || chunk.rows * chunk.columns != values)
      throw InputError(
          path_, fmt::format("{} does not hold {} numbers; copy or write the file again", what, values));
    const NumberType type = chunk.type > 8
                                ? NumberType{NumberType::kReal, chunk.type == 9 ? 4U : 8U}
                                : NumberType{chunk.type > 4 ? NumberType::kSigned : NumberType::kUnsigned,
                                             std::size_t{1} << (chunk.type - 1) % 4};
    return {type, StoredNumbers::kLittleEndian, read(chunk.at, values * type.bytes, what)};
  }

  std::uint64_t whole_number(const std::string& name, std::uint64_t usual) {
    const GsdChunk* chunk = find(name);
    return chunk != nullptr ? bits_in(load(*chunk, 1).data, false) : usual;
  }

  Reading reading_;
  std::string path_;
  std::ifstream file_;
  std::uint64_t size_;
  GsdHeader header_{};
  std::vector<std::string> names_;
  std::uint64_t entry_ = 0;
  std::uint64_t frames_ = 0;
  std::map<std::string, GsdChunk> first_chunks_;
  std::map<std::string, GsdChunk> chunks_;
};

}  // namespace

const TextFormat kGsd = {
    .name = "GSD",
    .recording_advice = "'hoomd.write.GSD(trigger=1, ...)' for 1000 steps",
    .pads_z = true,
    .open = open_with<GsdReader>,
    .recognises_bytes = [](std::string_view head) { return head.starts_with(kGsdMagic); }};

}  // namespace drumbench
