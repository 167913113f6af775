#include "tests/formats/random_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <numeric>

namespace drumbench::test {
namespace {

using Table = std::vector<std::vector<std::string>>;

std::string join(const Table& table, const std::vector<std::size_t>& columns, char separator,
                 const std::string& line_break) {
  std::string text;
  for (const auto& row : table) {
    for (const std::size_t column : columns) text += row[column] + separator;
    text.pop_back();
    text += line_break;
  }
  return text;
}

std::vector<std::size_t> shuffled_indices(std::size_t count, Random& random) {
  std::vector<std::size_t> indices(count);
  std::iota(indices.begin(), indices.end(), 0);
  std::shuffle(indices.begin(), indices.end(), random);
  return indices;
}

struct Sphere {
  std::vector<double> centre;
  double radius;
};

Sphere make_sphere(Frame& frame, std::size_t box, int dimension, Random& random) {
  double* min = &frame.bounds[box * 2 * dimension];
  if (dimension == 3) min[2] = static_cast<double>(random() % 1000000) / 3;
  Sphere sphere = {{min, min + dimension}, static_cast<double>(random() % 1000) / 7};
  for (int axis = 0; axis < dimension; ++axis) {
    min[dimension + axis] = min[axis] + sphere.radius;
    min[axis] -= sphere.radius;
  }
  return sphere;
}

}  // namespace

std::string random_csv(const Frames& frames, int dimension, Random& random) {
  const char separator = ",;\t| "[random() % 5];
  const bool decimal_commas = separator == ';' && random() % 2 == 0;
  Table table = {{"frame", "id", "note"}};
  for (int i = 0; i < 2 * dimension; ++i) {
    table[0].push_back(fmt::format("{}{}", "xyz"[i % dimension], i < dimension ? "min" : "MAX"));
  }
  for (const Frame& frame : frames) {
    for (const std::size_t box : shuffled_indices(frame.ids.size(), random)) {
      table.push_back({fmt::format("{}", frame.time_step.value_or(0)), fmt::format("{}", frame.ids[box]),
                       R"("a ""b"", c; d")"});
      for (int i = 0; i < 2 * dimension; ++i) {
        std::string number = fmt::format("{}", frame.bounds[box * 2 * dimension + i]);
        if (decimal_commas) std::replace(number.begin(), number.end(), '.', ',');
        table.back().push_back(random() % 4 == 0 ? '"' + number + '"' : number);
      }
    }
  }
  if (random() % 2 == 0) std::shuffle(table.begin() + 1, table.end(), random);
  const std::string line_break = std::array{"\n", "\r\n", "\r", "\n\n"}[random() % 4];
  return join(table, shuffled_indices(table[0].size(), random), separator, line_break);
}

std::string random_dump(Frames& frames, Random& random) {
  const bool diameters = random() % 2 == 0;
  std::string text = random() % 2 == 0 ? "ITEM: UNITS\nsi\n" : "";
  for (Frame& frame : frames) {
    Table table = {{"id", "c_stress[1]", diameters ? "diameter" : "radius", "x", "y", "z"}};
    for (const std::size_t box : shuffled_indices(frame.ids.size(), random)) {
      const Sphere sphere = make_sphere(frame, box, 3, random);
      table.push_back(
          {fmt::format("{}", frame.ids[box]), "nan", fmt::format("{}", sphere.radius * (diameters ? 2 : 1))});
      for (const double coordinate : sphere.centre) table.back().push_back(fmt::format("{}", coordinate));
    }
    text += fmt::format("ITEM: TIME\n0.5\nITEM: TIMESTEP\n{}\nITEM: NUMBER OF ATOMS\n{}\nITEM: ATOMS ",
                        frame.time_step.value_or(0), frame.ids.size());
    text += join(table, shuffled_indices(6, random), ' ', random() % 2 == 0 ? " \n" : "\r\n");
  }
  return text;
}

std::string random_mercury(Frames& frames, int dimension, Random& random) {
  const bool flat = dimension == 2;
  std::string text;
  for (Frame& frame : frames) {
    text += fmt::format("{} {}e-3 {} \n", frame.ids.size(), frame.time_step.value_or(0),
                        flat ? "0 0 1 1" : "0 0 0 1 1 1");
    for (std::size_t box = 0; box < frame.ids.size(); ++box) {
      const Sphere sphere = make_sphere(frame, box, dimension, random);
      text += fmt::format("{} {} {} {}\n", fmt::join(sphere.centre, " "), flat ? "7 8" : "7 8 9",
                          sphere.radius, flat ? "-0 -0 0" : "1 2 3 4 5 6 0");
    }
    std::iota(frame.ids.begin(), frame.ids.end(), 0);
    frame.time_step.reset();
  }
  return text;
}

std::string random_xyz(Frames& frames, int dimension, Random& random) {
  std::string text;
  for (Frame& frame : frames) {
    const std::vector<std::size_t> order = shuffled_indices(5, random);
    const Table properties = {
        {"species:S:1", fmt::format("pos:R:{}", dimension), "radius:R:1", "id:I:1", "velo:R:2"}};
    Table table;
    for (const std::size_t box : shuffled_indices(frame.ids.size(), random)) {
      const Sphere sphere = make_sphere(frame, box, dimension, random);
      table.push_back({random() % 2 == 0 ? "Si" : "\"a b\"",
                       fmt::format("{}", fmt::join(sphere.centre, "  ")), fmt::format("{}", sphere.radius),
                       fmt::format("{}", frame.ids[box]), "1\t2"});
    }
    text += fmt::format(" {}\nfree words title=\"pos = 1\" Step = {} Properties={}", frame.ids.size(),
                        frame.time_step.value_or(0), join(properties, order, ':', "\n"));
    text += join(table, order, ' ', random() % 2 == 0 ? "\n" : " \r\n");
  }
  return text;
}

std::string dump(int step, const std::string& rows, const std::string& columns, const std::string& box) {
  return fmt::format("ITEM: TIMESTEP\n{}\nITEM: NUMBER OF ATOMS\n{}\nITEM: BOX BOUNDS {}\nITEM: ATOMS {}\n{}",
                     step, std::count(rows.begin(), rows.end(), '\n'), box, columns, rows);
}

}  // namespace drumbench::test
