# Builds against the environment that `--conda` makes, and against nothing of the system's.
get_filename_component(conda_env "${CMAKE_CURRENT_LIST_DIR}/../build/conda/env" ABSOLUTE)
if(NOT CMAKE_HOST_APPLE AND NOT CMAKE_CXX_COMPILER)
  set(CMAKE_C_COMPILER "${conda_env}/bin/gcc")
  set(CMAKE_CXX_COMPILER "${conda_env}/bin/g++")
endif()

set(CMAKE_PREFIX_PATH "${conda_env}")
set(CMAKE_FIND_ROOT_PATH "${conda_env}")
set(CMAKE_FIND_ROOT_PATH_MODE_PROGRAM NEVER)
set(CMAKE_FIND_ROOT_PATH_MODE_LIBRARY ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_INCLUDE ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_PACKAGE ONLY)
set(ENV{PKG_CONFIG_LIBDIR} "${conda_env}/lib/pkgconfig:${conda_env}/share/pkgconfig")

if(NOT CMAKE_HOST_APPLE AND NOT CMAKE_SYSTEM_NAME STREQUAL "Darwin")
  # An RPATH, unlike a RUNPATH, comes before the LD_LIBRARY_PATH that a cluster's modules set.
  set(CMAKE_EXE_LINKER_FLAGS_INIT "-Wl,-rpath,${conda_env}/lib -Wl,--disable-new-dtags")
  set(CMAKE_MODULE_LINKER_FLAGS_INIT "${CMAKE_EXE_LINKER_FLAGS_INIT}")
endif()

# The system's Octave has loaded the system's C++ library, which is too old for a MEX file built here.
set(MKOCTFILE_PROGRAM OFF CACHE FILEPATH "Octave's compiler driver")
