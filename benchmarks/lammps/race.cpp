#include "benchmarks/lammps/race.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <span>

#include "benchmarks/lammps/lammps_headers.hpp"
#include "drumbench/neighbour_search.hpp"
#include "harness/system/clocks.hpp"

namespace drumbench::lammps {
namespace {

/// LAMMPS keeps three coordinates per atom, also in 2D.
constexpr std::size_t kWidth = 3;

/// A sphere test only flags the pairs that touch, which is quicker than a branch or than listing them. A
/// store to a byte might alias anything.
using Flag = std::uint16_t;

template <int Dim>
struct Sphere {
  Sphere(const double* centres, const double* radii, std::size_t slot) : radius(radii[slot]) {
    for (int axis = 0; axis < Dim; ++axis) centre[axis] = centres[kWidth * slot + axis];
  }

  bool touches(const Sphere& other) const {
    const auto square = [&](int axis) {
      return (centre[axis] - other.centre[axis]) * (centre[axis] - other.centre[axis]);
    };
    double squared = square(0) + square(1);
    if constexpr (Dim == 3) squared += square(2);
    return squared <= (radius + other.radius) * (radius + other.radius);
  }

  std::array<double, Dim> centre;
  double radius;
};

/// Stands for a set of pairs, in any order. Sorting them at every step would empty the caches.
struct Checksum {
  void add(Pair pair, bool counts) {
    std::uint64_t mixed = pair.key() * 0x9e37'79b9'7f4a'7c15;
    mixed = (mixed ^ mixed >> 32) * 0xd6e8'feb8'6659'fd93;
    sum += (mixed ^ mixed >> 32) * counts;
    count += counts;
  }
  bool operator==(const Checksum&) const = default;

  std::uint64_t sum = 0;
  std::size_t count = 0;
};

/// A fix, so that LAMMPS calls it where a neighbour search belongs: after the move and before the forces.
template <int Dim>
class RaceFix final : public LAMMPS_NS::Fix {
 public:
  using Fix::Fix;

  static Fix* create(LAMMPS_NS::LAMMPS* lammps, int count, char** words) {
    return new RaceFix(lammps, count, words);
  }

  int setmask() override { return LAMMPS_NS::FixConst::POST_INTEGRATE | LAMMPS_NS::FixConst::PRE_FORCE; }

  /// LAMMPS does not time its check. This is the same call, just before its own.
  void post_integrate() override {
    watch_.lap();
    neighbor->check_distance();
    charge(kDisplacementCheck);
  }

  /// The routes take turns to go first, since the first warms the caches for the others.
  void pre_force(int /*virial*/) override {
    constexpr std::array kRoutes = {&RaceFix::by_lammps, &RaceFix::by_boxes, &RaceFix::by_spheres};
    std::array<Checksum, kRoutes.size()> found;
    for (std::size_t turn = 0; turn < kRoutes.size(); ++turn) {
      const std::size_t route = (turn + update->ntimestep) % kRoutes.size();
      found[route] = (this->*kRoutes[route])();
    }
    race.contacts = found[0].count;
    if (found[0] == found[1] && found[0] == found[2]) return;
    if (!difference.empty()) return;
    difference = fmt::format("the contacts differ at step {}: LAMMPS has {}, boxes give {} and spheres {}",
                             update->ntimestep, found[0].count, found[1].count, found[2].count);
  }

  Round round{};
  Race race;
  std::string difference;

 private:
  void charge(Part part) { round[part] += watch_.lap(); }

  Checksum by_lammps() {
    const LAMMPS_NS::NeighList& list = *force->pair->list;
    if (neighbor->ago == 0 || race.candidates == 0) {
      race.candidates = std::accumulate(list.numneigh, list.numneigh + list.inum, std::size_t{0});
      make_room(race.candidates);
    }
    const double* centres = atom->x[0];
    const double* radii = atom->radius;
    Flag* flag = flags_.data();
    watch_.lap();
    for (const int a : std::span(list.ilist, list.inum)) {
      const Sphere<Dim> sphere(centres, radii, a);
      for (const int b : std::span(list.firstneigh[a], list.numneigh[a])) {
        *flag++ = sphere.touches({centres, radii, static_cast<std::size_t>(b & NEIGHMASK)});
      }
    }
    charge(kTestOfCandidates);

    Checksum found;
    flag = flags_.data();
    for (const int a : std::span(list.ilist, list.inum)) {
      for (const int b : std::span(list.firstneigh[a], list.numneigh[a])) {
        found.add(Pair::of(a, b & NEIGHMASK), *flag++ != 0);
      }
    }
    return found;
  }

  Checksum by_boxes() {
    boxes_.resize(atom->nlocal);
    const double* centres = atom->x[0];
    const double* radii = atom->radius;
    watch_.lap();
    for (std::size_t slot = 0; slot < boxes_.size(); ++slot) {
      const Sphere<Dim> sphere(centres, radii, slot);
      for (int axis = 0; axis < Dim; ++axis) {
        boxes_[slot].min[axis] = sphere.centre[axis] - sphere.radius;
        boxes_[slot].max[axis] = sphere.centre[axis] + sphere.radius;
      }
    }
    charge(kMakingBoxes);
    box_search_.step(boxes_);
    charge(kStepOfBoxes);
    race.box_pairs = box_search_.contacts().pairs().size();
    test(box_search_.contacts().pairs(), kTestOfBoxPairs);
    return checksum(box_search_.contacts().pairs());
  }

  Checksum by_spheres() {
    watch_.lap();
    sphere_search_.step_spheres(Spheres<Dim>{.centres = atom->x[0],
                                             .radii = atom->radius,
                                             .count = static_cast<std::size_t>(atom->nlocal),
                                             .centre_stride = kWidth * sizeof(double)});
    charge(kStepOfSpheres);
    const auto pairs = sphere_search_.contacts().pairs();
    test(pairs, kDistancesOfContacts);
    // All of them count, whatever the test has said.
    std::fill_n(flags_.begin(), pairs.size(), 1);
    return checksum(pairs);
  }

  void test(std::span<const Pair> pairs, Part part) {
    make_room(pairs.size());
    const double* centres = atom->x[0];
    const double* radii = atom->radius;
    Flag* flag = flags_.data();
    watch_.lap();
    for (const Pair pair : pairs)
      *flag++ = Sphere<Dim>(centres, radii, pair.a).touches({centres, radii, pair.b});
    charge(part);
  }

  void make_room(std::size_t pairs) { flags_.resize(std::max(flags_.size(), pairs)); }

  /// Of the flagged pairs. LAMMPS leaves out those within the wall, which our routes pay for finding.
  Checksum checksum(std::span<const Pair> pairs) const {
    Checksum found;
    for (std::size_t i = 0; i < pairs.size(); ++i) {
      const bool is_excluded =
          neighbor->nex_type != 0 && neighbor->ex_type[atom->type[pairs[i].a]][atom->type[pairs[i].b]] != 0;
      found.add(pairs[i], flags_[i] != 0 && !is_excluded);
    }
    return found;
  }

  Stopwatch watch_;
  NeighbourSearch<Dim> box_search_{"fast"};
  NeighbourSearch<Dim> sphere_search_{"fast"};
  std::vector<Box<Dim>> boxes_;
  std::vector<Flag> flags_;
};

template <int Dim>
Race race_in(Simulation& simulation, int rounds, int steps_per_round) {
  LAMMPS_NS::Modify& modify = *simulation.lammps().modify;
  (*modify.fix_map)["race"] = RaceFix<Dim>::create;
  simulation.execute("fix race all race\nrun 0 post no\n");
  auto& fix = *static_cast<RaceFix<Dim>*>(modify.fix[modify.find_fix("race")]);
  for (int round = -1; round < rounds; ++round) {
    fix.round = {};
    const RunSeconds seconds = simulation.run(steps_per_round);
    fix.round[kList] = seconds.list;
    if (!fix.difference.empty()) throw DifferentContacts(fix.difference);
    if (round >= 0) fix.race.rounds.push_back(fix.round);
  }
  return fix.race;
}

}  // namespace

Race race(const Bed& bed, const ListSettings& settings, int rounds, int steps_per_round) {
  Simulation simulation(bed, settings);
  return simulation.lammps().domain->dimension == 2 ? race_in<2>(simulation, rounds, steps_per_round)
                                                    : race_in<3>(simulation, rounds, steps_per_round);
}

}  // namespace drumbench::lammps
