#pragma once

#include <functional>
#include <memory>
#include <string>

#include "harness/counters/hardware.hpp"

namespace drumbench::counters {

/// Finds a function of Apple's libraries by name, or gives null. Tests put a fake library behind it.
using SymbolLookup = std::function<void*(const char* name)>;

/// Looks in the private frameworks kperf and kperfdata, and in the system library.
void* apple_symbol(const char* name);

/// Needs root, and counts the calling thread alone.
std::unique_ptr<Source> make_kperf_source(const SymbolLookup& lookup);

/// Counts the instructions and cycles of the whole process, those in the kernel included.
std::unique_ptr<Source> make_rusage_source(const SymbolLookup& lookup);

}  // namespace drumbench::counters
