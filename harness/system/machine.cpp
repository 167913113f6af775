#include "harness/system/machine.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <cstdlib>
#include <sstream>
#include <thread>

#include "harness/system/clocks.hpp"
#include "harness/system/json.hpp"
#include "harness/system/process.hpp"
#include "kernels/common/instruction_set.hpp"
#include "workloads/input_error.hpp"

#if defined(__APPLE__)
#include <sys/sysctl.h>
#elif defined(__x86_64__)
#include <cpuid.h>
#endif

namespace drumbench {
namespace {

std::optional<std::string> find_hypervisor() {
#if defined(__APPLE__)
  int present = 0;
  std::size_t size = sizeof present;
  if (sysctlbyname("kern.hv_vmm_present", &present, &size, nullptr, 0) != 0) return std::nullopt;
  return present != 0 ? "Apple" : "none";
#elif defined(__x86_64__)
  unsigned eax = 0;
  std::array<unsigned, 4> words{};
  __cpuid(1, eax, words[0], words[1], words[2]);
  if ((words[1] >> 31) == 0) return "none";
  __cpuid(0x40000000, eax, words[0], words[1], words[2]);
  const std::map<std::string, std::string> names = {
      {"KVMKVMKVM", "KVM"},    {"Microsoft Hv", "Hyper-V"}, {"VMwareVMware", "VMware"},
      {"XenVMMXenVMM", "Xen"}, {"TCGTCGTCGTCG", "QEMU"},    {"VBoxVBoxVBox", "VirtualBox"}};
  const auto known = names.find(reinterpret_cast<const char*>(words.data()));
  return known == names.end() ? "unknown hypervisor" : known->second;
#else
  if (first_line("/sys/class/dmi/id/sys_vendor") == "QEMU") return "QEMU";
  return first_line("/sys/hypervisor/type");
#endif
}

/// The time that each CPU has spent working since boot, time stolen by a hypervisor included.
std::map<int, double> busy_seconds() {
  std::map<int, double> seconds;
  std::ifstream file("/proc/stat");
  for (std::string text; std::getline(file, text) && text.starts_with("cpu");) {
    if (text.starts_with("cpu ")) continue;
    std::istringstream line(text.substr(3));
    int cpu = 0;
    double user = 0, nice = 0, system = 0, idle = 0, waiting = 0, irq = 0, soft_irq = 0, stolen = 0;
    if (!(line >> cpu >> user >> nice >> system >> idle >> waiting >> irq >> soft_irq >> stolen)) continue;
    seconds[cpu] =
        (user + nice + system + irq + soft_irq + stolen) / static_cast<double>(sysconf(_SC_CLK_TCK));
  }
  return seconds;
}

std::optional<Problem> load_problem(const MachineConditions& conditions) {
  const std::string fix = "stop them, or reserve the whole machine";
  if (conditions.busy_cpus) {
    if (*conditions.busy_cpus < 0.5) return std::nullopt;
    return Problem{fmt::format("other programs keep {:.1f} CPUs busy", *conditions.busy_cpus), fix};
  }
  if (!conditions.load || *conditions.load < 2) return std::nullopt;
  return Problem{fmt::format("other programs may be running: the load average is {:.1f}", *conditions.load),
                 fix};
}

}  // namespace

MachineConditions read_frequency_settings(const std::filesystem::path& cpu_folder, int cpu) {
  const std::filesystem::path policy = cpu_folder / fmt::format("cpu{}", cpu) / "cpufreq";
  MachineConditions conditions;
  conditions.governor = first_line(policy / "scaling_governor");
  if (const auto khz = first_number(policy / "cpuinfo_max_freq"))
    conditions.max_mhz = static_cast<double>(*khz) / 1000;
  if (const auto off = first_number(cpu_folder / "intel_pstate/no_turbo")) {
    conditions.turbo = *off == 0;
  } else if (const auto boost = first_number(cpu_folder / "cpufreq/boost")) {
    conditions.turbo = *boost != 0;
  }
  return conditions;
}

MachineConditions read_conditions(int cpu) {
  MachineConditions conditions = read_frequency_settings("/sys/devices/system/cpu", cpu);
  conditions.smt = host_topology().smt();
  conditions.virtualisation = find_hypervisor();
  if (double load = 0; getloadavg(&load, 1) == 1) conditions.load = load;
  return conditions;
}

std::map<int, double> sample_cpu_loads() {
  Stopwatch watch;
  std::map<int, double> before = busy_seconds();
  if (before.empty()) return {};
  std::this_thread::sleep_for(std::chrono::milliseconds(200));
  std::map<int, double> loads = busy_seconds();
  const double seconds = watch.lap();
  for (auto& [cpu, load] : loads) load = (load - before[cpu]) / seconds;
  return loads;
}

std::vector<Problem> power_problems(const std::string& source, const std::string& settings) {
  std::vector<Problem> problems;
  if (source.find("'Battery Power'") != std::string::npos) {
    problems.push_back({"this Mac runs on its battery, which may lower its clock", "plug it in"});
  }
  std::istringstream words(settings);
  // Macs that also have a High Power Mode use the second name.
  for (std::string word, last; words >> word; last = word) {
    if (word == "1" && (last == "lowpowermode" || last == "powermode")) {
      problems.push_back({"Low Power Mode slows the cores", "turn it off in System Settings, under Battery"});
    }
  }
  return problems;
}

void keep_awake() {
  run_process({"/bin/sh", "-c", fmt::format("caffeinate -i -w {} &", getpid())});
}

std::vector<std::string> instruction_set_names() {
#if defined(__x86_64__)
  return {"baseline", "avx2", "avx512"};
#elif defined(__aarch64__)
  return {"neon"};
#else
  return {"baseline"};
#endif
}

std::string instruction_set_name() {
  return instruction_set_names().at(static_cast<std::size_t>(detail::instruction_set()));
}

void use_instruction_set(const std::string& name) {
  const std::vector<std::string> names = instruction_set_names();
  const auto set = static_cast<detail::InstructionSet>(index_of(names, name));
  if (set > detail::widest_instruction_set()) {
    throw InputError(fmt::format("--instruction-set {}: this CPU lacks it; its widest is {}", name,
                                 names.at(static_cast<std::size_t>(detail::widest_instruction_set()))));
  }
  detail::choose_instruction_set(set);
}

std::vector<Problem> noise_problems(const MachineConditions& conditions) {
  std::vector<Problem> problems;
  if (conditions.governor && conditions.governor != "performance") {
    problems.push_back({fmt::format("the {} governor changes the clock with the load", *conditions.governor),
                        "sudo cpupower frequency-set --governor performance"});
  }
  if (conditions.turbo == true) {
    problems.push_back(
        {"turbo is on, so the clock follows the temperature",
         "echo 1 | sudo tee /sys/devices/system/cpu/intel_pstate/no_turbo, or where that is missing, "
         "echo 0 | sudo tee /sys/devices/system/cpu/cpufreq/boost"});
  }
  if (conditions.smt) {
    problems.push_back(
        {"SMT is on, so another thread may share the core's caches",
         kIsMac ? "keep the machine idle"
                : "keep the machine idle, or echo off | sudo tee /sys/devices/system/cpu/smt/control"});
  }
  if (conditions.virtualisation && conditions.virtualisation != "none") {
    problems.push_back(
        {fmt::format("this is a virtual machine ({}), whose caches and memory other guests may share",
                     *conditions.virtualisation),
         "rely on ratios within one run, or use a physical machine"});
  }
  if (const std::optional<Problem> load = load_problem(conditions)) problems.push_back(*load);
  return problems;
}

json describe_caches(const std::vector<Cache>& caches) {
  json list = json::array();
  for (const Cache& cache : caches) {
    json entry = {{"name", cache.name}, {"bytes", cache.bytes}, {"shared_by", cache.shared_by}};
    if (cache.ways > 0) entry["ways"] = cache.ways;
    if (cache.line_bytes > 0) entry["line_bytes"] = cache.line_bytes;
    list.push_back(std::move(entry));
  }
  return list;
}

json describe_machine(CoreKind kind) {
  const Topology& topology = host_topology();
  const Core core = topology.usable(kind).front();
  const MachineConditions conditions = read_conditions(core.allowed_cpus.front());
  std::size_t logical_cpus = 0;
  for (const Core& each : topology.cores) logical_cpus += each.cpus.size();

  json machine = {{"cpu", topology.cpu},
                  {"architecture", topology.architecture},
                  {"os", topology.os},
                  {"cores", topology.cores.size()},
                  {"logical_cpus", logical_cpus},
                  {"hybrid", topology.hybrid()},
                  {"core_kind", name_of(kind)},
                  {"smt", conditions.smt},
                  {"caches", describe_caches(core.caches)}};
  if (topology.memory_bytes > 0) machine["memory_bytes"] = topology.memory_bytes;
  put_if_known(machine, "governor", conditions.governor);
  put_if_known(machine, "turbo", conditions.turbo);
  put_if_known(machine, "max_mhz", conditions.max_mhz);
  put_if_known(machine, "virtualisation", conditions.virtualisation);
  put_if_known(machine, "load", conditions.load);
  return machine;
}

std::vector<Problem> host_noise_problems() {
  const auto allowed = filtered(host_topology().cores, [](const Core& c) { return !c.allowed_cpus.empty(); });
  MachineConditions conditions = read_conditions(allowed.empty() ? 0 : allowed.back().allowed_cpus.front());
  for (const auto& [cpu, load] : sample_cpu_loads())
    conditions.busy_cpus = conditions.busy_cpus.value_or(0) + load;
  std::vector<Problem> problems = noise_problems(conditions);
  if constexpr (kIsMac) {
    const auto pmset = [](const char* arguments) {
      return run_process({"/bin/sh", "-c", std::string("pmset ") + arguments}).output;
    };
    append(problems, power_problems(pmset("-g batt"), pmset("-g")));
  }
  return problems;
}

}  // namespace drumbench
