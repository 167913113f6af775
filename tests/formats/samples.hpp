#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "workloads/trajectory.hpp"

/// Files and their other forms, without a test framework, so that the fuzzers can use them too.
namespace drumbench::test {

/// The small files in a folder of data/, sorted. Those in "arrays" were written by VTK and gsd.
std::vector<std::string> sample_paths(const std::string& project = ".",
                                      const std::string& folder = "samples");

std::string bytes_of(const std::string& path);
void write_bytes(const std::string& path, std::string_view bytes);

std::string gzipped(std::string_view bytes);
std::string zstd_packed(std::string_view bytes);
std::string utf16(std::string_view ascii, bool big_endian);

/// Whether it keeps the promises of Frame.
bool is_valid(const Frame& frame, int dimension);

}  // namespace drumbench::test
