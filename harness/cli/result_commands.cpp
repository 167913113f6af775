// The commands compare and report.
#include <fmt/format.h>

#include <algorithm>

#include "harness/cli/command_line.hpp"
#include "harness/report/report.hpp"
#include "harness/results/format.hpp"
#include "harness/results/ratios.hpp"
#include "workloads/input_error.hpp"

namespace drumbench {
namespace {

std::string origin_of(const std::string& path, const Context& context) {
  std::string text = path;
  for (const std::string& fact : {context.cpu, context.compiler, context.commit}) {
    if (!fact.empty()) text += ", " + fact;
  }
  return text;
}

void print_table(const Comparison& comparison) {
  std::size_t width = 0;
  for (const Comparison::Row& row : comparison.rows) width = std::max(width, describe_row(*row.other).size());
  const auto print = [width](auto name, auto baseline, auto other, auto ratio) {
    fmt::print("  {:<{}}  {:<24} {:<24} {}\n", name, width, baseline, other, ratio);
  };
  if (width > 0) print("ns/box/step [95%]", "baseline", "this file", "this over baseline");
  for (const Comparison::Row& row : comparison.rows) {
    print(describe_row(*row.other), format_estimate(row.baseline->ns_per_box_step, kTimeColumn),
          format_estimate(row.other->ns_per_box_step, kTimeColumn), format_estimate(row.ratio, kRatioColumn));
  }
  for (const std::string& line : comparison.unmatched) fmt::print("  not compared: {}\n", line);
  std::fflush(stdout);
}

/// The estimate decides, and not its interval: a gate that noise could hold open would be no gate.
bool report_regressions(const std::string& path, const Comparison& comparison, double percent) {
  bool any = false;
  for (const Comparison::Row& row : comparison.rows) {
    if (row.ratio.median <= 1 + percent / 100) continue;
    any = true;
    fmt::print(stderr, "error: {}: {} is {:.1f}% slower, above the {:g}% allowed{}\n", path,
               describe_row(*row.other), 100 * (row.ratio.median - 1), percent,
               row.ratio.contains(1) ? "; that is within its noise, so measure with more repetitions" : "");
  }
  return any;
}

bool was_measured(const Skip& skip, const Results& results) {
  return any_of(results.measurements, [&](const Measurement& row) {
    return row.kernel == skip.kernel && row.variant == skip.variant && row.workload == skip.workload &&
           row.threads == skip.threads && row.cache == skip.cache;
  });
}

/// The worst regressions leave no time to compare.
bool report_lost_kernels(const std::string& path, const Results& results, const Results& baseline) {
  bool any = false;
  for (const Skip& skip : results.skips) {
    if (!skip.is_fault() && !(skip.kind == "too slow" && was_measured(skip, baseline))) continue;
    any = true;
    fmt::print(stderr, "error: {}: {} {} on {}\n", path, skip.name().text(),
               skip.kind == "failed" ? skip.kind : "was " + skip.kind, skip.workload);
  }
  return any;
}

}  // namespace

int compare_command(Arguments& arguments) {
  std::vector<std::string> paths;
  std::optional<double> fail_above;
  arguments.add("FILE.json", paths, "Two or more result files; the first is the baseline").required();
  arguments
      .add("--fail-above PERCENT", fail_above,
           "Exit with 1 if any time is more than this far above the baseline's")
      .range(0);
  arguments.parse(
      "Only measurements of the same kernel, variant, threads, cache and workload hash are compared.\n"
      "Example: drumbench compare before.json after.json --fail-above 10");

  if (paths.size() < 2) throw InputError("compare takes two or more result files");
  const std::vector<Results> files = transformed(paths, load_results);

  fmt::print("baseline: {}\n", origin_of(paths[0], files[0].context));
  bool failed = false;
  std::string without_common_rows;
  for (std::size_t i = 1; i < files.size(); ++i) {
    const Comparison comparison = compare_results(files[0], files[i]);
    fmt::print("\n{}\n", origin_of(paths[i], files[i].context));
    print_table(comparison);
    if (comparison.rows.empty()) without_common_rows = paths[i];
    if (!fail_above) continue;
    failed |= report_regressions(paths[i], comparison, *fail_above);
    failed |= report_lost_kernels(paths[i], files[i], files[0]);
  }
  if (failed) return kExitCheckFailed;
  if (without_common_rows.empty()) return kExitSuccess;
  throw InputError(without_common_rows,
                   "no measurement shares its kernel and workload hash with " + paths[0]);
}

int report_command(Arguments& arguments) {
  report::ReportOptions options;
  std::string out;
  arguments.add("FILE", options.files, "Result files, one per machine").required();
  arguments.add("--out DIR", out, "The folder for report.html, claims.json, figures/ and tables/").required();
  arguments.add("--label NAME", options.labels,
                "A machine's name: once per file, in their order (default: its processor)");
  arguments.add("--baseline NAME", options.baseline,
                "The label or file to draw in detail and to compare the others with (default: the first)");
  arguments.parse(
      "Examples:\n"
      "  drumbench report results.json --out report\n"
      "  drumbench report xeon.json mac.json --label Xeon --label 'Mac mini' --out both\n"
      "Drawing needs a Python 3 with matplotlib and Jinja2. DRUMBENCH_PYTHON chooses one.");

  options.out = out;
  write_report(options);
  fmt::print("{}\n", (options.out / "report.html").string());
  return kExitSuccess;
}

}  // namespace drumbench
