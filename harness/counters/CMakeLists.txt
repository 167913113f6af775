option(DRUMBENCH_PAPI "Read hardware counters through PAPI, if it is installed" ON)

find_package(Threads REQUIRED)
target_link_libraries(drumbench_harness PRIVATE Threads::Threads ${CMAKE_DL_LIBS})

function(drumbench_use definition headers)
  # Naming one of the compiler's own folders again would reorder them.
  list(REMOVE_ITEM headers ${CMAKE_CXX_IMPLICIT_INCLUDE_DIRECTORIES})
  target_compile_definitions(drumbench_untimed PRIVATE ${definition})
  target_include_directories(drumbench_untimed SYSTEM PRIVATE ${headers})
endfunction()

if(DRUMBENCH_PAPI)
  find_path(PAPI_INCLUDE_DIR papi.h HINTS ENV PAPI_DIR PATH_SUFFIXES include)
  find_library(PAPI_LIBRARY papi HINTS ENV PAPI_DIR PATH_SUFFIXES lib)
endif()
if(DRUMBENCH_PAPI AND PAPI_INCLUDE_DIR AND PAPI_LIBRARY)
  drumbench_use(DRUMBENCH_HAVE_PAPI "${PAPI_INCLUDE_DIR}")
  target_link_libraries(drumbench_harness PRIVATE "${PAPI_LIBRARY}")
else()
  message(STATUS "Building without PAPI: hardware counters are read directly")
endif()

find_path(CALLGRIND_INCLUDE_DIR valgrind/callgrind.h)
if(CALLGRIND_INCLUDE_DIR)
  drumbench_use(DRUMBENCH_HAVE_CALLGRIND "${CALLGRIND_INCLUDE_DIR}")
else()
  message(STATUS "Building without Valgrind's headers: caches cannot be simulated")
endif()
