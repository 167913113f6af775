set(mex_destination "${CMAKE_INSTALL_LIBDIR}/drumbench/octave")
if(DRUMBENCH_INSTALL_RULES)
  # With these, the function can be built later, in MATLAB or in another Octave.
  install(FILES mex/drumbench_search.m mex/drumbench_build_mex.m DESTINATION "${mex_destination}")
  install(DIRECTORY mex DESTINATION "${CMAKE_INSTALL_DATADIR}/drumbench/octave" FILES_MATCHING PATTERN *.?pp)
endif()

# Octave is optional: without it the `compiled` experiment says why it did not run.
find_program(MKOCTFILE_PROGRAM mkoctfile)
if(NOT MKOCTFILE_PROGRAM OR DRUMBENCH_SANITIZE OR CMAKE_CROSSCOMPILING)
  return()
endif()
execute_process(COMMAND "${MKOCTFILE_PROGRAM}" -p OCTINCLUDEDIR
                OUTPUT_VARIABLE octave_includes OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
if(NOT EXISTS "${octave_includes}/mex.h")
  return()
endif()

drumbench_sources(sources mex)
add_library(drumbench_search MODULE ${sources})
target_include_directories(drumbench_search SYSTEM PRIVATE "${octave_includes}")
target_link_libraries(drumbench_search PRIVATE drumbench_kernels)
drumbench_join(drumbench_search)
set_target_properties(drumbench_search PROPERTIES PREFIX "" SUFFIX ".mex"
                                                  LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/octave")
if(APPLE)
  # Octave supplies the mx and mex functions when it loads the file.
  target_link_options(drumbench_search PRIVATE -undefined dynamic_lookup)
endif()
configure_file(mex/drumbench_search.m "${PROJECT_BINARY_DIR}/octave/drumbench_search.m" COPYONLY)
if(TARGET drumbench)
  add_dependencies(drumbench drumbench_search)
endif()
if(DRUMBENCH_INSTALL_RULES)
  set_target_properties(drumbench_search PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
  install(TARGETS drumbench_search DESTINATION "${mex_destination}")
endif()
