// The table that run and suite print.
#include "harness/cli/commands.hpp"

#include "harness/results/ratios.hpp"

namespace drumbench {
namespace {

constexpr std::string_view kColumns = "  {:<20} {:<24} {:<26} {:>7} {:>8} {:>9}  {}";

std::string format_number(double value) {
  return format_estimate(exact(value), kTimeColumn);
}

template <class... Cells>
std::string line(const Cells&... cells) {
  const std::string text = fmt::format(fmt::runtime(kColumns), cells...);
  return text.substr(0, text.find_last_not_of(' ') + 1) + "\n";
}

std::string l1d_misses(const Measurement& row) {
  const std::string event = "l1d_misses";
  const Counts* counts = row.counts_with(event);
  if (counts == nullptr) return "";
  return fmt::format("{} ({}{})", format_number(counts->per_box_step.at(event)), counts->source,
                     counts->doubts(event) ? ", failed its self-test" : "");
}

std::string format_row(const Measurement& row) {
  const std::string bytes = row.bytes ? std::to_string(*row.bytes / row.boxes) : "";
  return line(row.label(), format_estimate(row.ns_per_box_step, kTimeColumn),
              row.ratio_to_fastest ? format_estimate(*row.ratio_to_fastest, kRatioColumn) : "",
              format_number(row.update.median), format_number(row.contacts.median), bytes, l1d_misses(row));
}

std::string serial_kernels_note(std::span<const Measurement* const> rows) {
  std::vector<std::string> labels;
  for (const Measurement* row : rows) {
    if (is_available(row->name()) && !traits_of(row->name()).threaded) labels.push_back(row->label());
  }
  return labels.empty() ? "" : fmt::format("  On one thread only: {}.\n", joined_by(labels, ", "));
}

}  // namespace

std::string format_ranking(const Results& results, const Run& run) {
  std::vector<const Measurement*> rows;
  for (const Measurement& row : results.measurements) {
    if (row.run == run.id) rows.push_back(&row);
  }
  sort_by(rows, [](const Measurement* row) { return row->ns_per_box_step.median; });
  const bool counted = any_of(rows, [](auto* row) { return !l1d_misses(*row).empty(); });

  std::string text =
      fmt::format("{}: {} boxes, {:.2f} pairs per box, {} frames, {} thread{}, {} cache{}\n", run.workload,
                  run.boxes, run.pairs_per_box, run.steps, run.threads, run.threads == 1 ? "" : "s",
                  run.cache, run.order == "given" ? "" : ", " + run.order + " order");
  text += line("kernel", "ns/box/step [95%]", "over the fastest [95%]", "update", "contacts", "bytes/box",
               counted ? "L1D misses/box/step" : "");
  for (const Measurement* row : rows) text += format_row(*row);
  if (run.floor)
    text += line("(reading the boxes)", format_estimate(*run.floor, kTimeColumn), "", "", "", "", "");
  if (run.threads > 1) text += serial_kernels_note(rows);
  for (const Skip& skip : results.skips) {
    if (skip.workload != run.workload || skip.threads != run.threads || skip.cache != run.cache) continue;
    text += fmt::format("  {:<20} {}: {}\n", skip.name().text(), skip.kind, skip.reason);
  }
  return text;
}

std::string format_placement_floor(const Results& results) {
  const std::optional<double> floor = placement_floor(results);
  if (!floor) return "";
  return fmt::format(
      "Code placement alone moved a time by {:.1f}%. No smaller difference between variants is real.\n",
      100 * *floor);
}

}  // namespace drumbench
