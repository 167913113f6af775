#pragma once

#include "kernels/catalog.hpp"

namespace drumbench::detail {

/// The library's kernels, and after them the paper's, which only the harness and the tests can run.
const Catalog& study_catalog();

}  // namespace drumbench::detail
