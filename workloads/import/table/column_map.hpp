#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "workloads/io/line_reader.hpp"

namespace drumbench {

/// In lower case, without spaces, hyphens or underscores: "X_min" is "xmin".
std::string plain_name(std::string_view name);

bool is_box_column(std::string_view name);
/// Whether a column of this name gives a particle's id, place or size.
bool is_particle_column(std::string_view name);
/// "z", "zmin" or "zmax" if the name may mean that, as "z(m)" and "posz" do. Otherwise empty.
std::string third_axis_in(const std::string& name);

/// What --columns says: our names for some of a file's columns ("x=PosX"), or a name for each in turn.
class ColumnMap {
 public:
  /// Throws InputError.
  explicit ColumnMap(const std::vector<std::string>& words);

  bool names_every_column() const { return !in_turn_.empty(); }
  std::size_t columns_in_turn() const { return in_turn_.size(); }
  /// Whether "ours=..." was given.
  bool maps(const std::string& ours) const { return theirs_.contains(ours); }
  /// What a pair makes of this plain name, or else the name itself.
  std::string our_name_for(const std::string& name) const;

  /// The file's name for one of ours: empty if it was not given, or "none".
  std::string their_name_for(const std::string& ours) const { return maps(ours) ? theirs_.at(ours) : ""; }
  /// Gives our names to the columns that other programs call otherwise, unless a column has that name already
  /// or the user chose one. A given `radius` outranks a column whose name only suggests one.
  std::vector<std::string> with_usual_aliases(std::vector<std::string> names, bool has_radius = false) const;

  /// Gives a header's columns our names, and none to those they displace. Fails on the line of `lines`.
  std::vector<std::string> apply(const std::vector<std::string>& names, const LineReader& lines) const;

 private:
  void add(std::string_view word);
  void refuse_a_forgotten_axis(const std::vector<std::string>& names, const LineReader& lines) const;
  bool displaces(const std::string& name) const;

  std::map<std::string, std::string> theirs_;
  std::vector<std::string> in_turn_;
};

}  // namespace drumbench
