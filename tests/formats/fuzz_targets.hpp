#pragma once

#include <string>
#include <string_view>
#include <vector>

/// What libFuzzer and the seeded tests both run: any bytes must give valid frames or an InputError.
namespace drumbench::test {

/// "csv", "dump", "data" and "xyz" are one text format's reader each. "vtk", "vtu", "gsd" and "traj" start
/// from files of those formats.
/// "files" is everything around them: recognition, compression, encodings and several files.
const std::vector<std::string>& fuzz_targets();

/// Valid inputs to start from, made of the samples below `project`.
std::vector<std::string> fuzz_seeds(std::string_view target, const std::string& project);

/// Returns whether the input was accepted. Its first byte chooses the options, and files go into `folder`.
/// Throws std::logic_error if a reader breaks a promise.
bool run_fuzz_target(std::string_view target, std::string_view input, const std::string& folder);

}  // namespace drumbench::test
