#pragma once

#include <string>

namespace drumbench {

std::string build_compiler();

/// The compiler's flags, without those that hold a path, which may name the user.
std::string build_flags();

/// With "-dirty" after uncommitted edits; "unknown" outside a git checkout.
std::string build_commit();

bool is_optimised_build();

}  // namespace drumbench
