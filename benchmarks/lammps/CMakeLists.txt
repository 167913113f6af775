# LAMMPS is under the GPL, so the race is optional and never installed.
find_path(LAMMPS_INCLUDE_DIR lammps/fix.h)
find_library(LAMMPS_LIBRARY lammps)
if(LAMMPS_INCLUDE_DIR AND LAMMPS_LIBRARY)
  # LAMMPS' headers include mpi.h.
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI QUIET COMPONENTS CXX)
endif()
if(NOT TARGET MPI::MPI_CXX)
  message(STATUS "LAMMPS' library or MPI is missing, which leaves out lammps_race")
  return()
endif()

# Not the whole harness, whose copies of templates are compiled at -Og and might replace the kernels'.
add_executable(lammps_race main.cpp race.cpp simulation.cpp "${PROJECT_SOURCE_DIR}/harness/results/statistics.cpp")
target_include_directories(lammps_race SYSTEM PRIVATE "${LAMMPS_INCLUDE_DIR}")
target_compile_definitions(lammps_race PRIVATE "DRUMBENCH_LAMMPS_SCRIPTS=\"${PROJECT_SOURCE_DIR}/examples/lammps\"")
target_link_libraries(lammps_race PRIVATE drumbench_workloads "${LAMMPS_LIBRARY}" MPI::MPI_CXX)
set_target_properties(lammps_race PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/benchmarks")
