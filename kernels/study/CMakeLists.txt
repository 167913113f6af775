# What only the harness and the tests link: the paper's kernels, and the copy of all kernels that counts.
add_library(drumbench_study STATIC study_catalog.cpp code_size.cpp)
set(paper_sweep_sources ../paper/sweep/paper_sweep.cpp)
set(paper_quadtree_sources ../paper/quadtree/paper_quadtree.cpp)
set(paper_sweep_omitted_variants o2 o3)
set(paper_quadtree_omitted_variants o2)
drumbench_add_variants(drumbench_study study_catalog.cpp KERNELS paper_sweep paper_quadtree
                       VARIANTS ${DRUMBENCH_VARIANTS})
drumbench_measure_variants(code_size.cpp)

# Every kernel once more, with DRUMBENCH_COUNT switched on. Renaming `detail` keeps the two copies apart. This one is
# never timed, so it is one unit at -Og, for one instruction set.
set(counting_sources ${sources} ${sweep_sources} ${quadtree_sources})
list(FILTER counting_sources EXCLUDE REGEX "^(c_api/|catalog|common/workers|layers/|periodic/image|contacts/(contact_list|pair_table))")
list(TRANSFORM counting_sources PREPEND ../)
add_library(drumbench_counting STATIC counting.cpp ${counting_sources} ${paper_sweep_sources} ${paper_quadtree_sources})
target_link_libraries(drumbench_counting PRIVATE drumbench_kernel_settings)
target_compile_definitions(drumbench_counting PRIVATE DRUMBENCH_COUNTING detail=counting_detail HWY_COMPILE_ONLY_STATIC)
target_compile_options(drumbench_counting PRIVATE -Og)
drumbench_join(drumbench_counting)

# And once more with a call before every load and store, for the program drumbench_traced alone. Plain loads and
# stores are all that the compilers hook, so this copy has no vector code.
if(DRUMBENCH_CAN_TRACE)
  add_library(drumbench_traced_kernels OBJECT ${counting_sources} ${paper_sweep_sources} ${paper_quadtree_sources}
                                              ../contacts/contact_list.cpp ../contacts/pair_table.cpp
                                              ../layers/layers.cpp ../periodic/image_layout.cpp ../periodic/image_pairs.cpp)
  target_link_libraries(drumbench_traced_kernels PRIVATE drumbench_kernel_settings)
  target_compile_definitions(drumbench_traced_kernels PRIVATE DRUMBENCH_TRACED HWY_COMPILE_ONLY_SCALAR)
  target_compile_options(drumbench_traced_kernels PRIVATE ${drumbench_trace_options})
  set_target_properties(drumbench_traced_kernels PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
  drumbench_join(drumbench_traced_kernels)
endif()

# The linker keeps the first copy of a standard template that it meets, which must be the timed kernels' own. Their
# archive is named as a file too, since CMake would move the target behind every library that needs it.
target_link_libraries(drumbench_study PUBLIC $<TARGET_FILE:drumbench_kernels> drumbench_counting drumbench_kernels)
