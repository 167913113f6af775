#pragma once

#include <memory>

#include "workloads/generators/request.hpp"
#include "workloads/trajectory.hpp"

namespace drumbench::balls {

std::unique_ptr<Trajectory> open_gas(const GeneratorRequest& request);
std::unique_ptr<Trajectory> open_static(const GeneratorRequest& request);
std::unique_ptr<Trajectory> open_sph(const GeneratorRequest& request);
std::unique_ptr<Trajectory> open_polydisperse(const GeneratorRequest& request);
std::unique_ptr<Trajectory> open_shear(const GeneratorRequest& request);

}  // namespace drumbench::balls
