#include "kernels/c_api/options.hpp"

#include <algorithm>
#include <cstring>
#include <limits>

#include "kernels/c_api/errors.hpp"

namespace drumbench::c_api {
namespace {

constexpr std::size_t kFirstVersionSize = offsetof(drumbench_options, skin) + sizeof(double);
/// A larger size comes from a struct that was never initialised.
constexpr std::size_t kLargestSize = 1024;
/// Keeps the payloads of 2^32 pairs within a size_t.
constexpr std::size_t kLargestPayload = std::size_t{1} << 20;

drumbench_options known_fields(const drumbench_options& given) {
  require_argument(given.size >= kFirstVersionSize && given.size <= kLargestSize,
                   "the options have a wrong size: start from DRUMBENCH_DEFAULT_OPTIONS");
  const std::size_t known = std::min(given.size, sizeof(drumbench_options));
  const auto* bytes = reinterpret_cast<const unsigned char*>(&given);
  require_argument(
      std::all_of(bytes + known, bytes + given.size, [](unsigned char byte) { return byte == 0; }),
      "an option is set that this version of the library does not know");
  drumbench_options options{};
  std::memcpy(&options, bytes, known);
  return options;
}

}  // namespace

Options read_options(const drumbench_options* given) {
  if (given == nullptr) return {};
  const drumbench_options options = known_fields(*given);
  require_argument(options.payload_bytes <= kLargestPayload, "a payload must have between 0 and 2^20 bytes");
  require_argument(options.threads <= std::numeric_limits<int>::max(),
                   "the number of threads is negative or too large");
  return {{.threads = std::max(1, static_cast<int>(options.threads)),
           .skin = options.skin,
           .margin = options.margin},
          options.payload_bytes};
}

}  // namespace drumbench::c_api
