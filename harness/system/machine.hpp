// What this machine is, and what in it may disturb a timing.
#pragma once

#include <filesystem>
#include <fstream>
#include <map>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <vector>

#include "harness/system/pinning.hpp"

namespace drumbench {

#ifdef __APPLE__
inline constexpr bool kIsMac = true;
#else
inline constexpr bool kIsMac = false;
#endif

/// The first line of a file in /proc or /sys, if this system has it.
inline std::optional<std::string> first_line(const std::filesystem::path& file) {
  std::ifstream stream(file);
  std::string line;
  if (!std::getline(stream, line)) return std::nullopt;
  return line;
}

/// The whole number with which such a file starts.
inline std::optional<long> first_number(const std::filesystem::path& file) {
  std::ifstream stream(file);
  long number = 0;
  if (!(stream >> number)) return std::nullopt;
  return number;
}

/// The settings and circumstances that bear on timing. What the system does not tell is unset.
struct MachineConditions {
  std::optional<std::string> governor;
  std::optional<bool> turbo;
  std::optional<double> max_mhz;
  bool smt = false;
  /// The hypervisor's name, or "none".
  std::optional<std::string> virtualisation;
  /// The last minute's load average.
  std::optional<double> load;
  /// How many CPUs other programs keep busy right now. Unlike `load`, this forgets a build that has ended.
  std::optional<double> busy_cpus;
};

struct Problem {
  std::string what;
  std::string fix;
};

/// Linux's frequency settings for one CPU. `cpu_folder` is /sys/devices/system/cpu.
MachineConditions read_frequency_settings(const std::filesystem::path& cpu_folder, int cpu);

/// Everything but `busy_cpus`.
MachineConditions read_conditions(int cpu);

/// By CPU number, the share of a fifth of a second that it was busy. Empty where the system does not tell.
std::map<int, double> sample_cpu_loads();

std::vector<Problem> noise_problems(const MachineConditions& conditions);

/// The CPU, the caches of one core of that kind, and the settings that bear on timing. It names no host
/// and no user. What the system does not tell is absent.
nlohmann::json describe_machine(CoreKind kind = CoreKind::performance);

nlohmann::json describe_caches(const std::vector<Cache>& caches);

/// The vector code that this build can run on this kind of CPU, narrowest first.
std::vector<std::string> instruction_set_names();
/// The one that kernels run now.
std::string instruction_set_name();
/// Throws InputError if this CPU lacks it.
void use_instruction_set(const std::string& name);

/// On a Mac, from the output of `pmset -g batt` and of `pmset -g`.
std::vector<Problem> power_problems(const std::string& source, const std::string& settings);

/// Has macOS's `caffeinate` keep the machine from sleeping until this process ends.
void keep_awake();

/// What may disturb timings now.
std::vector<Problem> host_noise_problems();

}  // namespace drumbench
