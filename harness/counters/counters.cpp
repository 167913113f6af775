#include "harness/counters/counters.hpp"

#include <fmt/format.h>

#include "harness/results/format.hpp"
#include "workloads/input_error.hpp"

namespace drumbench::counters {

Counters::Counters(const CounterOptions& options) : options_(options) {
  if (allows(CounterMode::hardware)) hardware_ = survey_hardware(options.cores, options.sudo);
  if (options.mode == CounterMode::hardware && hardware_for(1) == nullptr) {
    std::string text = "--counters hardware: no hardware counters can be read";
    for (const SourceStatus& source : hardware_)
      text += fmt::format("\n  {}: {}", source.name, source.problem);
    throw InputError(text + "\n--counters auto goes on without them.");
  }
  const auto require = [&](CounterMode mode, const SourceStatus& source) {
    if (options.mode == mode && !source.usable())
      throw InputError(fmt::format("--counters {}: {}", source.name, source.problem));
  };
  if (allows(CounterMode::traced))
    require(CounterMode::traced, tracer_.emplace(survey_tracer(options.cores)));
  if (simulates_host()) require(CounterMode::simulated, simulator_.emplace(survey_simulator(options.cores)));
}

const SourceStatus* Counters::hardware_for(int threads) const {
  return find_in(hardware_, [&](const SourceStatus& each) {
    return each.usable() && (threads == 1 || each.counts_workers);
  });
}

bool Counters::simulates_host() const {
  if (options_.mode != CounterMode::automatic) return options_.mode == CounterMode::simulated;
  const SourceStatus* best = hardware_for(1);
  return best == nullptr || !best->counts(Event::l1d_misses) || best->self_test.failed();
}

bool Counters::can_simulate() {
  if (allows(CounterMode::simulated) && !simulator_) simulator_ = survey_simulator(options_.cores);
  return simulator_ && simulator_->usable();
}

std::vector<const SourceStatus*> Counters::in_use() const {
  std::vector<const SourceStatus*> sources;
  if (const SourceStatus* best = hardware_for(1)) sources.push_back(best);
  if (const SourceStatus* next = hardware_for(2); next != hardware_for(1) && next != nullptr)
    sources.push_back(next);
  if (simulator_ && simulator_->usable()) sources.push_back(&*simulator_);
  if (tracer_ && tracer_->usable()) sources.push_back(&*tracer_);
  return sources;
}

json Counters::describe() const {
  std::vector<const SourceStatus*> sources = in_use();
  for (const SourceStatus& source : hardware_) {
    if (!source.usable()) sources.push_back(&source);
  }
  for (const auto* model : {&simulator_, &tracer_}) {
    if (*model && !(*model)->usable()) sources.push_back(&**model);
  }
  json object = describe_sources(sources);
  object["mode"] = kCounterModeNames.at(static_cast<std::size_t>(options_.mode));
  return object;
}

std::vector<std::string> Counters::warnings() const {
  std::vector<std::string> warnings;
  if (const SourceStatus* best = hardware_for(1)) {
    if (!best->counts(Event::l1d_misses)) {
      warnings.push_back(
          fmt::format("{} counts no cache misses: {}", best->name, best->unavailable.at(Event::l1d_misses)));
    }
    if (options_.sudo && !best->through_sudo) {
      warnings.push_back(best->name + " did not work through sudo, so it runs without");
    }
  } else if (!hardware_.empty()) {
    warnings.push_back("no hardware counters: " + hardware_.back().problem);
  }
  if (simulator_ && simulates_host()) {
    warnings.push_back(simulator_->usable() ? "cache misses are simulated by Callgrind"
                       : traces()           ? "cache misses are traced through a model of the caches"
                                            : "caches are not simulated: " + simulator_->problem);
  }
  if (tracer_ && !traces()) warnings.push_back("misses are not traced: " + tracer_->problem);
  for (const SourceStatus* source : in_use()) {
    if (!source->self_test.failed()) continue;
    std::vector<std::string> events;
    for (const Event event : source->self_test.failed_events()) events.emplace_back(name_of(event));
    warnings.push_back(fmt::format("{} failed its self-test, so do not trust its {}: {}", source->name,
                                   joined_by(events, ", "), joined_by(source->self_test.failures(), "; ")));
  }
  return warnings;
}

json Counters::entries(const Simulation& simulation, const Counts& traced) const {
  json list = json::array();
  for (std::size_t index = 0; simulator_ && index < simulation.models.size(); ++index) {
    list.push_back(simulated_entry(*simulator_, simulation.counts[index], simulation.models[index]));
  }
  if (const SourceStatus* source = hardware_for(simulation.job.settings.threads)) {
    // A script that takes the first entry with an event must not get a doubtful count.
    const auto place = source->self_test.failed() ? list.end() : list.begin();
    list.insert(place, hardware_entry(*source, count_on_hardware(*source, simulation.job)));
  }
  if (tracer_ && tracer_->usable()) {
    Model model = host_model(host_caches(options_.cores));
    model.caches.erase(model.caches.begin());  // A trace sees no code.
    list.push_back(simulated_entry(*tracer_, traced, model));
  }
  return list;
}

std::vector<json> Counters::count(std::span<const CountRequest> requests) {
  std::vector<Simulation> simulations;
  for (const auto& [job, paper_machines] : requests) {
    std::vector<Model>& models = simulations.emplace_back(Simulation{job, {}, {}}).models;
    if (simulates_host() && can_simulate()) models.push_back(host_model(host_caches(options_.cores)));
    if (paper_machines && can_simulate()) append(models, paper_models());
  }
  simulate(simulations);
  std::vector<Counts> traced(requests.size());
  std::vector<std::function<void()>> passes;
  for (std::size_t index = 0; traces() && index < requests.size(); ++index)
    passes.emplace_back([&, index] { traced[index] = count_traced(requests[index].job); });
  side_by_side("Tracing", passes);
  std::vector<json> results(requests.size());
  for (std::size_t index = 0; index < requests.size(); ++index)
    results[index] = entries(simulations[index], traced[index]);
  return results;
}

std::vector<std::optional<std::size_t>> Counters::touched_bytes(std::span<const CountRequest> requests) {
  if (requests.empty() || !can_simulate()) return std::vector<std::optional<std::size_t>>(requests.size());
  auto simulations =
      transformed(requests, [](const CountRequest& each) { return footprint_simulation(each.job); });
  simulate(simulations);
  return transformed(simulations, counters::touched_bytes);
}

}  // namespace drumbench::counters
