# Finds out whether the compiler can put a call before every load and store: see harness/counters/traced.
# Sets DRUMBENCH_CAN_TRACE and drumbench_trace_options, or else drumbench_why_not_traced.
if(CMAKE_CXX_COMPILER_ID MATCHES "Clang")
  # Its coverage hooks would miss every copy of a whole box.
  set(flags "-fsanitize=thread -fno-sanitize-thread-func-entry-exit -fno-sanitize-thread-atomics")
else()
  set(flags "-fsanitize=thread --param=tsan-instrument-func-entry-exit=0")
endif()
set(DRUMBENCH_TRACE_FLAGS "${flags}" CACHE STRING "What makes the compiler hook loads and stores; empty for no tracing")

set(DRUMBENCH_CAN_TRACE OFF)
if(DRUMBENCH_SANITIZE)
  set(drumbench_why_not_traced "a sanitized build cannot trace")
elseif(NOT DRUMBENCH_TRACE_FLAGS)
  set(drumbench_why_not_traced "this build was configured with empty DRUMBENCH_TRACE_FLAGS")
else()
  separate_arguments(flags UNIX_COMMAND "${DRUMBENCH_TRACE_FLAGS}")
  # Only compiled: linking with the flags would ask for the sanitizers' own library.
  function(drumbench_try_tracing)
    set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
    set(folder "${PROJECT_BINARY_DIR}/try_tracing")
    file(WRITE "${folder}/load.cpp" "int load(const int* from) { return *from; }\n")
    try_compile(DRUMBENCH_TRACE_FLAGS_WORK "${folder}" "${folder}/load.cpp" COMPILE_DEFINITIONS ${flags})
  endfunction()
  drumbench_try_tracing()
  set(DRUMBENCH_CAN_TRACE ${DRUMBENCH_TRACE_FLAGS_WORK})
  set(drumbench_why_not_traced "${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION} rejects ${DRUMBENCH_TRACE_FLAGS}")
  # Which lines are touched hardly depends on optimisation, so a cheap level will do. A fortified memcpy has no hook.
  set(drumbench_trace_options ${flags} -O1 -U_FORTIFY_SOURCE)
endif()
if(NOT DRUMBENCH_CAN_TRACE)
  message(STATUS "Building without traced counts: ${drumbench_why_not_traced}")
endif()
