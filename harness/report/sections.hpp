// The sections of the report. This is the one header that a new section or experiment needs.
#pragma once

#include <fmt/format.h>

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "harness/report/claims/rules.hpp"
#include "harness/report/curves.hpp"

namespace drumbench::report {

// What the report opens with: answers in plain words.

Answer fastest_answer(const Machine& machine);
Answer why_fastest_answer(const Machine& machine);
Answer inlining_answer(const Machine& machine);
Answer why_inlining_answer(const Machine& machine);
Answer caches_answer(const Machine& machine);
Answer noise_answer(const Machine& machine);

/// Sets two kernels' counts beside their times, and says which of them account for the gap.
Answer explain_gap(std::string question, const Measurement& slow, const Measurement& quick);

/// A sentence on the winner's best and worst race. Empty unless it was in several.
std::string best_and_worst(const Machine& machine);

/// Needs two machines.
Answer machines_answer(Machines machines);

/// What a reader must know before believing any of it: wrong kernels, an unfinished suite, noise.
std::vector<std::string> warnings_of(const Machine& machine);

// The sections, one file each.

Section speed_section(Machines machines);
Section inlining_section(Machines machines);
Section caches_section(Machines machines);
Section structures_section(Machines machines);
Section field_section(Machines machines);
Section method_section(Machines machines);
/// Needs two machines.
Section comparison_section(Machines machines);

/// Our counterparts of the paper's Figures 8 to 13, and of its Tables 1 to 3.
Section paper_section(Machines machines);

// Each adds the figures and tables of one experiment, from record_of() of each machine.
#define DRUMBENCH_EXPERIMENT(name, depends_on_cpu, title) \
  void name##_report(Section& section, Machines machines);
#include "harness/suite/experiments.def"
#undef DRUMBENCH_EXPERIMENT

Section claims_section(Machines machines, std::span<const claims::ClaimVerdict> verdicts);

// Figures that several sections share.

/// Misses per box against boxes, with the sizes marked at which each working set outgrows that cache.
std::optional<Chart> misses_chart(const Machine& machine, const SizeSeries& sizes, int level);

/// The ratios of instructions, misses and time without inlining, at the largest size counted.
std::optional<Chart> inlining_effects_chart(const Machine& machine, const SizeSeries& sizes);

/// This machine's measurement of the same kernel on the same work, or null.
const Measurement* counterpart(const Machine& machine, const Measurement& measurement);

/// How many times as fast `other` is as the baseline's measurement. The two were not taken side by side.
Estimate speed_up(const Measurement& baseline, const Measurement& other);

enum class Overlay { time_per_step, time_per_box, speed_up, cycles };

/// These kernels on every machine, on the work of one of the baseline's size series.
std::optional<Chart> overlay_chart(Machines machines, const SizeSeries& sizes,
                                   const std::vector<std::string>& kernels, Overlay overlay);

/// Time per step against boxes, with fitted slopes and the read time.
std::optional<Chart> scaling_chart(const Machine& machine, const SizeSeries& sizes);

/// Time per box against boxes, with the read time.
std::optional<Chart> time_per_box_chart(const Machine& machine, const SizeSeries& sizes);

/// A race's kernels from fastest to slowest, each with its two phases and its ratio to the fastest.
Chart ranking_chart(std::string id, const Machine& machine, const Race& race);

/// The snapshot's bodies and tree cells as outlines. Unset if it shows no body.
std::optional<Picture> picture_of(const Snapshot& snapshot);

}  // namespace drumbench::report
