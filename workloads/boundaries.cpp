#include "workloads/boundaries.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstring>

#include "kernels/periodic/lattice.hpp"
#include "workloads/crowding.hpp"

namespace drumbench {
namespace {

constexpr const char* kCellIsMissing =
    "the source is periodic but its cell is missing, as in a .traj file of version 1, so the boundaries are "
    "open and pairs across them are not found; import the original again, or give --cell LX,LY,LZ";

void check_boundary_options(const WorkloadOptions& options, int dimension) {
  const std::string& axes = options.periodic;
  if (axes != "auto" && axes != "none" &&
      (axes.empty() || axes.find_first_not_of("xyz") != std::string::npos))
    throw InputError("--periodic must be auto, none or axes such as xy, not '" + axes + "'");
  if (options.margin && !(*options.margin >= 0 && *options.margin <= 1e100))
    throw InputError("--margin must be from 0 to 1e100");
  if (options.cell.empty()) return;
  const bool has_bad_length = std::any_of(options.cell.begin(), options.cell.end(), [](double length) {
    return !(length >= 1e-100 && length <= 1e100);
  });
  if (options.cell.size() > 3 || has_bad_length)
    throw InputError("--cell takes up to three positive lengths, as in --cell 30,20,10");
  const bool is_short = std::ssize(options.cell) < dimension;
  if (is_short && (axes == "auto" || axes.find_first_of(&"xyz"[options.cell.size()]) != std::string::npos)) {
    throw InputError(
        fmt::format("the input has {} axes, and --cell has lengths for {}; give one for each, or name only "
                    "those axes, as in "
                    "--periodic {}",
                    dimension, options.cell.size(), std::string_view("xyz", options.cell.size())));
  }
}

template <int Dim>
std::optional<std::string> why_not_periodic(const Frame& frame, const PeriodicCell<3>& cell) {
  try {
    const detail::Lattice<Dim> lattice(cell_in<Dim>(cell));
    // Most boxes are a few cells from the origin and smaller than one, which is quickly seen.
    const Box<Dim> near = lattice.box_within({}, 1e4);
    const Box<Dim> small = lattice.box_within({}, 2);
    for (BoxId row = 0; row < frame.ids.size(); ++row) {
      Box<Dim> box;
      std::memcpy(&box, &frame.bounds[std::size_t{row} * 2 * Dim], sizeof box);
      bool is_usual = true;
      for (int axis = 0; axis < Dim; ++axis) {
        is_usual &=
            std::abs(box.min[axis]) < near.max[axis] && box.max[axis] - box.min[axis] < small.max[axis];
      }
      if (!is_usual) lattice.require_placeable(lattice.trimmed(box), row);
    }
  } catch (const InvalidCell& error) {
    return std::string(error.what()) + "; give another with --cell LX,LY,LZ, or open it with --periodic none";
  } catch (const InvalidBox& error) {
    const std::string_view cause = error.what();
    return fmt::format("id {}{}; check the cell's unit, or open it with --periodic none",
                       frame.ids[error.box()], cause.substr(cause.find(':')));
  }
  return std::nullopt;
}

class WithBoundaries final : public Trajectory {
 public:
  WithBoundaries(std::unique_ptr<Trajectory> source, std::string generator, WorkloadOptions options)
      : source_(std::move(source)),
        generator_(std::move(generator)),
        options_(std::move(options)),
        info_(source_->info()) {
    check_boundary_options(options_, info_.dimension);
    info_.margin = options_.margin.value_or(info_.margin);
    // Tiles are shifted copies of plain boxes.
    if (info_.margin > 0 || !options_.cell.empty()) info_.tiling.reset();
  }

  const TrajectoryInfo& info() const override { return info_; }

  bool next(Frame& frame) override {
    const bool has_frame = source_->next(frame);
    if (has_frame) {
      choose_cell(frame);
      check(frame);
    }
    info_.periodic = source_->info().periodic;
    info_.doubts = source_->info().doubts;
    // A .traj file may have kept it from a time when no --cell was given.
    std::erase(info_.doubts, kCellIsMissing);
    if (lacks_a_cell_) info_.doubts.emplace_back(kCellIsMissing);
    return has_frame;
  }

  [[noreturn]] void refuse_frame(const std::string& cause) const override {
    if (generator_.empty()) source_->refuse_frame(cause);
    throw InputError(generator_, cause);
  }

 private:
  void choose_cell(Frame& frame) {
    const bool is_auto = options_.periodic == "auto";
    if (!options_.cell.empty()) {
      const std::array<bool, 3> axes = frame.periodic_cell().periodic;
      const bool has_axes = !frame.periodic_cell().is_open();
      std::array<double, 3> lengths{};
      std::copy(options_.cell.begin(), options_.cell.end(), lengths.begin());
      frame.cell = PeriodicCell<3>::upright(lengths);
      if (has_axes) frame.cell->periodic = axes;
    }
    if (!frame.cell) {
      lacks_a_cell_ = lacks_a_cell_ || (is_auto && source_->info().periodic);
      if (is_auto || options_.periodic == "none") return;
      refuse_frame("there is no cell to be periodic in; give its lengths with --cell LX,LY,LZ");
    }
    for (int axis = 0; axis < 3; ++axis) {
      bool& periodic = frame.cell->periodic[axis];
      periodic = axis < info_.dimension &&
                 (is_auto ? periodic : options_.periodic.find("xyz"[axis]) != std::string::npos);
    }
  }

  void check(const Frame& frame) {
    const Frame* replayed = &frame;
    if (info_.margin > 0) {
      grow_boxes(grown_ = frame, info_);
      replayed = &grown_;
      if (const auto cause = why_too_crowded(grown_, info_.dimension, options_.limits))
        refuse_frame("with the margin, " + *cause);
    }
    const PeriodicCell<3> cell = frame.periodic_cell();
    if (cell.is_open()) return;
    const auto checks = std::array{why_not_periodic<1>, why_not_periodic<2>, why_not_periodic<3>};
    if (const auto cause = checks.at(info_.dimension - 1)(*replayed, cell)) refuse_frame(*cause);
  }

  std::unique_ptr<Trajectory> source_;
  std::string generator_;
  WorkloadOptions options_;
  TrajectoryInfo info_;
  Frame grown_;
  bool lacks_a_cell_ = false;
};

class WithGrownBoxes final : public Trajectory {
 public:
  explicit WithGrownBoxes(std::unique_ptr<Trajectory> source) : source_(std::move(source)) {}

  const TrajectoryInfo& info() const override { return source_->info(); }

  bool next(Frame& frame) override {
    if (!source_->next(frame)) return false;
    grow_boxes(frame, info());
    return true;
  }

 private:
  std::unique_ptr<Trajectory> source_;
};

}  // namespace

std::unique_ptr<Trajectory> with_boundaries(std::unique_ptr<Trajectory> source, const std::string& generator,
                                            const WorkloadOptions& options) {
  return std::make_unique<WithBoundaries>(std::move(source), generator, options);
}

void grow_boxes(Frame& frame, const TrajectoryInfo& info) {
  if (info.margin == 0) return;
  const std::size_t dimension = info.dimension;
  for (std::size_t box = 0; box < frame.bounds.size(); box += 2 * dimension) {
    for (std::size_t axis = 0; axis < dimension; ++axis) {
      frame.bounds[box + axis] -= info.margin / 2;
      frame.bounds[box + dimension + axis] += info.margin / 2;
    }
  }
}

std::unique_ptr<Trajectory> with_grown_boxes(std::unique_ptr<Trajectory> source) {
  return std::make_unique<WithGrownBoxes>(std::move(source));
}

}  // namespace drumbench
