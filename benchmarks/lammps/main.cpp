// Races `fast` against LAMMPS' neighbour list, within LAMMPS' time step. docs/library.md gives the method.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <initializer_list>

#include "benchmarks/lammps/race.hpp"
#include "harness/results/statistics.hpp"
#include "workloads/cache/cache_folder.hpp"

namespace drumbench::lammps {
namespace {

constexpr double kTarget3d = 1.6;
constexpr double kTarget2d = 1.3;
constexpr int kRounds = 10;
constexpr int kStepsPerRound = 200;
/// Short turns, so that a slow spell of the machine falls on all settings alike.
constexpr int kStepsPerTurn = 10;
constexpr std::array kSkins = {0.0006, 0.001, 0.0015, 0.0022, 0.0033, 0.005};

using Samples = std::vector<double>;

/// Each setting's ns per particle and step, turn by turn.
struct Trial {
  ListSettings settings;
  Samples whole;
  Samples list;
};

/// Every setting runs the same steps, in a simulation of its own.
void run_in_turns(const Bed& bed, std::vector<Trial>& trials, int turns) {
  std::vector<Simulation> simulations;
  simulations.reserve(trials.size());
  for (const Trial& trial : trials) simulations.emplace_back(bed, trial.settings);
  const double to_ns = 1e9 / kStepsPerTurn / simulations[0].atoms();
  for (int turn = 0; turn < turns; ++turn) {
    for (std::size_t i = 0; i < trials.size(); ++i) {
      const RunSeconds seconds = simulations[i].run(kStepsPerTurn);
      trials[i].whole.push_back(seconds.whole * to_ns);
      trials[i].list.push_back(seconds.list * to_ns);
    }
  }
}

double list_time(const Trial& trial) {
  return mean(trial.list);
}

/// Skins differ by a few percent, and one stall of the machine would decide between means. Only the list
/// needs its mean, since some turns build it and others do not.
double whole_step(const Trial& trial) {
  Samples rest(trial.whole.size());
  std::transform(trial.whole.begin(), trial.whole.end(), trial.list.begin(), rest.begin(), std::minus<>());
  return median_of_sorted(sorted(rest)) + list_time(trial);
}

Trial fastest(const std::vector<Trial>& trials, double (*time)(const Trial&)) {
  return *std::min_element(trials.begin(), trials.end(),
                           [&](const Trial& a, const Trial& b) { return time(a) < time(b); });
}

/// First the quickest way to build a list, and with that the skin of the fastest whole step.
Trial tune(const Bed& bed) {
  std::vector<Trial> trials;
  for (const bool newton : {false, true}) {
    for (const double bin : {0.5, 1.0}) trials.push_back({{kSkins[0], bin, newton}, {}, {}});
  }
  run_in_turns(bed, trials, 8);
  const ListSettings chosen = fastest(trials, list_time).settings;

  trials.clear();
  for (const double skin : kSkins) trials.push_back({{skin, chosen.bin, chosen.newton}, {}, {}});
  run_in_turns(bed, trials, 32);
  fmt::print("  LAMMPS' whole step by skin:");
  for (const Trial& trial : trials)
    fmt::print("  {:g} mm {:.1f}", 1e3 * trial.settings.skin, whole_step(trial));
  fmt::print("\n");
  return fastest(trials, whole_step);
}

/// Means, since a median would hide the rare steps in which a side rebuilds its list.
double half_interval(const Samples& samples) {
  const auto count = static_cast<double>(samples.size());
  return student_t(count - 1) * std::sqrt(variance(samples) / count);
}

void print_time(const char* label, const Samples& ns, const std::string& parts = "") {
  fmt::print("  {:<62}{:7.2f} ± {:<6.2f}{}\n", label, mean(ns), half_interval(ns), parts);
}

/// The ratio of the totals. Its interval comes from how far each round strays from that ratio.
double print_ratio(const char* label, const Samples& theirs, const Samples& ours) {
  const double ratio = mean(theirs) / mean(ours);
  Samples residuals;
  for (std::size_t i = 0; i < ours.size(); ++i)
    residuals.push_back((theirs[i] - ratio * ours[i]) / mean(ours));
  fmt::print("  {:<62}{:7.2f} ± {:.2f}\n", label, ratio, half_interval(residuals));
  return ratio;
}

/// Prints the sum of the parts and each of them, and returns that sum round by round.
Samples print_route(const char* label, const Race& race, int atoms, std::initializer_list<Part> parts) {
  Samples totals(race.rounds.size());
  std::string terms;
  for (const Part part : parts) {
    Samples ns;
    for (const Round& round : race.rounds) ns.push_back(round[part] * 1e9 / kStepsPerRound / atoms);
    std::transform(ns.begin(), ns.end(), totals.begin(), totals.begin(), std::plus<>());
    terms += fmt::format("{}{:.2f}", terms.empty() ? "= " : " + ", mean(ns));
  }
  print_time(label, totals, parts.size() > 1 ? terms : "");
  return totals;
}

/// Returns LAMMPS' time over that of step_spheres.
double race_drum(const char* script, const std::filesystem::path& folder) {
  const Bed bed(std::filesystem::path(DRUMBENCH_LAMMPS_SCRIPTS) / script, folder);
  const int atoms = Simulation(bed, {}).atoms();
  fmt::print("{}, {} particles: ns per particle and step, with 95% intervals\n", script, atoms);
  const Trial best = tune(bed);
  fmt::print("  Chosen: a skin of {:g} mm, bins of {:g} cutoffs, newton {}\n", 1e3 * best.settings.skin,
             best.settings.bin, best.settings.newton ? "on" : "off");

  const Race result = race(bed, best.settings, kRounds, kStepsPerRound);
  const auto each = [&](std::size_t pairs) { return static_cast<double>(pairs) / atoms; };
  fmt::print("  The same contacts in all {} steps. Per particle: {:.2f} contacts, {:.2f} candidates, ",
             kRounds * kStepsPerRound, each(result.contacts), each(result.candidates));
  fmt::print("{:.2f} box pairs\n\n", each(result.box_pairs));

  print_time("LAMMPS' whole step", best.whole);
  const Samples theirs = print_route("Its list, its displacement check, a sphere test of candidates", result,
                                     atoms, {kList, kDisplacementCheck, kTestOfCandidates});
  const Samples boxes = print_route("Making boxes, fast, a sphere test of its pairs", result, atoms,
                                    {kMakingBoxes, kStepOfBoxes, kTestOfBoxPairs});
  const Samples measured = print_route("step_spheres, the distance of each contact once more", result, atoms,
                                       {kStepOfSpheres, kDistancesOfContacts});
  const Samples spheres = print_route("step_spheres", result, atoms, {kStepOfSpheres});
  print_ratio("LAMMPS over boxes", theirs, boxes);
  print_ratio("LAMMPS over step_spheres with those distances", theirs, measured);
  const double ratio = print_ratio("LAMMPS over step_spheres", theirs, spheres);
  fmt::print("  The difference is {:.1f}% of LAMMPS' whole step.\n\n",
             100 * (mean(theirs) - mean(spheres)) / mean(best.whole));
  std::fflush(stdout);
  return ratio;
}

int race_both() {
  const auto cache = CacheFolder::of_user();
  std::string folder = cache ? cache->path_for("", 0).parent_path()
                             : std::filesystem::temp_directory_path() / "lammps_race.XXXXXX";
  if (!cache && mkdtemp(folder.data()) == nullptr) throw std::runtime_error("cannot make " + folder);
  const double in_3d = race_drum("sphere_drum.in", folder);
  const double in_2d = race_drum("disc_drum.in", folder);
  if (!cache) std::filesystem::remove_all(folder);
  fmt::print("LAMMPS over ours: {:.2f} in 3D (target {}), {:.2f} in 2D (target {})\n", in_3d, kTarget3d,
             in_2d, kTarget2d);
  return in_3d >= kTarget3d && in_2d >= kTarget2d ? 0 : 1;
}

}  // namespace
}  // namespace drumbench::lammps

int main(int count, char** /*arguments*/) {
  if (count > 1) {
    std::fputs("usage: lammps_race\nIt takes no arguments. DRUMBENCH_CACHE says where it keeps its beds.\n",
               stderr);
    return 2;
  }
  int status = 2;
  try {
    status = drumbench::lammps::race_both();
  } catch (const std::exception& error) {
    std::fprintf(stderr, "error: %s\n", error.what());
    if (dynamic_cast<const drumbench::lammps::DifferentContacts*>(&error) != nullptr) status = 1;
  }
  drumbench::lammps::shut_down();
  return status;
}
