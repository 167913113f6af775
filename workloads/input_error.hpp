#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>

namespace drumbench {

/// Bad usage or bad input. The program prints it and exits with 2.
class InputError : public std::runtime_error {
 public:
  explicit InputError(const std::string& message);
  InputError(const std::string& file, const std::string& cause);
  /// Line 0 is none, as in a binary file.
  InputError(const std::string& file, std::uint64_t line, const std::string& cause);
};

/// Ends the message of a fault that has good frames before it.
std::string good_frames_hint(std::size_t frames);

}  // namespace drumbench
