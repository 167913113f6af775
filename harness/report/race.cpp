// Arranges a result file's measurements into races and size series.

#include "harness/report/race.hpp"

#include <fmt/format.h>

#include <cmath>
#include <sstream>
#include <tuple>

#include "harness/results/format.hpp"
#include "harness/results/ratios.hpp"

namespace drumbench::report {
namespace {

std::string unusual_conditions(const Conditions& conditions) {
  std::string text;
  if (conditions.threads != 1) text += ", " + counted(conditions.threads, "thread");
  if (conditions.cache != "warm") text += ", " + conditions.cache + " cache";
  if (conditions.order != "given") text += ", " + conditions.order + " order";
  return text;
}

/// "polydisperse:10000,ratio=30" is "polydisperse,ratio=30". A file's name stays as it is.
std::string family_of(const std::string& workload) {
  const std::size_t colon = workload.find(':');
  if (colon == std::string::npos) return workload;
  const std::size_t end = std::min(workload.find_first_not_of("0123456789", colon + 1), workload.size());
  const bool has_size = end > colon + 1 && (end == workload.size() || workload[end] == ',');
  return has_size ? workload.substr(0, colon) + workload.substr(end) : workload;
}

std::vector<Race> races_of(const Results& results) {
  std::vector<Race> races;
  for (const Measurement& measurement : results.measurements) {
    Race* race = find_in(races, [&](const Race& each) {
      return each.entries[0]->run == measurement.run && each.workload == measurement.workload &&
             same_work(each, measurement);
    });
    const Run* run = find_in(results.runs, [&](const Run& each) { return each.id == measurement.run; });
    (race != nullptr ? *race : races.emplace_back(Race{measurement, run, {}}))
        .entries.push_back(&measurement);
  }
  for (Race& race : races) sort_by(race.entries, [](auto* each) { return each->ns_per_box_step.median; });
  return races;
}

std::set<double> planned_sizes(const SizeSeries& sizes, const Results& results) {
  std::set<double> planned;
  // A size that was added to study one or two kernels is not missing from the others' curves.
  for (const Race& race : sizes.races) {
    if (2 * race.rivals().size() >= sizes.races[0].rivals().size()) planned.insert(race.boxes);
  }
  std::stringstream lost;
  for (const Skip& skip : results.skips) lost << skip.workload << ' ';
  for (const TaskStatus& task : results.context.tasks) {
    if (task.state != TaskState::done) lost << task.title << ' ';
  }
  for (std::string name; lost >> name;) {
    if (name.ends_with(',')) name.pop_back();
    if (name != sizes.family && family_of(name) == sizes.family)
      planned.insert(std::strtod(&name[name.find(':') + 1], nullptr));
  }
  return planned;
}

auto prominence(const SizeSeries& sizes) {
  const Race& last = sizes.races.back();
  return std::tuple(sizes.size_count() > 1, unusual_conditions(last).empty(), sizes.family == "drum",
                    sizes.size_count(), last.boxes);
}

}  // namespace

const Measurement* Race::find(const std::string& label) const {
  const auto* found = find_in(entries, [&](auto* entry) { return entry->label() == label; });
  return found != nullptr ? *found : nullptr;
}

Entries Race::rivals() const {
  Entries chosen;
  std::set<std::string> kernels;
  for (const Measurement* entry : entries) {
    const Measurement* plain = find(entry->kernel);
    if ((plain == nullptr || plain == entry) && kernels.insert(entry->kernel).second) chosen.push_back(entry);
  }
  return chosen;
}

std::size_t SizeSeries::size_count() const {
  return races_with({}).size();
}

const Race& SizeSeries::largest() const {
  const auto weight = [](const Race& race) { return std::pair(race.rivals().size() > 1, race.boxes); };
  return *std::max_element(races.begin(), races.end(),
                           [&](const Race& a, const Race& b) { return weight(a) < weight(b); });
}

std::vector<const Race*> SizeSeries::races_with(const std::vector<std::string>& labels) const {
  std::vector<const Race*> chosen;
  for (const Race& race : races) {
    if (!chosen.empty() && chosen.back()->boxes == race.boxes) continue;
    const auto took_part = [&](const std::string& label) { return race.find(label) != nullptr; };
    if (std::all_of(labels.begin(), labels.end(), took_part)) chosen.push_back(&race);
  }
  return chosen;
}

Entries SizeSeries::curve(const std::string& label) const {
  return transformed(races_with({label}), [&](const Race* race) { return race->find(label); });
}

std::string SizeSeries::name() const {
  return family + unusual_conditions(races[0]);
}

std::vector<SizeSeries> size_series_of(const Results& results) {
  std::map<std::string, SizeSeries> by_name;
  for (const Race& race : races_of(results)) {
    const std::string family = family_of(race.workload);
    // Two files of one name, from different folders, are different workloads.
    const std::string identity = family == race.workload ? family + '\n' + race.workload_hash : family;
    SizeSeries& sizes = by_name[identity + unusual_conditions(race)];
    sizes.family = family;
    sizes.races.push_back(race);
  }
  std::vector<SizeSeries> size_series;
  size_series.reserve(by_name.size());
  for (auto& [name, sizes] : by_name) {
    sort_by(sizes.races, [](const Race& race) { return std::pair(race.boxes, -std::ssize(race.rivals())); });
    sizes.planned = planned_sizes(sizes, results);
    size_series.push_back(std::move(sizes));
  }
  const auto main = std::max_element(
      size_series.begin(), size_series.end(),
      [](const SizeSeries& a, const SizeSeries& b) { return prominence(a) < prominence(b); });
  if (main != size_series.end()) std::rotate(size_series.begin(), main, main + 1);
  return size_series;
}

const Measurement* best_peer_in(const Entries& rivals) {
  const auto peer = std::find_if(rivals.begin(), rivals.end(), [](const auto* each) { return each->peer; });
  return peer == rivals.end() ? nullptr : *peer;
}

bool same_work(const Conditions& one, const Conditions& other) {
  return one.workload_hash == other.workload_hash && one.steps == other.steps &&
         one.threads == other.threads && one.cache == other.cache && one.order == other.order;
}

std::string describe(const Conditions& conditions) {
  return conditions.workload + unusual_conditions(conditions);
}

std::string command_for(const Conditions& conditions, const std::string& kernels, const std::string& flags) {
  std::string command = "drumbench run --workload";
  if (conditions.arguments.empty()) command += " " + shell_word(conditions.workload);
  for (const std::string& argument : conditions.arguments) command += " " + shell_word(argument);
  command += " --kernels " + shell_word(kernels);
  if (conditions.threads != 1) command += fmt::format(" --threads {}", conditions.threads);
  if (conditions.cache != "warm") command += " --cache " + shell_word(conditions.cache);
  if (conditions.order != "given") command += " --order " + shell_word(conditions.order);
  return command + (flags.empty() ? "" : " " + flags) + " --out more.json";
}

std::optional<Timing> timing_in(const Measurement& row, Phase phase) {
  const Timing& timing = phase == Phase::update     ? row.update
                         : phase == Phase::contacts ? row.contacts
                                                    : row.ns_per_box_step;
  if (timing.low <= 0 || any_of(timing.samples, [](double t) { return t <= 0; })) return std::nullopt;
  if (phase != Phase::total) return timing;
  if (!row.box_computation) return std::nullopt;
  return sum_of(timing, *row.box_computation);
}

std::optional<Estimate> ratio_in(const Measurement& top, const Measurement& bottom, Phase phase) {
  const auto over = timing_in(top, phase);
  const auto under = timing_in(bottom, phase);
  if (!over || !under) return std::nullopt;
  return ratio_of(*over, *under, are_paired(top, bottom));
}

std::optional<Estimate> slope_of(const Entries& curve, Phase phase) {
  std::vector<double> sizes;
  std::vector<double> medians;
  std::vector<Timing> timings;
  bool paired = true;
  for (const Measurement* row : curve) {
    const std::optional<Timing> timing = timing_in(*row, phase);
    if (!timing) continue;
    sizes.push_back(row->boxes);
    medians.push_back(timing->median);
    timings.push_back(*timing);
    paired = paired && are_paired(*row, *curve[0]);
  }
  if (sizes.empty() || sizes.front() == sizes.back()) return std::nullopt;
  const auto by_round = paired ? paired_slope(sizes, timings) : std::nullopt;
  const Estimate per_box = by_round.value_or(fit_power_law(sizes, medians).slope);
  return Estimate{per_box.median + 1, per_box.low + 1, per_box.high + 1};
}

std::optional<double> value_in(const std::map<std::string, double>& values, const std::string& name) {
  return values.contains(name) ? std::optional(values.at(name)) : std::nullopt;
}

std::optional<double> statistic_of(const Measurement* row, const std::string& name) {
  return row != nullptr ? value_in(row->statistics, name) : std::nullopt;
}

std::optional<double> operations_of(const Measurement& row) {
  const auto update = statistic_of(&row, "update_operations");
  const auto contacts = statistic_of(&row, "contact_operations");
  if (!update || !contacts || *update + *contacts <= 0) return std::nullopt;
  return *update + *contacts;
}

std::string miss_event(int level) {
  return level == 0 ? "l1d_misses" : fmt::format("l{}_misses", level + 1);
}

std::string source_in_words(const Counts& counts, const std::string& event) {
  std::string source = counts.is_hardware() ? "counted by " + counts.source : counts.source;
  if (!event.empty()) return counts.doubts(event) ? source + ", self-test failed" : source;
  if (counts.self_test != "failed") return source;
  return source + ", self-test failed" +
         (counts.failed_events.empty() ? "" : " for " + listed(counts.failed_events));
}

bool has_touched_bytes(const Entries& curve) {
  return any_of(curve, &Measurement::traced) ||
         !any_of(curve, [](auto* each) { return !each->simulated_touched_bytes; });
}

double working_set_of(const Measurement& measurement, const Entries& curve) {
  if (any_of(curve, &Measurement::traced))
    return measurement.traced() ? static_cast<double>(measurement.traced()->touched_bytes()) : 0;
  const auto& bytes =
      has_touched_bytes(curve) ? measurement.simulated_touched_bytes : measurement.working_set_bytes;
  return static_cast<double>(bytes.value_or(0));
}

std::string working_set_in_words(const Entries& curve) {
  if (any_of(curve, &Measurement::traced)) return "the memory that a step touches (traced)";
  return has_touched_bytes(curve) ? "the memory that a step touches (simulated)"
                                  : "the memory held, of which a step touches a part";
}

std::optional<Outgrowth> outgrowth(const Entries& curve, double cache_bytes) {
  struct Size {
    double boxes;
    double bytes;
  };
  std::optional<Size> fits;
  for (const Measurement* measurement : curve) {
    const Size size{static_cast<double>(measurement->boxes), working_set_of(*measurement, curve)};
    if (size.bytes == 0) continue;
    if (size.bytes <= cache_bytes) {
      fits = size;
      continue;
    }
    if (!fits) return Outgrowth{size.boxes * cache_bytes / size.bytes, true};
    const double share = std::log(cache_bytes / fits->bytes) / std::log(size.bytes / fits->bytes);
    return Outgrowth{fits->boxes * std::pow(size.boxes / fits->boxes, share), false};
  }
  if (!fits) return std::nullopt;
  return Outgrowth{fits->boxes * cache_bytes / fits->bytes, true};
}

}  // namespace drumbench::report
