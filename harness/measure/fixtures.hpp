#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>

#include "harness/measure/timing.hpp"
#include "harness/replay/kernel_adapter.hpp"
#include "harness/replay/replay.hpp"

namespace drumbench {

/// Drives a fresh kernel. It must end with `final_pairs` pairs, or finish() throws VerificationFailed.
std::unique_ptr<Fixture> kernel_fixture(const FrameStore& store, const std::string& kernel,
                                        std::shared_ptr<KernelAdapter> adapter, const Evictor& evictor,
                                        std::size_t final_pairs);

/// The floor: reads each step's boxes and does nothing with them.
std::unique_ptr<Fixture> reading_fixture(const FrameStore& store);

/// Computes each step's boxes from the frame store's poses.
std::unique_ptr<Fixture> polygon_fixture(const FrameStore& store, std::span<const Shape> shapes);

}  // namespace drumbench
