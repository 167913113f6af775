# The program that traces. A linker keeps one copy of each inline function, so traced code needs a program of its
# own, or it could end up being timed.
if(NOT DRUMBENCH_CAN_TRACE)
  add_custom_target(drumbench_traced)
  target_compile_definitions(drumbench_untimed PRIVATE "DRUMBENCH_WHY_NOT_TRACED=\"${drumbench_why_not_traced}\"")
  return()
endif()

# Objects come before archives, so the traced kernels take the place of the timed ones.
add_executable(drumbench_traced $<TARGET_OBJECTS:drumbench_traced_kernels> hooked.cpp main.cpp)
set_source_files_properties(hooked.cpp PROPERTIES COMPILE_OPTIONS "${drumbench_trace_options}")
target_link_libraries(drumbench_traced PRIVATE drumbench_harness ${CMAKE_DL_LIBS})
# It is linked after the program, which can then tell when this one is out of date.
set_target_properties(drumbench_traced PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}"
                      LINK_DEPENDS $<TARGET_FILE:drumbench> INSTALL_RPATH_USE_LINK_PATH ON)
add_dependencies(drumbench_traced drumbench)

# A plug-in finds the hooks here. It must see nothing else, or our kernels could replace its own copies of them.
if(APPLE)
  set_target_properties(drumbench_traced PROPERTIES ENABLE_EXPORTS ON)
else()
  file(GENERATE OUTPUT hooks.list CONTENT "{ __tsan_*; __sanitizer_cov_*; memcpy; memmove; memset; };\n")
  target_link_options(drumbench_traced PRIVATE "LINKER:--dynamic-list=${CMAKE_CURRENT_BINARY_DIR}/hooks.list")
endif()

if(DRUMBENCH_INSTALL_RULES)
  install(TARGETS drumbench_traced OPTIONAL)
endif()
