# The oldest compilers and libraries that work. Older ones fail deep in the build, so they are refused here.
set(oldest_GNU 11)
set(oldest_Clang 14)
set(oldest_AppleClang 14)
set(oldest_tbb 2021.1)  # The first oneTBB. RHEL 9 has the TBB before it.
set(oldest_hwloc 2.4)  # The first that tells performance cores from efficiency cores.

# drumbench_refuse(NEEDED FOUND REMEDY)
function(drumbench_refuse needed found remedy)
  if(NOT found)
    set(found none)
  endif()
  # CMake does not rewrap indented lines.
  message(FATAL_ERROR " drumbench needs ${needed} or later, and found ${found}.\n ${remedy}")
endfunction()

set(library_remedy "Install a newer one and add its prefix to CMAKE_PREFIX_PATH, or use ./run_suite.sh --conda.")

set(oldest_compiler "${oldest_${CMAKE_CXX_COMPILER_ID}}")
if(oldest_compiler AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS oldest_compiler)
  string(REPLACE GNU GCC compiler "${CMAKE_CXX_COMPILER_ID}")
  if(compiler STREQUAL "AppleClang")
    set(remedy "Update Xcode's Command Line Tools in System Settings, under Software Update.")
  else()
    set(remedy "Name a newer one in CC and CXX and start from an empty build folder, or use ./run_suite.sh --conda.")
  endif()
  drumbench_refuse("${compiler} ${oldest_compiler}" "${CMAKE_CXX_COMPILER_VERSION}" "${remedy}")
endif()

macro(drumbench_find_tbb)
  find_package(TBB ${oldest_tbb} QUIET)
  if(NOT TBB_FOUND)
    drumbench_refuse("oneTBB ${oldest_tbb}" "${TBB_CONSIDERED_VERSIONS}" "${library_remedy}")
  endif()
endmacro()

macro(drumbench_find_hwloc)
  find_package(PkgConfig REQUIRED)
  pkg_check_modules(hwloc QUIET IMPORTED_TARGET hwloc>=${oldest_hwloc})
  if(NOT hwloc_FOUND)
    pkg_check_modules(old_hwloc QUIET hwloc)
    drumbench_refuse("hwloc ${oldest_hwloc}" "${old_hwloc_VERSION}" "${library_remedy}")
  endif()
endmacro()
