# What sets each variant apart from `inline`.
set(variant_flags_inline "")
set(variant_flags_noinline -DDRUMBENCH_NOINLINE)
set(variant_flags_o2 -O2)
set(variant_flags_o3 -O3)
# The same instructions, but functions start anywhere in a cache line, where the linker's packing puts them.
set(variant_flags_shifted -falign-functions=16)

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
      set(part drumbench_${kernel}_${variant})
      add_library(${part} OBJECT ${${kernel}_sources})
      target_link_libraries(${part} PRIVATE drumbench_kernel_settings)
      if(PROJECT_IS_TOP_LEVEL)
        target_precompile_headers(${part} REUSE_FROM drumbench_standard_headers)
      endif()
      target_compile_options(${part} PRIVATE -DDRUMBENCH_VARIANT=variant_${variant} ${variant_flags_${variant}})
      if(NOT variant STREQUAL "inline")
        # Editors and linters need each source only once.
        set_target_properties(${part} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
        string(APPEND variants "DRUMBENCH_OTHER_VARIANT(\"${name}\", \"${variant}\", variant_${variant}::${kernel})\n")
      endif()
      target_sources(${library} PRIVATE $<TARGET_OBJECTS:${part}>)
      list(APPEND variant_parts ${part} $<TARGET_OBJECTS:${part}>)
      string(APPEND variant_measurements "measure(${name} ${variant} \"$<TARGET_OBJECTS:${part}>\")\n")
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
