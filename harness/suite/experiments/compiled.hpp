#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include "harness/replay/frame_store.hpp"
#include "harness/replay/kernel_adapter.hpp"
#include "harness/suite/experiments.hpp"
#include "workloads/io/scratch_file.hpp"

// Drives the scripts in octave/race/.

namespace drumbench::octave {

/// Why the race cannot be run, or empty if it can.
std::string obstacle();

/// A two-dimensional frame store's frames as the scripts read them: one row per slot that is not vacant.
ScratchFile export_frames(const FrameStore& store);

/// Runs the "interpreted" or the "compiled" quadtree on all the frames now. The kernel that is returned
/// gives its answers again, one per step, so that it can be verified like any other.
std::unique_ptr<KernelAdapter> record_answers(const std::string& kernel, const ScratchFile& frames);

struct RaceOptions {
  std::vector<std::string> workloads = {"drum:1000", "drum:2522", "drum:5058", "drum:10014"};
  std::size_t frames = 400;
  std::size_t repetitions = 4;
  CoreKind cores = CoreKind::performance;
};

/// Verifies the quadtree written in Octave's language and the MEX build of ours, and races them under Octave.
/// Returns the experiment's entry. Throws if either gives a wrong pair.
nlohmann::json verify_and_race(const RaceOptions& options);

}  // namespace drumbench::octave
