#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "workloads/trajectory.hpp"
#include "workloads/workload.hpp"

namespace drumbench {

/// Whether the text up to the first colon names a generator. What follows may still be wrong.
bool is_generator(std::string_view name);

/// Opens "drum:12651" or "polydisperse:10000,ratio=30". Throws InputError. A shorter run gives the first
/// frames of a longer one. Simulating starts with the first call of next(), so info() alone is cheap.
std::unique_ptr<Trajectory> open_generator(const std::string& name, const WorkloadOptions& options = {});

/// The same frames, through the user's cache of recordings.
std::unique_ptr<Trajectory> open_cached_generator(const std::string& name, const WorkloadOptions& options);

/// For --help: one indented line per generator, with its parameters.
std::string generator_help();

/// A file name's stem that changes whenever the recorded frames do: with the generator's version, its size,
/// ratio and thinning, and the seed. The other alterations are applied to the recording. Empty where
/// generating is as cheap as reading a recording. Throws InputError.
std::optional<std::string> generator_cache_key(const std::string& name, const WorkloadOptions& options = {});

}  // namespace drumbench
