#include "kernels/study/code_size.hpp"

namespace drumbench::detail {

std::optional<std::size_t> code_size([[maybe_unused]] std::string_view kernel,
                                     [[maybe_unused]] std::string_view variant) {
#define DRUMBENCH_CODE_SIZE(its_kernel, its_variant, bytes) \
  if (kernel == (its_kernel) && variant == (its_variant)) return bytes;
#include "code_sizes.def"
#undef DRUMBENCH_CODE_SIZE
  return std::nullopt;
}

}  // namespace drumbench::detail
