// A workload that is ready to be replayed, and what its boxes and pairs are like.
#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <optional>
#include <random>
#include <string>
#include <vector>

#include "harness/replay/frame_store.hpp"
#include "harness/replay/reference.hpp"
#include "harness/results/statistics.hpp"
#include "workloads/trajectory.hpp"
#include "workloads/workload.hpp"

namespace drumbench {

/// A box's size is its longest edge. Walls are left out.
struct BoxSizes {
  double smallest = 0;
  double median = 0;
  double largest = 0;
};

/// How far a box's centre moves from one frame to the next along any axis, in median box sizes.
struct Motion {
  double median = 0;
  double ninetieth_percentile = 0;
};

/// How a workload's frames are filled and numbered, and how their boxes move.
struct FrameCensus {
  std::size_t frames = 0;
  std::size_t fewest_boxes = 0;
  std::size_t most_boxes = 0;
  std::optional<std::int64_t> first_time_step;
  std::optional<std::int64_t> last_time_step;
  /// The largest gap between the step numbers of two successive frames, or 1 if there are none.
  std::uint64_t stride = 1;
  /// The first frame whose step number is not above that of the frame before.
  std::optional<std::size_t> first_relapse;
  /// The edges that are periodic in any frame, such as "xy".
  std::string periodic_axes;
  /// Unset without boxes.
  std::optional<BoxSizes> sizes;
  /// Unset if no box lasts two frames, or the median box is a point.
  std::optional<Motion> motion;
};

/// Takes a census while the frames go by. Its quantiles come from a sample of each frame, the same each time.
class CensusTaker {
 public:
  explicit CensusTaker(const TrajectoryInfo& info)
      : dimension_(info.dimension), wall_boxes_(info.wall_boxes) {}

  void add(const Frame& frame);
  FrameCensus census() const;

 private:
  struct Sighting {
    std::size_t row;
    std::int64_t id;
    std::array<double, 3> centre;
  };

  void add_time_step(std::optional<std::int64_t> time_step);
  void follow_sample(const Frame& frame);
  void draw_sample(const Frame& frame, std::size_t particles);
  double size_of(const Frame& frame, std::size_t row) const;
  std::array<double, 3> centre_of(const Frame& frame, std::size_t row) const;

  std::size_t dimension_;
  std::size_t wall_boxes_;
  FrameCensus census_;
  double smallest_ = std::numeric_limits<double>::max();
  double largest_ = -1;
  LogHistogram sizes_;
  LogHistogram moves_;
  bool has_moves_ = false;
  std::vector<Sighting> sample_;
  std::mt19937_64 random_;
};

/// Counts a trajectory's pairs while its frames go by, as a run does but without a frame store.
class PairCensus {
 public:
  explicit PairCensus(int dimension) : dimension_(dimension), reference_(dimension) {}

  void add(const Frame& frame);

  /// Each is unset where it would divide by zero.
  std::optional<double> pairs_per_box() const { return share(pairs_, boxes_); }
  /// Pairs that began or ended, per box and frame after the first.
  std::optional<double> changes_per_box_step() const {
    return share(changes_, boxes_ - first_boxes_.value_or(0));
  }
  /// The same per pair, of those in either of two successive frames: from 0 for none to 1 for all.
  std::optional<double> turnover() const { return share(changes_, changes_ + survivals_); }

 private:
  static std::optional<double> share(double part, double all) {
    return all > 0 ? std::optional(part / all) : std::nullopt;
  }

  int dimension_;
  SlotMap slots_;
  PeriodicReference reference_;
  std::vector<double> bounds_;
  std::vector<Pair> before_;
  std::vector<Pair> now_;
  std::vector<Pair> began_;

  std::optional<std::uint64_t> first_boxes_;
  std::uint64_t boxes_ = 0;
  std::uint64_t pairs_ = 0;
  std::uint64_t changes_ = 0;
  std::uint64_t survivals_ = 0;
};

/// Why a replay of this workload may misrepresent its simulation, each with what to do about it.
/// `frames_asked_for` is --frames.
std::vector<std::string> workload_warnings(const TrajectoryInfo& info, const FrameCensus& census,
                                           std::optional<std::size_t> frames_asked_for);

/// How the boxes are numbered: as the workload has them, along a Hilbert curve through the first frame, or at
/// random.
enum class Order { given, hilbert, random };
inline const std::vector<std::string> kOrderNames = {"given", "hilbert", "random"};
inline const std::string& name_of(Order order) {
  return kOrderNames.at(static_cast<std::size_t>(order));
}

/// A workload, ready to be replayed.
struct DecodedWorkload {
  /// What results call it: a generator's name, or a file's without its folder, which may name the user.
  std::string name;
  std::string hash;
  TrajectoryInfo info;
  /// Why a replay may misrepresent its simulation.
  std::vector<std::string> warnings;
  FrameStore store;
};

/// Opens and reads the whole workload. Throws InputError. Spheres have other pairs than their boxes, so they
/// get another name and hash.
DecodedWorkload decode_workload(const std::string& workload, const WorkloadOptions& options,
                                Order order = Order::given, bool as_spheres = false);

}  // namespace drumbench
