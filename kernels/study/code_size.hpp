#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

namespace drumbench::detail {

/// The bytes of machine code in a variant's own objects: all its dimensions, without the shared contact
/// list and filter. Known only for the kernels that are built in variants.
std::optional<std::size_t> code_size(std::string_view kernel, std::string_view variant);

}  // namespace drumbench::detail
