# Compiles for Apple's arm64 on Linux, to check the code that only a Mac compiles. The result cannot run.
# zig brings macOS's headers and libc++. The libraries' headers are conda-forge's, which are as new as Homebrew's.
set(CMAKE_SYSTEM_NAME Darwin)
set(CMAKE_SYSTEM_PROCESSOR arm64)
set(CMAKE_C_COMPILER "${CMAKE_CURRENT_LIST_DIR}/../scripts/zig_for_macos.sh")
set(CMAKE_CXX_COMPILER "${CMAKE_C_COMPILER}")
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
find_program(CMAKE_AR llvm-ar REQUIRED)
find_program(CMAKE_RANLIB llvm-ranlib REQUIRED)
find_program(CMAKE_INSTALL_NAME_TOOL true REQUIRED)
include("${CMAKE_CURRENT_LIST_DIR}/CondaToolchain.cmake")

# The libraries are found as Linux's, and left out of the link. Only project() sets the suffixes.
set(CMAKE_PROJECT_INCLUDE "${CMAKE_CURRENT_LIST_FILE}")
list(APPEND CMAKE_FIND_LIBRARY_SUFFIXES .so)
# The environment has these for Linux, and a Mac has neither.
set(DRUMBENCH_PAPI OFF CACHE BOOL "")
set(CALLGRIND_INCLUDE_DIR OFF CACHE PATH "")
