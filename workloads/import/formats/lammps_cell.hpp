#pragma once

#include <optional>
#include <string>
#include <vector>

#include "workloads/import/table/counted_rows.hpp"

namespace drumbench {

/// The simulation box of a LAMMPS dump's frame.
struct LammpsBox {
  /// Unset if the item's lines do not describe one.
  std::optional<Cell> cell;
  std::array<bool, 3> periodic = {};
};

/// `item` is the words after "ITEM:", and `rows` are the numbers of the lines below it.
LammpsBox lammps_box(const std::vector<std::string>& item, const std::vector<std::vector<double>>& rows);

/// Finds the coordinates among a frame's columns: plain if there are any, else unwrapped, else scaled.
Columns lammps_columns(std::vector<std::string> names, const LammpsBox& box, const Reading& reading);

}  // namespace drumbench
