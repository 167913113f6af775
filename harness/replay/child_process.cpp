#include "harness/replay/child_process.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <system_error>

#include "harness/system/pinning.hpp"
#include "harness/system/process.hpp"
#include "kernels/common/instruction_set.hpp"
#include "workloads/input_error.hpp"

namespace drumbench {
namespace {

using SharedCallState = std::unique_ptr<CallState, void (*)(CallState*)>;

/// What a child prints before it does anything that could be a kernel's fault.
constexpr std::string_view kStarted = "drumbench child started";

/// Unlike a pipe, shared memory still says how far the child came after any kind of death, and writing to it
/// costs the child no system call.
SharedCallState map_call_state(const std::string& path) {
  const int descriptor = open(path.c_str(), O_RDWR);
  if (descriptor < 0) throw std::system_error(errno, std::generic_category(), "cannot open " + path);
  void* memory = mmap(nullptr, sizeof(CallState), PROT_READ | PROT_WRITE, MAP_SHARED, descriptor, 0);
  const int error = errno;
  close(descriptor);
  if (memory == MAP_FAILED) throw std::system_error(error, std::generic_category(), "cannot map " + path);
  return {static_cast<CallState*>(memory), [](CallState* state) { munmap(state, sizeof(CallState)); }};
}

std::string line_of(const json& value) {
  return value.dump(-1, ' ', true, json::error_handler_t::replace);
}

std::optional<Reply> reply_in(std::string_view output) {
  if (output.ends_with('\n')) output.remove_suffix(1);
  const json last_line = json::parse(output.substr(output.rfind('\n') + 1), nullptr, false);
  if (!last_line.is_object() || !last_line.contains("outcome")) return std::nullopt;
  return Reply{last_line.at("outcome"), last_line.at("reason"), last_line.at("answer")};
}

Reply explain_end(const ProcessResult& child, const Launch& launch, const std::string& where) {
  const auto ended = [&](Outcome outcome, const std::string& reason) {
    return Reply{outcome, reason, {}, child.status};
  };
  if (child.signal != kWatchdogSignal)
    return ended(Outcome::failed, describe_end(child) + where +
                                      (child.signal == SIGKILL ? "; " + std::string(kMemoryRemedy) : ""));
  const std::string overrun =
      fmt::format("took over the {:.3g} s that the time limit leaves for a whole replay", launch.call_limit);
  if (!launch.plugin) return ended(Outcome::too_slow, "one step " + overrun);
  const PluginFile& plugin = *launch.plugin;
  if (launch.call_limit < plugin.timeout)
    return ended(Outcome::too_slow, plugin.title() + " was stopped" + where + ", which " + overrun);
  return ended(Outcome::failed,
               fmt::format("hung{}, and was stopped after {:g} s; if it is only slow, raise --plugin-timeout",
                           where, plugin.timeout));
}

/// Keeps standard output for the reply, and sends whatever else is printed to standard error. A plug-in may
/// print as late as the process's exit, which is also when Fortran empties its buffers.
std::FILE* reserve_standard_output() {
  std::FILE* reserved = fdopen(dup(STDOUT_FILENO), "w");
  if (reserved == nullptr || dup2(STDERR_FILENO, STDOUT_FILENO) < 0) {
    throw std::system_error(errno, std::generic_category(), "cannot redirect standard output");
  }
  // So that what a plug-in prints before it crashes is seen.
  std::setvbuf(stdout, nullptr, _IONBF, 0);
  return reserved;
}

Reply outcome_of(const std::function<Reply()>& pass) {
  try {
    return pass();
  } catch (const Declined& declined) {
    return {Outcome::declined, declined.what()};
  } catch (const PluginFailed& failure) {
    return {Outcome::failed, failure.what()};
  } catch (const VerificationFailed& failure) {
    return {Outcome::wrong, failure.what()};
  } catch (const std::logic_error& error) {
    return {Outcome::wrong, error.what()};
  } catch (const std::bad_alloc&) {
    return {Outcome::failed, fmt::format("ran out of memory; {}", kMemoryRemedy)};
  } catch (const std::exception& error) {
    return {Outcome::failed, std::string("could not go on: ") + error.what()};
  }
}

}  // namespace

Reply ask_child(const Request& request, Launch launch) {
  json message = request;
  if (const Plugin* plugin = find_plugin(request.kernel)) {
    if (!launch.plugin) launch.plugin = plugin->file;
    for (const auto& [name, value] : plugin->parameters) message["settings.values"][name] = value;
  }
  message["cpus"] = preferred_cpus();
  message["instruction_set"] = detail::instruction_set();
  std::optional<ScratchFile> call_file;
  SharedCallState call_state(nullptr, nullptr);
  if (launch.plugin) {
    message["plugin"] = {{"hash", launch.plugin->hash},
                         {"timeout", std::min(launch.plugin->timeout, launch.call_limit)}};
    // A wrapper may close the file's descriptor.
    if (launch.wrapper.empty()) {
      call_file.emplace().append_one(CallState());
      call_state = map_call_state(call_file->path());
      message["plugin"]["call_state"] = call_file->path();
    }
  }
  std::vector<std::string> command = launch.wrapper;
  if (launch.program.empty()) launch.program = running_program().string();
  command.insert(command.end(), {launch.program, launch.command, line_of(message)});
  // The path need not be UTF-8, so it stays out of the JSON.
  if (launch.plugin) command.push_back(launch.plugin->path.string());

  const ProcessResult child = run_process(command, {launch.frames.empty() ? "/dev/null" : launch.frames,
                                                    launch.environment, launch.shows_errors});
  // A kernel that was wrong and then crashed in destroy is reported for its first fault.
  if (const auto reply = reply_in(child.output);
      reply && (child.status == 0 || reply->outcome != Outcome::exact))
    return *reply;
  fmt::print(stderr, "{}", child.errors);
  if (launch.wrapper.empty() && child.output.find(kStarted) == std::string::npos) {
    throw std::system_error(std::make_error_code(std::errc::no_child_process),
                            "it " + describe_end(child) + " as it started");
  }
  return explain_end(child, launch, call_state ? call_state->text() : "");
}

ChildKernel::~ChildKernel() {
  adapter_.reset();
  if (plugin_ && !call_state_.is_inside()) call_state_.enter(CallState::Call::unload);
}

drumbench_plugin_kernel ChildKernel::open() const {
  const PluginFile file = plugin_.value_or(PluginFile());
  start_watchdog(call_state_, file.timeout);
  return open_plugin(file, call_state_);
}

std::shared_ptr<KernelAdapter> ChildKernel::make(const FrameStore& store) {
  if (!plugin_) return adapter_ = make_adapter(request_.kernel, store, request_.settings);
  if (store.holds_spheres()) throw Declined("a plug-in takes only boxes, and --spheres is given");
  return adapter_ =
             on_images(make_plugin_adapter(open(), store.dimension(), request_.settings, call_state_), store);
}

std::function<void(bool)> ChildKernel::watch_steps(double most_seconds) const {
  if (plugin_) return {};
  start_watchdog(call_state_, most_seconds);
  return [this](bool begins) { begins ? call_state_.enter(CallState::Call::update) : call_state_.leave(); };
}

void serve_parent(const std::string& message, const std::string& plugin,
                  const std::function<Reply(const Request&, ChildKernel&)>& pass) {
  // The watchdog reads the call state until the library's destructors have run, so it is never unmapped.
  static CallState unshared;
  CallState* call_state = &unshared;
  Request request;
  std::optional<PluginFile> file;
  try {
    const json parsed = json::parse(message);
    parsed.get_to(request);
    parsed.at("cpus").get_to(preferred_cpus());
    detail::choose_instruction_set(parsed.at("instruction_set"));
    if (!plugin.empty()) {
      const json& facts = parsed.at("plugin");
      file = {plugin, facts.at("hash"), facts.at("timeout")};
      if (facts.contains("call_state")) call_state = map_call_state(facts.at("call_state")).release();
    }
  } catch (const json::exception&) {
    throw InputError("this command is internal, and takes only a request that drumbench wrote");
  }

  std::FILE* parent = reserve_standard_output();
  fmt::print(parent, "{}", kStarted);
  std::fflush(parent);
  ChildKernel kernel(request, file, *call_state);
  const Reply reply = outcome_of([&] { return pass(request, kernel); });
  // A library may have left an unfinished line before main().
  fmt::print(
      parent, "\n{}\n",
      line_of({{"outcome", reply.outcome}, {"reason", one_line(reply.reason)}, {"answer", reply.answer}}));
  if (std::fclose(parent) != 0) throw std::system_error(errno, std::generic_category(), "cannot reply");
}

}  // namespace drumbench
