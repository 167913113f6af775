#include "workloads/import/table/column_map.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "workloads/import/table/fields.hpp"

namespace drumbench {
namespace {

constexpr std::array<std::string_view, 6> kBoxNames = {"xmin", "ymin", "zmin", "xmax", "ymax", "zmax"};
constexpr std::array<std::string_view, 5> kSphereNames = {"x", "y", "z", "radius", "diameter"};
constexpr std::string_view kNoColumn = "none";

bool is_sphere_column(std::string_view name) {
  return std::find(kSphereNames.begin(), kSphereNames.end(), name) != kSphereNames.end();
}

bool is_ours(std::string_view name) {
  return name == "frame" || is_particle_column(name);
}

std::string our_names() {
  return fmt::format("frame, id, {}, {}", fmt::join(kSphereNames, ", "), fmt::join(kBoxNames, ", "));
}

/// With ? for each run of characters outside ASCII, whose bytes depend on the file's encoding.
std::string blurred(std::string_view name) {
  std::string ascii;
  for (const char c : name) {
    const bool is_foreign = c == '?' || static_cast<unsigned char>(c) > 0x7f;
    if (!is_foreign || !ascii.ends_with('?')) ascii += is_foreign ? '?' : c;
  }
  return ascii;
}

/// The columns of that name, or else of that name in some encoding.
std::vector<std::size_t> columns_named(const std::string& wanted, const std::vector<std::string>& names) {
  std::vector<std::size_t> exact;
  std::vector<std::size_t> alike;
  for (std::size_t column = 0; column < names.size(); ++column) {
    const std::string name = plain_name(names[column]);
    if (name == wanted) exact.push_back(column);
    if (blurred(name) == blurred(wanted)) alike.push_back(column);
  }
  return exact.empty() ? alike : exact;
}

[[noreturn]] void fail(const std::string& cause) {
  throw InputError("--columns " + cause);
}

}  // namespace

std::string plain_name(std::string_view name) {
  std::string plain = lower_case(name);
  std::erase_if(plain, [](char c) { return c == ' ' || c == '_' || c == '-'; });
  return plain;
}

bool is_box_column(std::string_view name) {
  return std::find(kBoxNames.begin(), kBoxNames.end(), name) != kBoxNames.end();
}

bool is_particle_column(std::string_view name) {
  return name == "id" || is_box_column(name) || is_sphere_column(name);
}

std::string third_axis_in(const std::string& name) {
  const std::string word = name.substr(0, name.find_first_not_of("abcdefghijklmnopqrstuvwxyz"));
  for (const std::string place : {"pos", "position", "coord", "coordinate", "centre", "center"}) {
    if (word == place + "z" || word == "z" + place) return "z";
  }
  return word == "z" || word == "zmin" || word == "zmax" ? word : "";
}

ColumnMap::ColumnMap(const std::vector<std::string>& words) {
  for (const std::string& word : words) add(word);
  if (!theirs_.empty() && !in_turn_.empty()) {
    fail("takes either pairs such as x=PosX,y=PosY or a name for each column such as frame,id,x,y,radius");
  }
}

void ColumnMap::add(std::string_view word) {
  const std::size_t equals = word.find('=');
  if (equals == std::string_view::npos) {
    in_turn_.push_back(plain_name(word));
    if (in_turn_.back().empty() || is_ours(in_turn_.back())) return;
    fail(fmt::format("{} is none of {}; write _ for a column to skip", excerpt(word), our_names()));
  }
  std::string ours = plain_name(word.substr(0, equals));
  std::string theirs = plain_name(word.substr(equals + 1));
  if (!is_ours(ours)) ours.swap(theirs);
  if (!is_ours(ours) || theirs.empty()) {
    fail(fmt::format("{}: one side must be the file's column, and the other one of {}", excerpt(word),
                     our_names()));
  }
  const auto is_taken = [&](const auto& pair) { return pair.second == theirs && theirs != kNoColumn; };
  if (maps(ours) || std::any_of(theirs_.begin(), theirs_.end(), is_taken)) {
    fail(fmt::format("names {} twice", excerpt(maps(ours) ? ours : theirs)));
  }
  theirs_[ours] = theirs;
}

std::string ColumnMap::our_name_for(const std::string& name) const {
  for (const auto& [ours, theirs] : theirs_) {
    if (theirs == name && theirs != kNoColumn) return ours;
  }
  for (const auto& [ours, theirs] : theirs_) {
    if (blurred(theirs) == blurred(name) && theirs != kNoColumn) return ours;
  }
  return name;
}

std::vector<std::string> ColumnMap::with_usual_aliases(std::vector<std::string> names,
                                                       bool has_radius) const {
  const auto has = [&](const std::string& name) { return std::count(names.begin(), names.end(), name) > 0; };
  const auto rename = [&](const std::string& theirs, const std::string& ours) {
    if (!has(ours) && !maps(ours)) std::replace(names.begin(), names.end(), theirs, ours);
  };
  if (!has("x") && !has("xmin")) {
    for (const std::string points : {"points:", "points"}) {
      for (std::size_t axis = 0; axis < 3; ++axis) rename(points + "012" [axis], { "xyz"[axis] });
    }
  }
  rename("pointid", "id");
  if (has_radius || has("diameter") || maps("diameter")) return names;
  rename("radii", "radius");
  // Beside these, r is red or a polar coordinate.
  if (!(has("g") && has("b")) && !has("theta") && !has("phi")) rename("r", "radius");
  return names;
}

// Unasked, boxes would win over centres, and a radius over a diameter.
bool ColumnMap::displaces(const std::string& name) const {
  const auto names = [&](const char* ours) { return maps(ours) && theirs_.at(ours) != kNoColumn; };
  return maps(name) || maps(third_axis_in(name)) || (name == "radius" && names("diameter")) ||
         (is_box_column(name) && names("x"));
}

std::vector<std::string> ColumnMap::apply(const std::vector<std::string>& names,
                                          const LineReader& lines) const {
  if (names_every_column()) {
    if (names.size() == in_turn_.size()) return in_turn_;
    lines.fail(fmt::format("--columns names {} columns, but there are {}; name each, with _ for one to skip",
                           in_turn_.size(), names.size()));
  }
  std::vector<std::string> renamed = names;
  for (std::string& name : renamed) {
    if (displaces(name)) name.clear();
  }
  for (const auto& [ours, theirs] : theirs_) {
    if (theirs == kNoColumn) continue;
    const std::vector<std::size_t> columns = columns_named(theirs, names);
    for (const std::size_t column : columns) renamed[column] = ours;
    if (columns.empty()) {
      lines.fail(
          fmt::format("--columns asks for {}, but the columns are {}", excerpt(theirs), listed(names)));
    }
  }
  refuse_a_forgotten_axis(renamed, lines);
  return renamed;
}

// Where x and y are PosX and PosY, or Points:0 and Points:1, the next in line is hardly an extra column.
void ColumnMap::refuse_a_forgotten_axis(const std::vector<std::string>& names,
                                        const LineReader& lines) const {
  if (!maps("x") || !maps("y") || maps("z") || theirs_.at("x").size() != theirs_.at("y").size()) return;
  std::string next = theirs_.at("y");
  for (std::size_t at = 0; at < next.size(); ++at) next[at] += next[at] == theirs_.at("x")[at] + 1 ? 1 : 0;
  // A dump's other styles of z are found without being named.
  if (next.size() == 1 || next == "zu" || next == "zs" || next == "zsu" || columns_named(next, names).empty())
    return;
  lines.fail(
      fmt::format("column {} may be the third axis; say so with --columns z=NAME, or that it is not with "
                  "--columns z=none",
                  excerpt(next)));
}

}  // namespace drumbench
