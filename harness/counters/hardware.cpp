#include "harness/counters/hardware.hpp"

#include <numeric>
#include <utility>

namespace drumbench::counters {
namespace {

/// A set may open and then never be scheduled, say because the NMI watchdog holds a counter. Reading tells.
void try_pass(Source& source, const Pass& pass) {
  const std::vector<std::string> natives = natives_of(pass);
  const std::unique_ptr<Reader> reader = source.open(natives, Threads::caller);
  std::vector<std::int64_t> totals(natives.size());
  reader->read(totals);
  reader->read(totals);
}

void place(Source& source, const Recipe& recipe, std::vector<Pass>& passes) {
  for (Pass& pass : passes) {
    pass.push_back(recipe);
    try {
      return try_pass(source, pass);
    } catch (const CounterError&) {
      pass.pop_back();
    }
  }
  passes.push_back({recipe});
}

}  // namespace

std::vector<std::string> natives_of(const Pass& pass) {
  std::vector<std::string> natives;
  for (const Recipe& recipe : pass) append(natives, recipe.natives);
  return natives;
}

const Recipe* Plan::recipe_for(Event event) const {
  for (const Pass& pass : passes) {
    for (const Recipe& recipe : pass) {
      if (recipe.event == event) return &recipe;
    }
  }
  return nullptr;
}

Plan plan_passes(Source& source) {
  Plan plan;
  for (const Recipe& recipe : source.recipes()) {
    if (plan.recipe_for(recipe.event) != nullptr) continue;
    try {
      try_pass(source, {recipe});
    } catch (const UnknownEvent&) {
      continue;
    } catch (const CounterError& error) {
      plan.unavailable.try_emplace(recipe.event, error.what());
      continue;
    }
    place(source, recipe, plan.passes);
    plan.unavailable.erase(recipe.event);
  }
  for (const Event event : kEvents) {
    if (plan.recipe_for(event) == nullptr) plan.unavailable.try_emplace(event, source.lacks(event));
  }
  return plan;
}

Tally::Tally(std::unique_ptr<Reader> reader, Pass pass, std::size_t phases)
    : reader_(std::move(reader)),
      pass_(std::move(pass)),
      first_(natives_of(pass_).size()),
      before_(first_),
      after_(first_),
      phases_(phases, Sum{first_}),
      empty_{first_} {
  reader_->read(first_);
}

void Tally::begin() {
  reader_->read(before_);
}

void Tally::end(std::size_t phase) {
  add_interval(phases_[phase]);
  // Sampled beside every phase, the cost is that of the same moment, spinning workers included.
  begin();
  add_interval(empty_);
}

void Tally::add_interval(Sum& sum) {
  reader_->read(after_);
  for (std::size_t index = 0; index < after_.size(); ++index)
    sum.totals[index] += after_[index] - before_[index];
  ++sum.intervals;
}

Counts Tally::counts() {
  if (empty_.intervals == 0) return failed_pass("nothing was run");
  reader_->read(after_);
  Counts counts;
  counts.phases.resize(phases_.size());
  std::ptrdiff_t end = 0;
  for (const Recipe& recipe : pass_) {
    const std::ptrdiff_t start = std::exchange(end, end + std::ssize(recipe.natives));
    const auto sum = [&](const std::vector<std::int64_t>& totals) {
      return static_cast<double>(
          std::accumulate(totals.begin() + start, totals.begin() + end, std::int64_t{0}));
    };
    // Some hypervisors accept an event and count nothing. A whole pass, set-up included, has some of each.
    if (sum(after_) == sum(first_)) {
      counts.unavailable[recipe.event] = "the counter never moved";
      continue;
    }
    const double cost = sum(empty_.totals) / static_cast<double>(empty_.intervals);
    counts.reading_cost[recipe.event] = cost;
    for (std::size_t phase = 0; phase < phases_.size(); ++phase) {
      const Sum& measured = phases_[phase];
      counts.phases[phase][recipe.event] =
          sum(measured.totals) - cost * static_cast<double>(measured.intervals);
    }
  }
  return counts;
}

std::span<const SourceInfo> hardware_sources() {
  static constexpr SourceInfo kSources[] = {
#ifdef __APPLE__
      {"kperf", [](int) { return make_kperf_source(apple_symbol); }, false},
      {"rusage", [](int) { return make_rusage_source(apple_symbol); }, true},
#else
      {"papi", [](int) { return make_papi_source(); }, true},
      {"perf_event", make_perf_event_source, true},
#endif
  };
  return kSources;
}

}  // namespace drumbench::counters
