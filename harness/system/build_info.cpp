#include "harness/system/build_info.hpp"

#include <sstream>

#include "build_facts.hpp"

namespace drumbench {

std::string build_compiler() {
  return DRUMBENCH_COMPILER;
}

std::string build_flags() {
  std::istringstream words(DRUMBENCH_FLAGS);
  std::string flags;
  for (std::string word; words >> word;) {
    if (word.front() == '-' && word.find('/') == std::string::npos)
      flags += (flags.empty() ? "" : " ") + word;
  }
  return flags;
}

std::string build_commit() {
  return DRUMBENCH_COMMIT;
}

bool is_optimised_build() {
#ifdef __OPTIMIZE__
  return build_flags().find("-fsanitize") == std::string::npos;
#else
  return false;
#endif
}

}  // namespace drumbench
