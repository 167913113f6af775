set(DRUMBENCH_SANITIZE "" CACHE STRING "Sanitizers to build with, as -fsanitize takes them")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
if(PROJECT_IS_TOP_LEVEL)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  add_compile_options(-Wall -Wextra)
else()
  # The kernels are optimised even in a project without a build type, and exact even in one with -ffast-math.
  add_compile_options("$<$<CONFIG:>:-O2;-DNDEBUG>" -fno-fast-math)
  # Sources that are compiled once per instruction set or variant cannot be joined.
  set(CMAKE_UNITY_BUILD OFF)
endif()
# The paper compiled with -O2. The o3 variants show what -O3 changes.
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")

# A contracted multiply-add rounds once, so workloads would differ between x86 and ARM.
add_compile_options(-ffp-contract=off)
# The kernels join comparisons with & on purpose, to avoid branches.
if(CMAKE_CXX_COMPILER_ID MATCHES "Clang")
  add_compile_options(-Wno-bitwise-instead-of-logical)
endif()

# Apple's linker folds identical functions, so variants of a kernel would share their code and its address.
if(APPLE)
  add_link_options(LINKER:-no_deduplicate)
endif()

# Other compilers refuse one precompiled header for several optimisation levels.
if(PROJECT_IS_TOP_LEVEL AND (NOT CMAKE_CXX_COMPILER_ID STREQUAL "GNU" OR DRUMBENCH_SANITIZE))
  set(CMAKE_DISABLE_PRECOMPILE_HEADERS ON)
endif()

if(DRUMBENCH_SANITIZE)
  add_compile_options(-fsanitize=${DRUMBENCH_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${DRUMBENCH_SANITIZE})
endif()

if(PROJECT_IS_TOP_LEVEL)
  find_program(CCACHE_PROGRAM ccache)
endif()
if(PROJECT_IS_TOP_LEVEL AND CCACHE_PROGRAM AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  # With a base directory, checkouts in different places share their cached objects.
  set(CMAKE_CXX_COMPILER_LAUNCHER
      "${CMAKE_COMMAND}" -E env "CCACHE_BASEDIR=${PROJECT_SOURCE_DIR}" CCACHE_NOHASHDIR=1
      CCACHE_SLOPPINESS=pch_defines,time_macros "${CCACHE_PROGRAM}")
endif()
