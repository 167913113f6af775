// Every kernel, peer and plug-in that can be raced, by name.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "harness/replay/frame_store.hpp"
#include "harness/replay/kernel_adapter.hpp"
#include "harness/results/measurement.hpp"

namespace drumbench {

/// A kernel that is wrong on purpose, to show that verification can fail: from frame 2 on it loses its first
/// pair. It runs under this name, but is not in the catalog.
inline constexpr std::string_view kFaultyKernel = "faulty";

/// What a DEM keeps per contact.
template <int Dim>
struct ContactHistory {
  std::array<double, Dim> friction_spring;
  std::int64_t first_step;
};

struct CatalogEntry {
  KernelName name;
  std::string summary;
  KernelTraits traits{};
  /// Null for a peer or a plug-in.
  const detail::Definition* definition = nullptr;
};

/// Our kernels in every variant, then the peers that this build found, then the plug-ins.
std::vector<CatalogEntry> catalog();

bool is_available(const KernelName& name);
bool is_peer(const KernelName& name);
/// The defaults for a kernel that is not in the catalog.
KernelTraits traits_of(const KernelName& name);

/// Parses a name that a user gave. Throws InputError, with the choices, if this build has no such kernel.
KernelName require_kernel(std::string_view text);

/// A fresh kernel. Ours keep a contact list with a DEM's payload; peers only find pairs, on one thread.
/// Throws InputError for an unknown name, and Declined if it lacks the dimension. A plug-in is not made
/// here, but in a child process.
std::unique_ptr<KernelAdapter> make_adapter(std::string_view name, int dimension,
                                            const KernelSettings& settings = {}, bool spheres = false);

/// Set if the kernel declines every input of this dimension. A plug-in tells only when it is verified.
std::optional<std::string> why_not_in_dimension(const std::string& kernel, int dimension);

/// The same for these frames, which may be periodic, or hold spheres.
std::unique_ptr<KernelAdapter> make_adapter(std::string_view name, const FrameStore& store,
                                            const KernelSettings& settings);

/// A fresh copy of one of our kernels whose statistics() are its operation counts. Null for a peer or a
/// plug-in.
std::unique_ptr<KernelAdapter> make_counting_adapter(const KernelName& name, const FrameStore& store,
                                                     const KernelSettings& settings);

/// Runs a search that knows no periodic cell in one, on the same image boxes as our kernels. Making those and
/// folding their pairs back is timed with it, as it is with ours. It is `open` itself if no frame is
/// periodic.
std::unique_ptr<KernelAdapter> on_images(std::unique_ptr<KernelAdapter> open, const FrameStore& store);

/// An empty contact list with the payload that our kernels are raced with.
std::unique_ptr<PairList> make_contact_list(int dimension);

}  // namespace drumbench
