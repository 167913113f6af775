#include "workloads/input_error.hpp"

namespace drumbench {

InputError::InputError(const std::string& message) : std::runtime_error(message) {}

InputError::InputError(const std::string& file, const std::string& cause) : InputError(file + ": " + cause) {}

InputError::InputError(const std::string& file, std::uint64_t line, const std::string& cause)
    : InputError(file, line == 0 ? cause : "line " + std::to_string(line) + ": " + cause) {}

std::string good_frames_hint(std::size_t frames) {
  return " (--frames " + std::to_string(frames) + " takes the good frame" + (frames == 1 ? "" : "s") +
         " before it)";
}

}  // namespace drumbench
