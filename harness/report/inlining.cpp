// What inlining changes: the answer and the section.
#include <cmath>

#include "harness/report/sections.hpp"

namespace drumbench::report {
namespace {

enum class Difference {
  slower,       ///< by more than noise and code placement explain
  faster,       ///< likewise
  noise,        ///< the interval holds 1
  placement,    ///< the interval is clear of 1, but not of the placement floor
  no_floor,     ///< beyond noise, but the placement floor is unknown
  no_interval,  ///< too few repetitions to tell
};

/// What to make of a variant's time over the inline variant's.
Difference judge_difference(const Estimate& ratio, std::optional<double> placement_floor) {
  if (!ratio.has_interval()) return Difference::no_interval;
  if (ratio.contains(1)) return Difference::noise;
  if (!placement_floor) return Difference::no_floor;
  if (ratio.low > 1 + *placement_floor) return Difference::slower;
  return ratio.high < 1 / (1 + *placement_floor) ? Difference::faster : Difference::placement;
}

std::string in_words(Difference difference) {
  static constexpr std::array kWords{"slower",
                                     "faster",
                                     "within noise",
                                     "not clear of the placement floor",
                                     "placement floor not measured",
                                     "too few repetitions"};
  return kWords.at(static_cast<std::size_t>(difference));
}

struct Effect {
  std::string kernel;
  const Race* race;
  std::string where;
  Estimate ratio;
  Difference difference;

  bool is_real() const { return difference == Difference::slower || difference == Difference::faster; }
};

/// On the first workload that has both variants, at each kernel's largest size. A mean over the drums has a
/// lower floor than one run, so it decides where that size alone does not.
std::vector<Effect> effects_of(const Machine& machine) {
  std::vector<Effect> effects;
  for (const SizeSeries& sizes : machine.size_series) {
    for (const std::string& kernel : kernels_with_noinline(sizes)) {
      const Race* race = sizes.races_with({kernel, kernel + ":noinline"}).back();
      const Estimate ratio = ratio_of(*race->find(kernel + ":noinline"), *race->find(kernel));
      Effect& effect = effects.emplace_back(
          Effect{kernel, race, describe(*race), ratio, judge_difference(ratio, machine.placement_floor)});
      const claims::Series ratios = claims::drum_ratios(*machine.results, kernel + ":noinline", kernel);
      const std::optional<double> floor = claims::floor_of_means(*machine.results, kernel);
      const claims::Figure mean = claims::mean_of(ratios);
      if (effect.is_real() || !mean || ratios.size() < 2 || !floor) continue;
      effect = {kernel, race, "the mean of " + counted(ratios.size(), "drum"), *mean,
                judge_difference(*mean, floor)};
    }
    if (!effects.empty()) break;
  }
  return effects;
}

std::string kernels_where(const std::vector<Effect>& effects, Difference difference) {
  std::vector<std::string> kernels;
  for (const Effect& effect : effects) {
    if (effect.difference == difference) kernels.push_back(effect.kernel);
  }
  return listed(kernels);
}

std::string lead_sentence(const std::vector<Effect>& effects) {
  const std::string gaining = kernels_where(effects, Difference::slower);
  const std::string losing = kernels_where(effects, Difference::faster);
  if (!gaining.empty() && !losing.empty())
    return fmt::format("Yes: it speeds up {} and slows down {}.", gaining, losing);
  if (!gaining.empty()) return "Yes: it speeds up " + gaining + ".";
  if (!losing.empty()) return "Yes: it slows down " + losing + ".";
  if (!kernels_where(effects, Difference::no_interval).empty())
    return "There were too few repetitions to tell.";
  if (!kernels_where(effects, Difference::no_floor).empty())
    return "The times differ, but code placement has not been ruled out.";
  return "Not by more than noise and code placement explain.";
}

constexpr std::array<std::array<const char*, 2>, 3> kInliningEvents{{{"instructions", "instructions"},
                                                                     {"l1i_misses", "L1 instruction misses"},
                                                                     {"l1d_misses", "L1 data misses"}}};

/// Fewer events than this per box and step are a handful in all, and their ratio means nothing.
constexpr double kNegligible = 0.001;

Series placement_band(double floor) {
  return {.name = "what code placement alone does: " + percent(floor),
          .kind = SeriesKind::band,
          .points = {{.low = 1 / (1 + floor), .high = 1 + floor}}};
}

/// The largest race in which both variants of some kernel were counted.
const Race* counted_race(const SizeSeries& sizes) {
  const Race* largest = nullptr;
  for (const Race& race : sizes.races) {
    for (const Measurement* plain : race.rivals()) {
      const Measurement* called = race.find(plain->kernel + ":noinline");
      if (called == nullptr || called == plain) continue;
      if (plain->counts_with("instructions") && called->counts_with("instructions")) largest = &race;
    }
  }
  return largest;
}

void add_effects(const Measurement& plain, const Measurement& called, Series& series, Chart& chart) {
  const auto add_row = [&](const std::string& what, const std::string& note) {
    chart.rows.push_back({plain.kernel + ": " + what, note});
    return static_cast<double>(chart.rows.size() - 1);
  };
  for (const auto& [event, name] : kInliningEvents) {
    const Counts* one = plain.counts_with(event);
    const Counts* other = called.counts_with(event);
    if (one == nullptr || other == nullptr || one->source != other->source) {
      add_row(name, "not counted");
      continue;
    }
    const double with = one->per_box_step.at(event);
    const double without = other->per_box_step.at(event);
    const std::string what = fmt::format("{} ({})", name, source_in_words(*one, event));
    const std::string change = number(without) + " / " + number(with);
    if (with < kNegligible || without < kNegligible) {
      add_row(what, std::max(with, without) < kNegligible ? "next to none" : change);
      continue;
    }
    const std::string readout =
        fmt::format("{}: {}: {} = {}", plain.kernel, what, change, number(without / with));
    series.points.push_back({.x = without / with, .y = add_row(what, change), .readout = readout});
  }
  const Estimate ratio = ratio_of(called, plain);
  const double row = add_row(
      "time (ns)", number(called.ns_per_box_step.median) + " / " + number(plain.ns_per_box_step.median));
  series.points.push_back(
      {ratio.median, row, ratio.low, ratio.high, plain.kernel + ": time: " + format_estimate(ratio)});
}

/// Time without inlining over time with it, against boxes, over the band of the placement floor.
std::optional<Chart> inlining_ratio_chart(const Machine& machine, const SizeSeries& sizes) {
  Chart chart = chart_against_boxes("inlining", "What inlining gains", setting(machine, sizes),
                                    "time, noinline / inline");
  chart.y.log = false;
  chart.caption = "Paired ratios. Above 1, inlining gains. ";
  chart.caption += machine.placement_floor
                       ? "A point in the grey band may be an accident of where the code lies."
                       : "How far code placement alone moves this ratio was not measured.";
  for (const std::string& kernel : kernels_with_noinline(sizes)) {
    Series& series = chart.series.emplace_back(series_for(machine, kernel));
    for (const Race* race : sizes.races_with({kernel, kernel + ":noinline"})) {
      const Estimate ratio = ratio_of(*race->find(kernel + ":noinline"), *race->find(kernel));
      add_point(series, race->boxes, ratio, "times as long without inlining");
    }
  }
  chart.series.push_back(level("", 1, 0));
  if (machine.placement_floor) chart.series.push_back(placement_band(*machine.placement_floor));
  return finished(chart, sizes.planned);
}

Table variants_table(const Machine& machine) {
  Table table{"variants", "Each variant against the inline one",
              "noinline makes the helpers real calls, and o3 is built with -O3. o2 and shifted are the "
              "inline code at other addresses: the most that they differ is the placement floor.",
              kFolded};
  table.head("Workload", "Variant", "Time / inline", "Difference", "Code (bytes)", "Inline code (bytes)");
  for (const Race* race : machine.races()) {
    for (const Measurement* entry : race->entries) {
      const Measurement* plain = race->find(entry->kernel);
      if (plain == nullptr || entry->variant == "inline") continue;
      const Estimate ratio = ratio_of(*entry, *plain);
      table.add(describe(*race), entry->label(), ratio,
                in_words(judge_difference(ratio, machine.placement_floor)), entry->code_bytes,
                plain->code_bytes);
    }
  }
  return table;
}

}  // namespace

Answer inlining_answer(const Machine& machine) {
  const std::vector<Effect> effects = effects_of(machine);
  Answer answer{"Does inlining matter?", effects.empty() ? "Not measured." : lead_sentence(effects)};
  answer.table.head("Kernel", "Time without / with", prose("On"));
  for (const Effect& effect : effects) answer.table.add(effect.kernel, effect.ratio, effect.where);
  if (machine.placement_floor && !effects.empty()) {
    answer.detail =
        "Code placement alone moved a single time by up to " + percent(*machine.placement_floor) + ".";
  } else if (!machine.size_series.empty()) {
    answer.command = command_for(
        effects.empty() ? machine.size_series[0].largest() : *effects[0].race,
        fmt::format("{0},{0}:noinline,{0}:shifted", effects.empty() ? "quadtree" : effects[0].kernel));
  }
  return answer;
}

Answer why_inlining_answer(const Machine& machine) {
  const std::string question = "Why does inlining matter?";
  Answer answer{question, "No effect of inlining was shown here, so there is none to explain."};
  double largest = 0;
  for (const Effect& effect : effects_of(machine)) {
    const Measurement* slow = effect.race->find(effect.kernel + ":noinline");
    const Measurement* quick = effect.race->find(effect.kernel);
    const double gap = std::log(ratio_of(*slow, *quick).median);
    if (!effect.is_real() || std::abs(gap) <= largest) continue;
    largest = std::abs(gap);
    answer = gap > 0 ? explain_gap(question, *slow, *quick) : explain_gap(question, *quick, *slow);
    answer.detail += " Both variants make the same operations on the same data.";
  }
  return answer;
}

std::optional<Chart> inlining_effects_chart(const Machine& machine, const SizeSeries& sizes) {
  const Race* race = counted_race(sizes);
  if (race == nullptr) return std::nullopt;
  Chart chart{"inlining-effects", "What inlining changes",
              describe(*race) + " on " + machine.label + "; time with its 95% interval"};
  chart.caption = fmt::format(
      "On the right: the two values per box and step. Counts are made once, without an interval, and one "
      "below {} gets no marker.",
      kNegligible);
  chart.x = {"noinline / inline", true};
  for (const std::string& kernel : kernels_with_noinline(sizes)) {
    const Measurement* plain = race->find(kernel);
    const Measurement* called = race->find(kernel + ":noinline");
    if (plain == nullptr || called == nullptr) continue;
    Series series = series_for(machine, kernel);
    add_effects(*plain, *called, series, chart);
    chart.series.push_back(series);
  }
  chart.series.push_back(upright("no change", 1));
  return chart;
}

Section inlining_section(Machines machines) {
  Section section{"inlining", "Inlining"};
  if (!add_first_chart(section, machines, inlining_ratio_chart)) {
    section.gaps.push_back({"A kernel beside its noinline variant, in one run.", kDefaultSuite});
  } else if (!add_first_chart(section, machines, inlining_effects_chart)) {
    section.gaps.push_back(
        {"The instructions and misses of both variants. The suite counts them, or simulates "
         "them where Valgrind is installed.",
         kDefaultSuite});
  }
  add_tables(section, machines, {variants_table});
  return section;
}

}  // namespace drumbench::report
