# Sets `variable` to every .cpp file below the given folders, so that new files need no list to be edited.
function(drumbench_sources variable)
  list(TRANSFORM ARGN APPEND "/*.cpp" OUTPUT_VARIABLE patterns)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" ${patterns})
  set(${variable} ${sources} PARENT_SCOPE)
endfunction()

# drumbench_join(TARGET [ALONE PATTERN])
# Compiles the target's files as one unit, but for those whose path matches ALONE. Small files spend most of their
# time on the same headers and templates. The price is that they may not reuse each other's private names.
function(drumbench_join target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" ALONE "")
  if(NOT PROJECT_IS_TOP_LEVEL)
    return()
  endif()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  # GCC would spend a fifth of its time on such a unit in collecting garbage.
  target_compile_options(${target} PRIVATE $<$<COMPILE_LANG_AND_ID:CXX,GNU>:--param=ggc-min-heapsize=655360>)
  get_target_property(sources ${target} SOURCES)
  list(FILTER sources INCLUDE REGEX "\\.cpp$")
  if(arg_ALONE)
    list(FILTER sources EXCLUDE REGEX "${arg_ALONE}")
  endif()
  set_source_files_properties(${sources} PROPERTIES UNITY_GROUP all)
endfunction()
