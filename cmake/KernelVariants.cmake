# What sets each variant apart from `inline`.
set(variant_flags_inline "")
set(variant_flags_noinline -DDRUMBENCH_NOINLINE)
set(variant_flags_o2 -O2)
set(variant_flags_o3 -O3)
# The same instructions, but functions start anywhere in a cache line, where the linker's packing puts them.
set(variant_flags_shifted -falign-functions=16)

# With a plain release's flags, these variants are the same instructions. So GCC compiles them once, to assembly,
# and each assembles a copy under its own name and with its own alignment, as a power of two.
set(whole_program ${CMAKE_INTERPROCEDURAL_OPTIMIZATION} ${CMAKE_INTERPROCEDURAL_OPTIMIZATION_RELEASE})
if(PROJECT_IS_TOP_LEVEL AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_BUILD_TYPE STREQUAL "Release"
   AND "${CMAKE_CXX_COMPILER_ARG1}${CMAKE_CXX_FLAGS}${CMAKE_CXX_FLAGS_RELEASE}" STREQUAL "-O2 -DNDEBUG"
   AND NOT whole_program AND NOT DRUMBENCH_SANITIZE)
  set(copy_alignment_inline 6)
  set(copy_alignment_o2 6)
  set(copy_alignment_shifted 4)
endif()

function(drumbench_compile_variant name variant)
  add_library(${name} OBJECT ${ARGN})
  target_link_libraries(${name} PRIVATE drumbench_kernel_settings)
  if(PROJECT_IS_TOP_LEVEL)
    target_precompile_headers(${name} REUSE_FROM drumbench_standard_headers)
  endif()
  target_compile_options(${name} PRIVATE -DDRUMBENCH_VARIANT=variant_${variant} ${variant_flags_${variant}})
  if(NOT variant STREQUAL "inline")
    # Editors and linters need each source only once.
    set_target_properties(${name} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
  endif()
endfunction()

# Sets `objects` to the variant's, and appends what builds them to `variant_parts`.
macro(drumbench_variant_objects kernel variant)
  if(DEFINED copy_alignment_${variant})
    set(objects "")
    string(LENGTH variant_${variant} length)
    foreach(source IN LISTS ${kernel}_sources)
      cmake_path(GET source STEM stem)
      set(assembly drumbench_${stem}_assembly)
      if(NOT TARGET ${assembly})
        drumbench_compile_variant(${assembly} inline ${source})
        target_compile_options(${assembly} PRIVATE -S)
      endif()
      set(copy "${CMAKE_CURRENT_BINARY_DIR}/${stem}_${variant}")
      add_custom_command(
        OUTPUT "${copy}.o"
        COMMAND sed -e s/14variant_inline/${length}variant_${variant}/g
                -e "s/p2align 6/p2align ${copy_alignment_${variant}}/" $<TARGET_OBJECTS:${assembly}> > "${copy}.s"
        COMMAND "${CMAKE_CXX_COMPILER}" -c "${copy}.s" -o "${copy}.o"
        DEPENDS ${assembly} $<TARGET_OBJECTS:${assembly}>
        VERBATIM)
      list(APPEND objects "${copy}.o")
    endforeach()
  else()
    drumbench_compile_variant(drumbench_${kernel}_${variant} ${variant} ${${kernel}_sources})
    set(objects $<TARGET_OBJECTS:drumbench_${kernel}_${variant}>)
    list(APPEND variant_parts drumbench_${kernel}_${variant})
  endif()
  list(APPEND variant_parts ${objects})
endmacro()

# Compiles each kernel's `<kernel>_sources` once per variant into `library`, and generates the list
# <library>_variants.def for the source `catalog`. A kernel goes by its namespace here: paper_sweep for paper-sweep.
function(drumbench_add_variants library catalog)
  cmake_parse_arguments(PARSE_ARGV 2 arg "" "" "KERNELS;VARIANTS")
  if(NOT "inline" IN_LIST arg_VARIANTS)
    message(FATAL_ERROR "DRUMBENCH_VARIANTS must include inline")
  endif()

  foreach(kernel IN LISTS arg_KERNELS)
    string(REPLACE "_" "-" name ${kernel})
    foreach(variant IN LISTS arg_VARIANTS)
      if(NOT DEFINED variant_flags_${variant})
        message(FATAL_ERROR "There is no variant named ${variant}")
      endif()
      if(variant IN_LIST ${kernel}_omitted_variants)
        continue()
      endif()
      drumbench_variant_objects(${kernel} ${variant})
      if(NOT variant STREQUAL "inline")
        string(APPEND variants "DRUMBENCH_OTHER_VARIANT(\"${name}\", \"${variant}\", variant_${variant}::${kernel})\n")
      endif()
      target_sources(${library} PRIVATE ${objects})
      string(APPEND variant_measurements "measure(${name} ${variant} \"${objects}\")\n")
    endforeach()
  endforeach()

  set(generated "${CMAKE_CURRENT_BINARY_DIR}/generated")
  file(GENERATE OUTPUT "${generated}/${library}_variants.def" CONTENT "${variants}")
  set_source_files_properties(${catalog} PROPERTIES INCLUDE_DIRECTORIES "${generated}")
  set(variant_parts ${variant_parts} PARENT_SCOPE)
  set(variant_measurements "${variant_measurements}" PARENT_SCOPE)
endfunction()

# Generates code_sizes.def for `source`, from all the variants added so far.
function(drumbench_measure_variants source)
  set(generated "${CMAKE_CURRENT_BINARY_DIR}/generated")
  file(GENERATE OUTPUT "${generated}/objects.cmake" CONTENT "${variant_measurements}")
  set(script "${PROJECT_SOURCE_DIR}/cmake/MeasureCodeSizes.cmake")
  add_custom_command(
    OUTPUT "${generated}/code_sizes.def"
    COMMAND "${CMAKE_COMMAND}" "-DOBJDUMP=${CMAKE_OBJDUMP}" "-DFOLDER=${generated}" -P "${script}"
    DEPENDS ${variant_parts} "${script}" "${generated}/objects.cmake"
    VERBATIM)
  set_source_files_properties(${source} PROPERTIES INCLUDE_DIRECTORIES "${generated}"
                                                   OBJECT_DEPENDS "${generated}/code_sizes.def")
endfunction()
