// The rules on particle systems other than the drum.

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "harness/report/claims/rules.hpp"
#include "harness/report/claims/selection.hpp"

namespace drumbench::claims {
namespace {

constexpr double kSimilarSize = 1.3;

std::vector<Rivals> rivals_on(const Results& results, std::string_view generator, std::string_view top,
                              std::string_view bottom) {
  return match(serial_rows(results, top, generator), serial_rows(results, bottom, generator));
}

double size_gap(const Rivals& one, const Rivals& other) {
  return std::abs(std::log(static_cast<double>(one.top->boxes) / static_cast<double>(other.top->boxes)));
}

/// The tree's lead on a system and on a drum of similar size.
struct Leads {
  std::string system;
  std::string drum = "a drum of similar size";
  Figure on_system;
  Figure on_drum;

  std::string name() const { return "the tree's lead over sweep on " + system; }
  std::string change_name() const { return "relative to that on " + drum; }
  Figure change() const { return quotient(on_system, on_drum); }
};

/// Of the system's workloads, the largest that has such a drum.
Leads leads_on(const Results& results, const char* generator) {
  const std::vector<Rivals> drums = match(drum_rows(results, "sweep"), drum_rows(results, "quadtree"));
  Leads leads;
  leads.system = generator;
  for (const Rivals& system : rivals_on(results, generator, "sweep", "quadtree")) {
    const auto drum = std::min_element(drums.begin(), drums.end(), [&](const Rivals& a, const Rivals& b) {
      return size_gap(a, system) < size_gap(b, system);
    });
    if (drum == drums.end() || size_gap(*drum, system) > std::log(kSimilarSize)) continue;
    leads = {system.top->workload, drum->top->workload, system.ratio(), drum->ratio()};
  }
  return leads;
}

Finding lead_grows(const Results& results, const char* generator) {
  const Leads leads = leads_on(results, generator);
  Finding finding;
  finding.require(leads.name(), leads.on_system, at_least(1));
  finding.require(leads.change_name(), leads.change(), at_least(1.05));
  return finding;
}

/// The R of "polydisperse:N,ratio=R", or 0.
double size_ratio(const Rivals& rivals) {
  constexpr std::string_view kKey = ",ratio=";
  const std::string& name = rivals.top->workload;
  const std::size_t at = name.find(kKey);
  return at == std::string::npos ? 0.0 : std::strtod(name.c_str() + at + kKey.size(), nullptr);
}

/// The narrowest and the widest distribution, at the largest box count that has both.
std::optional<std::pair<Rivals, Rivals>> extreme_distributions(const Results& results) {
  std::vector<Rivals> all = rivals_on(results, "polydisperse", "quadtree", "hgrid");
  std::erase_if(all, [](const Rivals& rivals) { return size_ratio(rivals) < 1; });
  std::stable_sort(all.begin(), all.end(), [](const Rivals& a, const Rivals& b) {
    return std::pair(b.top->boxes, size_ratio(a)) < std::pair(a.top->boxes, size_ratio(b));
  });
  for (auto narrow = all.begin(); narrow != all.end();) {
    const auto end =
        std::find_if(narrow, all.end(), [&](const Rivals& r) { return r.top->boxes != narrow->top->boxes; });
    if (size_ratio(*narrow) <= 2 && size_ratio(*(end - 1)) >= 10) return std::pair(*narrow, *(end - 1));
    narrow = end;
  }
  return std::nullopt;
}

/// The kernel against the faster of `cells` and `verlet`, on the largest `sph` that has all three.
std::optional<Rivals> against_alternative(const Results& results, const char* kernel) {
  std::optional<Rivals> largest;
  for (const Rivals& cells : rivals_on(results, "sph", kernel, "cells")) {
    for (const Rivals& verlet : rivals_on(results, "sph", kernel, "verlet")) {
      if (cells.top->workload != verlet.top->workload) continue;
      largest = cells.bottom->ns_per_box_step.median < verlet.bottom->ns_per_box_step.median ? cells : verlet;
    }
  }
  return largest;
}

}  // namespace

Finding three_d(const LabelledResults& file) {
  Finding finding = lead_grows(file.results, "drum3d");
  finding.caveats.emplace_back("The 3D drum holds spheres and the 2D drum polygons.");
  return finding;
}

Finding gas(const LabelledResults& file) {
  return lead_grows(file.results, "gas");
}

Finding static_packing(const LabelledResults& file) {
  const Leads leads = leads_on(file.results, "static");
  Finding finding;
  finding.require(leads.name() + ", " + leads.change_name(), leads.change(), at_most(0.95));
  finding.report("the lead itself", leads.on_system);
  if (leads.on_drum && leads.on_drum->median < 1) {
    finding.caveats.emplace_back("The tree is behind sweep on the drum too, so it has no lead to lose.");
  }
  return finding;
}

Finding sph(const LabelledResults& file) {
  Finding finding;
  for (const std::string kernel : {"sweep", "quadtree"}) {
    const auto rivals = against_alternative(file.results, kernel.c_str());
    const std::string other =
        rivals ? rivals->bottom->kernel + " on " + rivals->top->workload : "cells or verlet";
    finding.require((kernel + " over ").append(other), rivals ? rivals->ratio() : std::nullopt,
                    at_least(1.05));
  }
  return finding;
}

Finding dispersion(const LabelledResults& file) {
  const auto extremes = extreme_distributions(file.results);
  Finding finding;
  finding.require("growth of the tree's time over hgrid's, from narrow to wide sizes",
                  extremes ? quotient(extremes->second.ratio(), extremes->first.ratio()) : std::nullopt,
                  at_most(2));
  if (extremes) {
    const auto& [narrow, wide] = *extremes;
    finding.report("the tree over hgrid on " + narrow.top->workload, narrow.ratio());
    finding.report("on " + wide.top->workload, wide.ratio());
    finding.report("growth of the tree's own time", Rivals{wide.top, narrow.top}.ratio());
  }
  return finding;
}

}  // namespace drumbench::claims
