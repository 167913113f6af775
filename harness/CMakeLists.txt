find_package(benchmark REQUIRED)
find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
drumbench_find_hwloc()

drumbench_sources(sources .)
list(TRANSFORM sources REPLACE "^\\./" "")
list(FILTER sources EXCLUDE REGEX "^(cli/main\\.cpp$|replay/peers/|counters/traced/)")

# Code that runs under the clock, or once per box, keeps the build's optimisation. The rest is compiled at -Og, in
# a third of the time.
set(hot "^(replay/(catalog|census|frame_store|[a-z]+_adapter|(periodic_)?reference|replay)|measure/fixtures)\\.cpp$")
set(hot_sources ${sources})
list(FILTER hot_sources INCLUDE REGEX "${hot}")
list(FILTER sources EXCLUDE REGEX "${hot}")

add_library(drumbench_hot OBJECT ${hot_sources} replay/peers/tree_driver.cpp)
add_library(drumbench_untimed OBJECT ${sources})
add_library(drumbench_harness STATIC $<TARGET_OBJECTS:drumbench_hot> $<TARGET_OBJECTS:drumbench_untimed>)
foreach(part drumbench_harness drumbench_hot drumbench_untimed)
  target_link_libraries(${part} PUBLIC drumbench_workloads drumbench_study benchmark::benchmark CLI11::CLI11
                                       nlohmann_json::nlohmann_json PkgConfig::hwloc)
endforeach()
add_subdirectory(counters)
add_subdirectory(replay/peers)

drumbench_join(drumbench_hot)
drumbench_join(drumbench_untimed ALONE system/process)
target_compile_options(drumbench_untimed PRIVATE $<$<CONFIG:Release>:-Og>)

# Of a template that several objects instantiate, the linker keeps the first copy. So all the optimised code comes
# first, or a kernel might sort with code that was compiled at -Og.
function(drumbench_program name)
  add_executable(${name} cli/main.cpp)
  set(archives $<TARGET_FILE:drumbench_kernels> $<TARGET_FILE:drumbench_study>)
  if(APPLE)
    list(TRANSFORM archives PREPEND -Wl,-force_load,)
  else()
    set(archives -Wl,--whole-archive ${archives} -Wl,--no-whole-archive)
  endif()
  target_link_libraries(${name} PRIVATE ${archives} ${ARGN} drumbench_hot drumbench_harness)
endfunction()

drumbench_program(drumbench)
set_target_properties(drumbench PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")

add_subdirectory(counters/traced)

# CGAL's box intersection is GPL, and what is installed may be distributed. So that is a second link, whose own
# list of peers takes the place of the archive's. Nothing then refers to CGAL's object, and the linker omits it.
# So too with Jolt's, whose module stays in the build folder.
if(DRUMBENCH_INSTALL_RULES)
  set(installed drumbench)
  if(TARGET drumbench_installed_peers)
    set(installed drumbench_installed)
    drumbench_program(${installed} drumbench_installed_peers)
    set_target_properties(${installed} PROPERTIES OUTPUT_NAME drumbench RUNTIME_OUTPUT_DIRECTORY without_cgal)
    # The scripts build `drumbench` alone, and that must be enough to install.
    add_dependencies(drumbench ${installed})
  endif()
  # Libraries outside the system's folders, such as a cluster's modules, are still found after installation.
  set_target_properties(${installed} PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
  install(TARGETS ${installed})
endif()

target_compile_definitions(drumbench_untimed PRIVATE DRUMBENCH_VERSION="${PROJECT_VERSION}")

string(TOUPPER "${CMAKE_BUILD_TYPE}" build_type)
get_directory_property(options COMPILE_OPTIONS)
list(JOIN options " " options)
set(facts_folder "${CMAKE_CURRENT_BINARY_DIR}/generated")
set(write_facts
    "${CMAKE_COMMAND}" "-DSOURCE=${PROJECT_SOURCE_DIR}" "-DOUTPUT=${facts_folder}/build_facts.hpp"
    "-DCOMPILER=${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}"
    "-DFLAGS=${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_${build_type}} ${options}"
    -P "${CMAKE_CURRENT_SOURCE_DIR}/system/build_facts.cmake")
# Once now as well, for the linters, which run without a build.
execute_process(COMMAND ${write_facts})
add_custom_target(drumbench_build_facts COMMAND ${write_facts} BYPRODUCTS "${facts_folder}/build_facts.hpp"
                  COMMENT "Noting the commit" VERBATIM)
add_dependencies(drumbench_untimed drumbench_build_facts)
set_source_files_properties(system/process.cpp PROPERTIES INCLUDE_DIRECTORIES "${facts_folder}")

file(RELATIVE_PATH bin_to_data "${CMAKE_INSTALL_FULL_BINDIR}" "${CMAKE_INSTALL_FULL_DATADIR}/drumbench")
file(RELATIVE_PATH bin_to_mex "${CMAKE_INSTALL_FULL_BINDIR}" "${CMAKE_INSTALL_FULL_LIBDIR}/drumbench/octave")
set_property(
  SOURCE system/process.cpp
  PROPERTY COMPILE_DEFINITIONS
           DRUMBENCH_SOURCE_FOLDER="${PROJECT_SOURCE_DIR}" DRUMBENCH_BUILD_FOLDER="${PROJECT_BINARY_DIR}"
           DRUMBENCH_BIN_TO_DATA="${bin_to_data}" DRUMBENCH_BIN_TO_MEX="${bin_to_mex}")
