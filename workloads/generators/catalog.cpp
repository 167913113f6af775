#include "workloads/generators/catalog.hpp"

#include "workloads/drum/drum.hpp"
#include "workloads/generators/balls/ball_workloads.hpp"
#include "workloads/generators/tiled_drums.hpp"

namespace drumbench {
namespace {

/// Its run-in would take days. `drums` goes further.
constexpr std::size_t kLargestDrum = 1'000'000;

std::unique_ptr<Trajectory> open_drum(const GeneratorRequest& request) {
  return drum::open_drum({request.dimension, request.boxes, request.seed}, request.frames);
}

using enum Generator::Trait;

// Name, version, dimension, and so on.
constexpr Generator kGenerators[] = {
    {"drum", 1, 2, open_drum, "polygons flowing in a rotating drum, the paper's system", kPlain,
     drum::kFewestBoxes2d, kLargestDrum},
    {"drum3d", 1, 3, open_drum, "spheres flowing in a rotating drum", kPlain, drum::kFewestBoxes3d,
     kLargestDrum},
    {"drums", 1, 2, open_tiled_drums, "a recorded drum, tiled to millions of boxes", kNotWorthCaching},
    {"gas", 1, 2, balls::open_gas, "dilute, fast discs"},
    {"gas3d", 2, 3, balls::open_gas, "dilute, fast spheres"},
    {"static", 1, 2, balls::open_static, "packed discs that only tremble", kNotWorthCaching},
    {"static3d", 2, 3, balls::open_static, "packed spheres that only tremble", kNotWorthCaching},
    {"sph", 1, 2, balls::open_sph, "a stirred liquid: deep overlaps, dozens of neighbours"},
    {"sph3d", 2, 3, balls::open_sph, "the same in 3D"},
    {"polydisperse", 1, 2, balls::open_polydisperse, "stirred discs of sizes 1 to R", kTakesRatio},
    {"polydisperse3d", 2, 3, balls::open_polydisperse, "stirred spheres of sizes 1 to R", kTakesRatio},
    {"shear", 1, 2, balls::open_shear, "discs sheared in a periodic cell whose tilt flips"},
    {"shear3d", 1, 3, balls::open_shear, "spheres sheared in such a cell"},
};

}  // namespace

std::span<const Generator> all_generators() {
  return kGenerators;
}

}  // namespace drumbench
