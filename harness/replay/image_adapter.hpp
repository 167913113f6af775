// Runs a search that knows no periodic cell in one.
#pragma once

#include <memory>

#include "harness/replay/frame_store.hpp"
#include "harness/replay/kernel_adapter.hpp"

namespace drumbench {

/// `open` itself, unless the frames are periodic. Then it searches the same image boxes as our kernels do.
/// Making those and folding their pairs back is timed with it, as it is with ours.
std::unique_ptr<KernelAdapter> on_images(std::unique_ptr<KernelAdapter> open, const FrameStore& store);

}  // namespace drumbench
