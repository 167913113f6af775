// Three routes from LAMMPS' coordinates to the spheres that touch, timed within its time step.
#pragma once

#include <array>
#include <cstddef>
#include <stdexcept>
#include <vector>

#include "benchmarks/lammps/simulation.hpp"

namespace drumbench::lammps {

enum Part {
  kList,
  kDisplacementCheck,
  kTestOfCandidates,
  kMakingBoxes,
  kStepOfBoxes,
  kTestOfBoxPairs,
  kStepOfSpheres,
  kDistancesOfContacts,
  kPartCount
};

/// The seconds that each part took in one round of steps.
using Round = std::array<double, kPartCount>;

struct Race {
  std::vector<Round> rounds;
  /// In the last step.
  std::size_t candidates = 0;
  std::size_t box_pairs = 0;
  std::size_t contacts = 0;
};

struct DifferentContacts : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Runs one round more than it returns, in which the searches are built. Throws DifferentContacts.
Race race(const Bed& bed, const ListSettings& settings, int rounds, int steps_per_round);

}  // namespace drumbench::lammps
