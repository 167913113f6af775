#include "harness/counters/counters.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "harness/counters/simulation.hpp"
#include "harness/counters/survey.hpp"
#include "workloads/input_error.hpp"

namespace drumbench::counters {
namespace {

constexpr std::array<const char*, 5> kModeNames = {"auto", "hardware", "simulated", "traced", "none"};

Job job_for(const CountRequest& request, CoreKind cores) {
  Job job;
  job.task = Task::replay;
  job.cores = cores;
  job.store = request.store.string();
  job.kernel = request.kernel;
  job.settings = request.settings;
  job.most_bytes = request.most_bytes;
  if (request.cold) job.evict_bytes = eviction_bytes(cores);
  return job;
}

std::string list_problems(const std::vector<SourceStatus>& sources) {
  std::string text;
  for (const SourceStatus& source : sources) text += fmt::format("\n  {}: {}", source.name, source.problem);
  return text;
}

}  // namespace

struct Counters::State {
  CounterOptions options;
  std::vector<SourceStatus> hardware;
  /// Tried only when it is needed.
  std::optional<SourceStatus> simulator;
  std::optional<SourceStatus> tracer;

  bool traces() const { return tracer && tracer->usable(); }

  const SourceStatus* hardware_for(int threads) const {
    for (const SourceStatus& source : hardware) {
      if (source.usable() && (threads == 1 || source.counts_workers)) return &source;
    }
    return nullptr;
  }

  bool simulates_host() const {
    if (options.mode != CounterMode::automatic) return options.mode == CounterMode::simulated;
    const SourceStatus* best = hardware_for(1);
    return best == nullptr || !best->counts(Event::l1d_misses) || best->self_test.failed();
  }

  bool can_simulate() {
    if (options.mode != CounterMode::automatic && options.mode != CounterMode::simulated) return false;
    if (!simulator) simulator = survey_simulator(options.cores);
    return simulator->usable();
  }

  std::vector<Model> models_for(const CountRequest& request) {
    const bool paper = request.paper_machines && (options.mode == CounterMode::automatic || simulates_host());
    if (!paper && !simulates_host()) return {};
    if (!can_simulate()) return {};
    std::vector<Model> models = paper ? paper_models() : std::vector<Model>();
    if (simulates_host()) models.insert(models.begin(), host_model(host_caches(options.cores)));
    return models;
  }

  std::vector<const SourceStatus*> in_use() const {
    std::vector<const SourceStatus*> sources;
    if (const SourceStatus* best = hardware_for(1)) sources.push_back(best);
    if (const SourceStatus* next = hardware_for(2); next != hardware_for(1) && next != nullptr)
      sources.push_back(next);
    if (simulator && simulator->usable()) sources.push_back(&*simulator);
    if (tracer && tracer->usable()) sources.push_back(&*tracer);
    return sources;
  }

  nlohmann::json entries(const Simulation& simulation, const Counts& traced) const {
    nlohmann::json list = nlohmann::json::array();
    for (std::size_t index = 0; simulator && index < simulation.models.size(); ++index) {
      list.push_back(simulated_entry(*simulator, simulation.counts[index], simulation.models[index]));
    }
    if (const SourceStatus* source = hardware_for(simulation.job.settings.threads)) {
      // A script that takes the first entry with an event must not get a doubtful count.
      const auto place = source->self_test.failed() ? list.end() : list.begin();
      list.insert(place, hardware_entry(*source, count_on_hardware(*source, simulation.job)));
    }
    if (tracer && tracer->usable()) {
      Model model = host_model(host_caches(options.cores));
      model.caches.erase(model.caches.begin());  // A trace sees no code.
      list.push_back(simulated_entry(*tracer, traced, model));
    }
    return list;
  }
};

Counters::Counters(const CounterOptions& options) : state_(std::make_unique<State>()) {
  State& state = *state_;
  state.options = options;
  if (options.mode == CounterMode::automatic || options.mode == CounterMode::hardware) {
    state.hardware = survey_hardware(options.cores, options.sudo);
  }
  if (options.mode == CounterMode::hardware && state.hardware_for(1) == nullptr) {
    throw InputError("--counters hardware: no hardware counters can be read" + list_problems(state.hardware) +
                     "\n--counters auto goes on without them.");
  }
  if (options.mode == CounterMode::automatic || options.mode == CounterMode::traced) {
    const SourceStatus& tracer = state.tracer.emplace(survey_tracer(options.cores));
    if (options.mode == CounterMode::traced && !tracer.usable())
      throw InputError("--counters traced: " + tracer.problem);
  }
  if (!state.simulates_host()) return;
  const SourceStatus& simulator = state.simulator.emplace(survey_simulator(options.cores));
  if (options.mode == CounterMode::simulated && !simulator.usable()) {
    throw InputError("--counters simulated: " + simulator.problem);
  }
}

Counters::~Counters() = default;

nlohmann::json Counters::describe() const {
  std::vector<const SourceStatus*> sources = state_->in_use();
  for (const SourceStatus& source : state_->hardware) {
    if (!source.usable()) sources.push_back(&source);
  }
  for (const auto* model : {&state_->simulator, &state_->tracer}) {
    if (*model && !(*model)->usable()) sources.push_back(&**model);
  }
  nlohmann::json object = describe_sources(sources);
  object["mode"] = kModeNames.at(static_cast<std::size_t>(state_->options.mode));
  return object;
}

std::vector<std::string> Counters::warnings() const {
  std::vector<std::string> warnings;
  if (const SourceStatus* best = state_->hardware_for(1)) {
    if (!best->counts(Event::l1d_misses)) {
      warnings.push_back(
          fmt::format("{} counts no cache misses: {}", best->name, best->unavailable.at(Event::l1d_misses)));
    }
    if (state_->options.sudo && !best->through_sudo) {
      warnings.push_back(best->name + " did not work through sudo, so it runs without");
    }
  } else if (!state_->hardware.empty()) {
    warnings.push_back("no hardware counters: " + state_->hardware.back().problem);
  }
  if (const auto& simulator = state_->simulator; simulator && state_->simulates_host()) {
    if (simulator->usable()) {
      warnings.emplace_back("cache misses are simulated by Callgrind");
    } else {
      warnings.push_back(state_->traces() ? "cache misses are traced through a model of the caches"
                                          : "caches are not simulated: " + simulator->problem);
    }
  }
  if (const auto& tracer = state_->tracer; tracer && !tracer->usable()) {
    warnings.push_back("misses are not traced: " + tracer->problem);
  }
  for (const SourceStatus* source : state_->in_use()) {
    if (!source->self_test.failed()) continue;
    std::vector<std::string_view> events;
    for (const Event event : source->self_test.failed_events()) events.push_back(name_of(event));
    warnings.push_back(fmt::format("{} failed its self-test, so do not trust its {}: {}", source->name,
                                   fmt::join(events, ", "), fmt::join(source->self_test.failures(), "; ")));
  }
  return warnings;
}

std::vector<nlohmann::json> Counters::count(std::span<const CountRequest> requests) const {
  std::vector<Simulation> simulations;
  simulations.reserve(requests.size());
  for (const CountRequest& request : requests) {
    simulations.push_back({job_for(request, state_->options.cores), state_->models_for(request), {}});
  }
  simulate(simulations);
  std::vector<Counts> traced(requests.size());
  std::vector<std::function<void()>> traces;
  for (std::size_t index = 0; state_->traces() && index < requests.size(); ++index) {
    traces.emplace_back([&, index] { traced[index] = count_traced(simulations[index].job); });
  }
  side_by_side("Tracing", traces);
  std::vector<nlohmann::json> results(requests.size());
  for (std::size_t index = 0; index < requests.size(); ++index)
    results[index] = state_->entries(simulations[index], traced[index]);
  return results;
}

std::vector<std::optional<std::size_t>> Counters::touched_bytes(
    std::span<const CountRequest> requests) const {
  std::vector<std::optional<std::size_t>> bytes(requests.size());
  if (requests.empty() || !state_->can_simulate()) return bytes;
  std::vector<Simulation> simulations;
  simulations.reserve(requests.size());
  for (const CountRequest& request : requests) {
    simulations.push_back(footprint_simulation(job_for(request, state_->options.cores)));
  }
  simulate(simulations);
  std::transform(simulations.begin(), simulations.end(), bytes.begin(), counters::touched_bytes);
  return bytes;
}

}  // namespace drumbench::counters
