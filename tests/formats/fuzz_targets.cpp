#include "tests/formats/fuzz_targets.hpp"

#include <algorithm>
#include <filesystem>
#include <stdexcept>
#include <utility>

#include "tests/formats/samples.hpp"
#include "workloads/import/import.hpp"
#include "workloads/import/text_format.hpp"
#include "workloads/traj/blocks.hpp"

namespace drumbench::test {
namespace {

/// Between the files of "files", and between the blocks of "traj".
constexpr std::string_view kDivider = "\n--------\n";
/// In the first byte, for "traj": the input is the blocks' contents, and gets the right checksums.
constexpr char kAsBlocks = 0x40;
constexpr char kWithRadius = 0x01;

class MemorySource final : public ByteSource {
 public:
  MemorySource(std::string_view bytes, std::size_t piece)
      : ByteSource("input"), rest_(bytes), piece_(piece) {}

 private:
  std::size_t fetch(std::span<char> buffer) override {
    const std::size_t count = rest_.copy(buffer.data(), std::min(buffer.size(), piece_));
    rest_.remove_prefix(count);
    return count;
  }

  std::string_view rest_;
  std::size_t piece_;
};

void require(bool promise, const char* otherwise) {
  if (!promise) throw std::logic_error(otherwise);
}

WorkloadOptions options_for(char choice) {
  const std::array<std::vector<std::string>, 4> columns = {
      {{}, {"frame=step"}, {"x=y", "y=x", "z=none"}, {"frame", "id", "x", "y", "_", "radius"}}};
  WorkloadOptions options;
  if ((choice & kWithRadius) != 0) options.radius = 0.5;
  options.columns = columns[(choice >> 1) & 3];
  if ((choice & 0x08) != 0) options.frames = 1;
  if ((choice & 0x80) != 0) options.margin = 0.5;
  options.limits = {.line_bytes = 4096, .boxes_per_frame = 10'000, .pairs_per_box = {}};
  if ((choice & 0x10) != 0) options.limits = {.line_bytes = 100, .boxes_per_frame = 5, .pairs_per_box = 1};
  return options;
}

std::vector<std::string_view> divided(std::string_view bytes) {
  constexpr std::size_t kMostParts = 8;
  std::vector<std::string_view> parts;
  for (std::size_t end = 0;
       parts.size() < kMostParts && (end = bytes.find(kDivider)) != std::string_view::npos;) {
    parts.push_back(bytes.substr(0, end));
    bytes.remove_prefix(end + kDivider.size());
  }
  parts.push_back(bytes);
  return parts;
}

void read_text(const TextFormat& format, std::string_view text, char choice) {
  const WorkloadOptions options = options_for(choice);
  // Small pieces put line breaks at the ends of buffers.
  LineReader lines(std::make_unique<MemorySource>(text, (choice & 0x20) != 0 ? 7 : text.size()),
                   options.limits.line_bytes);
  const std::vector<std::string> opening = lines.opening();
  if (!opening.empty()) format.recognises(opening);
  std::set<std::string> doubts;
  const auto reader = format.open({lines, opening, options, doubts});
  Rows rows;
  for (FrameHeader header; reader->read_header(header); header = {}) {
    reader->read_rows(rows);
    sort_by_id(rows.rows, {"input"}, "");
    Frame frame;
    copy_to_frame(rows.rows, rows.dimension, frame);
    require(is_valid(frame, rows.dimension), "a frame is not valid");
    require(frame.ids.size() <= options.limits.boxes_per_frame, "a frame is beyond the limit");
  }
}

void read_files(const std::vector<std::string>& paths, char choice) {
  const WorkloadOptions options = options_for(choice);
  const auto trajectory = open_files(paths, options);
  for (Frame frame; trajectory->next(frame);) {
    require(is_valid(frame, trajectory->info().dimension), "a frame is not valid");
    require(frame.ids.size() <= options.limits.boxes_per_frame, "a frame is beyond the limit");
  }
}

std::vector<std::string> write_files(std::string_view bytes, const std::string& folder) {
  std::vector<std::string> paths;
  for (const std::string_view part : divided(bytes)) {
    paths.push_back(folder + "/input." + std::to_string(paths.size()));
    write_bytes(paths.back(), part);
  }
  return paths;
}

// A fuzzer cannot guess a checksum, and would never get to the content behind it.
std::string write_blocks(std::string_view bytes, const std::string& folder) {
  std::string path = folder + "/input.traj";
  std::filesystem::remove(path);
  traj::BlockWriter writer(path);
  traj::BlockKind kind = traj::BlockKind::kInfo;
  for (const std::string_view content : divided(bytes))
    writer.write(std::exchange(kind, traj::BlockKind::kFrame), content);
  writer.write(traj::BlockKind::kEnd, std::string(sizeof(std::uint64_t), '\0'));
  writer.commit();
  return path;
}

std::string contents_of_blocks(const std::string& path) {
  traj::BlockReader reader(path);
  std::string all;
  for (std::string content; reader.read(content) != traj::BlockKind::kEnd;) {
    all += (all.empty() ? "" : std::string(kDivider)) + content;
  }
  return all;
}

}  // namespace

const std::vector<std::string>& fuzz_targets() {
  static const std::vector<std::string> names = {"csv", "dump", "data", "xyz",  "vtk",
                                                 "vtu", "gsd",  "traj", "files"};
  return names;
}

std::vector<std::string> fuzz_seeds(std::string_view target, const std::string& project) {
  const std::string data = project + "/tests/formats/data/";
  if (target == "traj") {
    return {kWithRadius + bytes_of(data + "version1.traj"), kWithRadius + bytes_of(data + "version2.traj"),
            kAsBlocks + contents_of_blocks(data + "version2.traj")};
  }
  std::vector<std::string> seeds;
  for (const std::string& path : sample_paths(project, "arrays")) {
    if (path.ends_with(target)) seeds.push_back('\0' + bytes_of(path));
  }
  for (const std::string& path : sample_paths(project)) {
    const std::string text = bytes_of(path);
    if (path.ends_with(target) || target == "files") seeds.push_back(kWithRadius + text);
    if (target != "files") continue;
    for (const std::string& form : {gzipped(text), zstd_packed(text), utf16(text, true)})
      seeds.push_back(kWithRadius + form);
    if (!path.ends_with(".data"))
      seeds.push_back(kWithRadius + std::string(text).append(kDivider).append(text));
  }
  return seeds;
}

bool run_fuzz_target(std::string_view target, std::string_view input, const std::string& folder) {
  if (input.empty()) return false;
  const char choice = input[0];
  const std::string_view bytes = input.substr(1);
  try {
    if (target == "csv") read_text(kCsv, bytes, choice);
    if (target == "dump") read_text(kLammpsDump, bytes, choice);
    if (target == "data") read_text(kMercuryData, bytes, choice);
    if (target == "xyz") read_text(kExtendedXyz, bytes, choice);
    const bool as_blocks = target == "traj" && (choice & kAsBlocks) != 0;
    if (as_blocks) read_files({write_blocks(bytes, folder)}, choice);
    const bool is_binary =
        target == "vtk" || target == "vtu" || target == "gsd" || (target == "traj" && !as_blocks);
    if (is_binary || target == "files") read_files(write_files(bytes, folder), choice);
  } catch (const InputError& error) {
    // Longer than any piece of input that a message quotes, or the fuzzer would write it into a file.
    constexpr std::string_view kChanged =
        "z varies here, as it did not a moment ago; is the file still being written?";
    require(std::string_view(error.what()).find(kChanged) == std::string_view::npos,
            "the survey of a file disagrees with its reading");
    require(std::string_view(error.what()).find("input") != std::string_view::npos,
            "a message names no file");
    return false;
  }
  return true;
}

}  // namespace drumbench::test
