#include "workloads/generators/alterations.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>
#include <vector>

#include "workloads/portable/random.hpp"
#include "workloads/progress.hpp"

namespace drumbench {
namespace {

class ThinnedTrajectory final : public Trajectory {
 public:
  ThinnedTrajectory(std::unique_ptr<Trajectory> steps, std::size_t every, std::size_t frames)
      : steps_(std::move(steps)), info_(steps_->info()), every_(every), frames_(frames) {
    info_.description += fmt::format("; one step in {}", every);
    info_.shapes.clear();  // Or a report might prefer its picture to the real drum's.
    info_.tiling.reset();
  }

  const TrajectoryInfo& info() const override { return info_; }

  bool next(Frame& frame) override {
    if (delivered_ == frames_) return false;
    if (delivered_ == 1) progress_ = std::make_unique<Progress>("Simulating", frames_ - 1);
    for (std::size_t left = delivered_ == 0 ? 1 : every_; left > 0; --left) {
      if (!steps_->next(frame)) return false;
    }
    frame.poses.clear();
    if (progress_) progress_->advance();
    if (++delivered_ == frames_) progress_.reset();
    return true;
  }

 private:
  std::unique_ptr<Trajectory> steps_;
  TrajectoryInfo info_;
  std::size_t every_;
  std::size_t frames_;
  std::size_t delivered_ = 0;
  std::unique_ptr<Progress> progress_;
};

class DisturbedTrajectory final : public Trajectory {
 public:
  // The generator draws from `seed` itself.
  DisturbedTrajectory(std::unique_ptr<Trajectory> frames, const Alterations& alterations, std::uint64_t seed)
      : frames_(std::move(frames)),
        info_(frames_->info()),
        alterations_(alterations),
        axes_(info_.dimension),
        random_(~seed) {
    if (alterations.jitter > 0)
      info_.description += fmt::format("; jittered by {} sizes", alterations.jitter);
    if (alterations.offset > 0) info_.description += fmt::format("; moved by {} sizes", alterations.offset);
    if (alterations.renumber > 0)
      info_.description += fmt::format("; renumbered every {} steps", alterations.renumber);
    // Neither would give these boxes any more.
    info_.shapes.clear();
    info_.tiling.reset();
  }

  const TrajectoryInfo& info() const override { return info_; }

  bool next(Frame& frame) override {
    if (!frames_->next(frame)) return false;
    frame.poses.clear();
    if (delivered_ == 0) {
      size_ = median_size(frame);
      shifts_.assign(frame.ids.size() * axes_, alterations_.offset * size_);
    } else if (const double step = alterations_.jitter * size_; step > 0) {
      for (double& shift : shifts_) shift += random_.uniform(-step, step);
    }
    shift(frame);
    if (alterations_.renumber > 0) renumber(frame);
    ++delivered_;
    return true;
  }

 private:
  double median_size(const Frame& frame) const {
    std::vector<double> sizes(frame.ids.size());
    for (std::size_t box = 0; box < sizes.size(); ++box) {
      const double* min = &frame.bounds[2 * axes_ * box];
      for (std::size_t axis = 0; axis < axes_; ++axis)
        sizes[box] = std::max(sizes[box], min[axes_ + axis] - min[axis]);
    }
    const auto middle = sizes.begin() + static_cast<std::ptrdiff_t>(sizes.size() / 2);
    std::nth_element(sizes.begin(), middle, sizes.end());
    return *middle;
  }

  void shift(Frame& frame) const {
    for (std::size_t box = 0; box < frame.ids.size(); ++box) {
      double* min = &frame.bounds[2 * axes_ * box];
      for (std::size_t axis = 0; axis < axes_; ++axis) {
        min[axis] += shifts_[axes_ * box + axis];
        min[axes_ + axis] += shifts_[axes_ * box + axis];
      }
    }
  }

  /// By bins one size wide, x fastest, as LAMMPS sorts. Walls stay last. No two keys are equal, so every
  /// standard library gives the same order.
  void sort_by_place(const Frame& frame) {
    places_.assign(frame.ids.size(), {});
    for (std::size_t box = 0; box < places_.size(); ++box) {
      auto& [key, row] = places_[box];
      row = box;
      key[0] = box + info_.wall_boxes >= places_.size() ? 1 : 0;
      const double* min = &frame.bounds[2 * axes_ * box];
      for (std::size_t axis = 0; axis < axes_; ++axis)
        key[axes_ - axis] = std::floor((min[axis] + min[axes_ + axis]) / (2 * size_));
    }
    std::sort(places_.begin(), places_.end());
  }

  /// The ids stay as they are, so each passes to another box.
  void renumber(Frame& frame) {
    const std::size_t step = delivered_ * alterations_.every;
    if (step == 0 || step / alterations_.renumber > (step - alterations_.every) / alterations_.renumber)
      sort_by_place(frame);
    sorted_.resize(frame.bounds.size());
    double* out = sorted_.data();
    for (const auto& [key, row] : places_) out = std::copy_n(&frame.bounds[2 * axes_ * row], 2 * axes_, out);
    frame.bounds.swap(sorted_);
  }

  std::unique_ptr<Trajectory> frames_;
  TrajectoryInfo info_;
  Alterations alterations_;
  std::size_t axes_;
  PortableRandom random_;
  std::size_t delivered_ = 0;
  double size_ = 0;
  /// Per box and axis: the offset, and all random steps so far.
  std::vector<double> shifts_;
  /// For each id, the sorting key and the generator's row.
  std::vector<std::pair<std::array<double, 4>, std::size_t>> places_;
  std::vector<double> sorted_;
};

}  // namespace

bool is_altered(std::string_view workload) {
  for (std::size_t comma = workload.find(',', workload.find(':')); comma != std::string_view::npos;
       comma = workload.find(',', comma + 1)) {
    if (!workload.substr(comma).starts_with(",ratio=")) return true;
  }
  return false;
}

std::unique_ptr<Trajectory> thinned(std::unique_ptr<Trajectory> steps, std::size_t every,
                                    std::size_t frames) {
  if (every == 1) return steps;
  return std::make_unique<ThinnedTrajectory>(std::move(steps), every, frames);
}

std::unique_ptr<Trajectory> disturbed(std::unique_ptr<Trajectory> frames, const Alterations& alterations,
                                      std::uint64_t seed) {
  if (alterations.renumber == 0 && alterations.offset == 0 && alterations.jitter == 0) return frames;
  return std::make_unique<DisturbedTrajectory>(std::move(frames), alterations, seed);
}

}  // namespace drumbench
