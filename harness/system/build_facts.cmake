# Writes build_facts.hpp. It runs at every build, as the commit changes without CMake's notice, and touches the
# header only when its content changes.
set(commit unknown)
if(EXISTS "${SOURCE}/.git")
  execute_process(COMMAND git describe --always --dirty --abbrev=12 --exclude=* WORKING_DIRECTORY "${SOURCE}"
                  OUTPUT_VARIABLE described OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  if(described)
    set(commit "${described}")
  endif()
endif()
file(CONFIGURE OUTPUT "${OUTPUT}" @ONLY CONTENT [[
#pragma once
#define DRUMBENCH_COMPILER "@COMPILER@"
#define DRUMBENCH_FLAGS R"flags(@FLAGS@)flags"
#define DRUMBENCH_COMMIT "@commit@"
]])
