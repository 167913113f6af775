#pragma once

#include <memory>

#include "harness/counters/counts.hpp"

namespace drumbench::counters {

/// Whether Valgrind's headers were there when this was built.
bool built_with_callgrind();

/// For a process under Callgrind. Each end() dumps the counts under its phase's number.
std::unique_ptr<Meter> make_callgrind_meter();

}  // namespace drumbench::counters
