# Every installed file finds the others by relative paths, so an installation can be moved. The program and the
# MEX function have their rules beside their targets.
include(CMakePackageConfigHelpers)
set(templates "${CMAKE_CURRENT_LIST_DIR}/package")
set(generated "${PROJECT_BINARY_DIR}/package")
set(config_folder "${CMAKE_INSTALL_LIBDIR}/cmake/drumbench")
set(data_folder "${CMAKE_INSTALL_DATADIR}/drumbench")

set_target_properties(drumbench_kernels PROPERTIES EXPORT_NAME kernels)
set_target_properties(drumbench_c PROPERTIES EXPORT_NAME c)
set_target_properties(drumbench_plugin_header PROPERTIES EXPORT_NAME plugin)
install(TARGETS drumbench_kernels drumbench_c drumbench_plugin_header EXPORT drumbenchTargets
        INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(DIRECTORY kernels/include/drumbench TYPE INCLUDE)
install(FILES kernels/fortran/drumbench.f90 DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/drumbench")

install(EXPORT drumbenchTargets NAMESPACE drumbench:: DESTINATION "${config_folder}")
configure_package_config_file("${templates}/drumbenchConfig.cmake.in" "${generated}/drumbenchConfig.cmake"
                              INSTALL_DESTINATION "${config_folder}" PATH_VARS CMAKE_INSTALL_INCLUDEDIR)
# The public interfaces only ever grow.
write_basic_package_version_file("${generated}/drumbenchConfigVersion.cmake" COMPATIBILITY AnyNewerVersion)
install(FILES "${generated}/drumbenchConfig.cmake" "${generated}/drumbenchConfigVersion.cmake"
              "${templates}/FortranModule.cmake" DESTINATION "${config_folder}")

# The library is static, so everything that it needs is in Libs and Requires.
file(RELATIVE_PATH pc_to_prefix "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_PREFIX}")
string(REGEX REPLACE "/$" "" pc_to_prefix "${pc_to_prefix}")
file(RELATIVE_PATH prefix_to_include "${CMAKE_INSTALL_PREFIX}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
file(RELATIVE_PATH prefix_to_data "${CMAKE_INSTALL_PREFIX}" "${CMAKE_INSTALL_FULL_DATADIR}")
get_target_property(cxx_runtime_flags drumbench_c DRUMBENCH_CXX_RUNTIME)
list(TRANSFORM cxx_runtime_flags PREPEND -l REGEX "^[^-/]")
list(JOIN cxx_runtime_flags " " cxx_runtime_flags)
configure_file("${templates}/drumbench.pc.in" "${generated}/drumbench.pc" @ONLY)
install(FILES "${generated}/drumbench.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")

install(FILES LICENSE README.md CITATION.cff TYPE DOC)
install(DIRECTORY docs examples TYPE DOC PATTERN build EXCLUDE PATTERN __pycache__ EXCLUDE)

if(TARGET drumbench)
  install(DIRECTORY plots DESTINATION "${data_folder}" PATTERN __pycache__ EXCLUDE)
  install(FILES results/schema.json DESTINATION "${data_folder}/results")
  # The `complexity` claim reads these sources, and the `compiled` claim runs these scripts.
  install(DIRECTORY kernels/sweep kernels/quadtree kernels/paper kernels/contacts kernels/common kernels/include
          DESTINATION "${data_folder}/kernels")
  install(DIRECTORY octave/quadtree octave/race DESTINATION "${data_folder}/octave")
endif()
