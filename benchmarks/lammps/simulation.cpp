#include "benchmarks/lammps/simulation.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <sstream>
#include <stdexcept>

#include "benchmarks/lammps/lammps_headers.hpp"

namespace drumbench::lammps {
namespace {

std::string read_text(const std::filesystem::path& path) {
  const std::ifstream file(path);
  if (!file) throw std::runtime_error("cannot read " + path.string());
  std::ostringstream text;
  text << file.rdbuf();
  return text.str();
}

std::size_t line_of(const std::string& script, const std::string& command) {
  const std::size_t found = script.find('\n' + command + ' ');
  if (found == std::string::npos) throw std::runtime_error("a drum's script has no command " + command);
  return found + 1;
}

// The log that LAMMPS closed or flushed last.
char* log_text = nullptr;
std::size_t log_size = 0;

/// A LAMMPS that was built without exceptions logs its error, closes the log and exits.
void report_logged_error() {
  const char* error = log_text != nullptr ? std::strstr(log_text, "ERROR") : nullptr;
  if (error == nullptr) return;
  std::fprintf(stderr, "LAMMPS stopped. %s", error);
  std::_Exit(2);
}

void* open_quietly() {
  [[maybe_unused]] static const int registered = std::atexit(report_logged_error);
  std::array<std::string, 6> words = {"lammps_race", "-screen", "none", "-log", "none", "-nocite"};
  std::array<char*, words.size() + 1> arguments{};
  std::transform(words.begin(), words.end(), arguments.begin(),
                 [](std::string& word) { return word.data(); });
  void* handle = lammps_open_no_mpi(words.size(), arguments.data(), nullptr);
  if (handle == nullptr) throw std::runtime_error("LAMMPS did not start");
  static_cast<LAMMPS_NS::LAMMPS*>(handle)->logfile = open_memstream(&log_text, &log_size);
  return handle;
}

void throw_on_error(void* handle) {
  if (lammps_has_error(handle) == 0) return;
  std::array<char, 1024> message{};
  lammps_get_last_error_message(handle, message.data(), message.size());
  throw std::runtime_error(message.data());
}

}  // namespace

Bed::Bed(const std::filesystem::path& script, const std::filesystem::path& folder) {
  const std::string text = read_text(script);
  const std::size_t first_force = line_of(text, "pair_style");
  variables = text.substr(0, line_of(text, "units"));
  forces = text.substr(first_force, line_of(text, "timestep") - first_force);

  const std::string settling = text.substr(0, line_of(text, "dump"));
  Simulation simulation;
  restart = folder / fmt::format("{}.lammps{}.{:016x}.restart", script.stem().string(),
                                 lammps_version(&simulation.lammps()), std::hash<std::string>()(settling));
  if (exists(restart)) return;
  fmt::print(stderr, "Settling a bed, which takes a minute or two, into {}\n", restart.string());
  create_directories(folder);
  const auto partial = folder / fmt::format(".{}.{}.partial", restart.filename().string(), getpid());
  // Only a file can jump back to a label. LAMMPS has read all of it when the restart takes its place.
  std::ofstream(partial) << settling;
  lammps_file(&simulation.lammps(), partial.c_str());
  throw_on_error(&simulation.lammps());
  simulation.execute(fmt::format("write_restart \"{}\"\n", partial.string()));
  rename(partial, restart);
}

Simulation::Simulation() : handle_(open_quietly(), lammps_close) {}

Simulation::Simulation(const Bed& bed, const ListSettings& settings) : Simulation() {
  execute(fmt::format("{}read_restart \"{}\"\ncomm_modify vel yes\nnewton {} off\n{}", bed.variables,
                      bed.restart.string(), settings.newton ? "on" : "off", bed.forces));
  const double* radii = lammps().atom->radius;
  const double cutoff = 2 * *std::max_element(radii, radii + atoms()) + settings.skin;
  execute(fmt::format("neighbor {} bin\nneigh_modify every 1 delay 0 check yes binsize {}\n", settings.skin,
                      settings.bin * cutoff));
  execute("thermo 0\nrun 0 post no\natom_modify sort 0 0\nrun 0 post no\n");
}

void Simulation::execute(const std::string& commands) {
  lammps_commands_string(handle_.get(), commands.c_str());
  throw_on_error(handle_.get());
}

RunSeconds Simulation::run(int steps) {
  execute(fmt::format("run {} pre no post no\n", steps));
  using LAMMPS_NS::Timer;
  return {.whole = lammps().timer->get_wall(Timer::TOTAL), .list = lammps().timer->get_wall(Timer::NEIGH)};
}

int Simulation::atoms() const {
  return lammps().atom->nlocal;
}

void shut_down() {
  lammps_mpi_finalize();
}

}  // namespace drumbench::lammps
