// The drums of examples/lammps, running in LAMMPS' library.
#pragma once

#include <filesystem>
#include <memory>
#include <string>

namespace LAMMPS_NS {
class LAMMPS;
}

namespace drumbench::lammps {

/// A script, split where it has built its bed and where it starts to run.
struct Bed {
  /// Settles the script's bed, unless `folder` holds it already.
  Bed(const std::filesystem::path& script, const std::filesystem::path& folder);

  std::filesystem::path restart;
  std::string variables;
  std::string forces;
};

/// What a user of LAMMPS can tune about its neighbour list, short of letting it miss contacts.
struct ListSettings {
  double skin = 0.001;
  /// As a fraction of the list's cutoff. LAMMPS' default is a half.
  double bin = 0.5;
  bool newton = false;
};

struct RunSeconds {
  double whole = 0;
  double list = 0;
};

class Simulation {
 public:
  Simulation();
  /// Resumes the bed. Its atoms are sorted in space once, and then keep their indices.
  Simulation(const Bed& bed, const ListSettings& settings);

  /// Throws std::runtime_error with LAMMPS' message.
  void execute(const std::string& commands);
  /// Goes on from the last step, with the list as it is.
  RunSeconds run(int steps);

  LAMMPS_NS::LAMMPS& lammps() const { return *static_cast<LAMMPS_NS::LAMMPS*>(handle_.get()); }
  int atoms() const;

 private:
  std::unique_ptr<void, void (*)(void*)> handle_;
};

/// Ends MPI, once every Simulation is gone.
void shut_down();

}  // namespace drumbench::lammps
