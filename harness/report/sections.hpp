#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "harness/report/claims/claims.hpp"
#include "harness/report/document.hpp"
#include "harness/report/machine.hpp"
#include "harness/results/results.hpp"

/// What the report opens with: answers in plain words.
namespace drumbench::report {

Answer fastest_answer(const Machine& machine);
Answer inlining_answer(const Machine& machine);
Answer caches_answer(const Machine& machine);
Answer noise_answer(const Machine& machine);

/// Needs two machines.
Answer machines_answer(Machines machines);

/// What a reader must know before believing any of it: wrong kernels, an unfinished suite, noise.
std::vector<std::string> warnings_of(const Machine& machine);

}  // namespace drumbench::report

/// The report's sections, one file each.
namespace drumbench::report {

Section speed_section(Machines machines);
Section inlining_section(Machines machines);
Section caches_section(Machines machines);
Section field_section(Machines machines);
Section method_section(Machines machines);
/// Needs two machines.
Section comparison_section(Machines machines);

/// Our counterparts of the paper's Figures 8 to 13, and of its Tables 1 to 3.
Section paper_section(Machines machines);
void add_paper_tables(Section& section, Machines machines);

Section claims_section(std::span<const ClaimVerdict> verdicts);

/// The event that counts the misses of a data cache. Level 0 is L1.
std::string miss_event(int level);

/// Misses per box against boxes, with the sizes marked at which each working set outgrows that cache.
std::optional<Chart> misses_chart(const Machine& machine, const SizeSeries& sizes, int level);

/// The quadtree's L2 misses in the simulated caches of this machine and of the paper's.
std::optional<Chart> cache_models_chart(const Machine& machine, const SizeSeries& sizes);

/// Working sets against boxes, across the sizes of the caches.
std::optional<Chart> working_set_chart(const Machine& machine, const SizeSeries& sizes);

/// Time without inlining over time with it, against boxes, over the band of the placement floor.
std::optional<Chart> inlining_ratio_chart(const Machine& machine, const SizeSeries& sizes);

/// The same ratio for instructions, instruction misses, data misses and time, at the largest size counted.
std::optional<Chart> inlining_effects_chart(const Machine& machine, const SizeSeries& sizes);

/// This machine's measurement of the same kernel on the same work, or null.
const Measurement* counterpart(const Machine& machine, const Measurement& measurement);

/// How many times as fast `other` is as the baseline's measurement. The two were not taken side by side.
Estimate speed_up(const Measurement& baseline, const Measurement& other);

/// Counted cycles, from hardware alone.
std::optional<double> cycles_of(const Measurement& measurement);

enum class Overlay { time_per_step, time_per_box, speed_up, cycles };

/// These kernels on every machine, on the work of one of the baseline's size series.
std::optional<Chart> overlay_chart(Machines machines, const SizeSeries& sizes,
                                   const std::vector<std::string>& kernels, Overlay overlay);

/// Time per step against boxes, with fitted slopes and the floor.
std::optional<Chart> scaling_chart(const Machine& machine, const SizeSeries& sizes);

/// Time per box against boxes, with the floor.
std::optional<Chart> time_per_box_chart(const Machine& machine, const SizeSeries& sizes);

/// The update and the contact list, each against boxes.
std::optional<Chart> phases_chart(const Machine& machine, const SizeSeries& sizes);

/// A race's kernels from fastest to slowest, each with its two phases and its ratio to the fastest.
Chart ranking_chart(std::string id, const Machine& machine, const Race& race);

/// The snapshot's bodies and tree cells as outlines. Unset if it shows no body.
std::optional<Picture> picture_of(const Snapshot& snapshot);

}  // namespace drumbench::report
