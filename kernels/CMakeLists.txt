# A project that includes drumbench may have brought its own.
if(NOT TARGET hwy::hwy)
  find_package(hwy REQUIRED)
endif()
if(NOT TARGET TBB::tbb)
  drumbench_find_tbb()
endif()
include(KernelVariants)

# The variants are there to be raced. A simulation needs only one.
set(default_variants inline)
if(DRUMBENCH_HARNESS)
  list(APPEND default_variants noinline o2 o3 shifted)
endif()
set(DRUMBENCH_VARIANTS "${default_variants}" CACHE STRING "The variants of sweep, quadtree and the paper's two to build")

# Settings that every kernel shares, so that none is favoured.
add_library(drumbench_kernel_settings INTERFACE)
target_include_directories(drumbench_kernel_settings INTERFACE include "${PROJECT_SOURCE_DIR}")
target_link_libraries(drumbench_kernel_settings INTERFACE TBB::tbb)
# Highway's headers without its library: see common/instruction_set.hpp. Its assertions would call the library.
get_target_property(highway_headers hwy::hwy INTERFACE_INCLUDE_DIRECTORIES)
include_directories(SYSTEM ${highway_headers})
add_compile_definitions(HWY_IS_DEBUG_BUILD=0)
# Position-independent, so that a MEX file or a shared library can hold the kernels.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
if(NOT APPLE)
  add_compile_options(-fno-semantic-interposition)
endif()
# Code starts on cache lines, so that its speed does not hang on what the linker put before it.
add_compile_options(-falign-functions=64 -falign-loops=16)
# Leaves AVX-512, AVX2, NEON and the plain fallback. The bits below HWY_AVX3 are AVX-512's later extensions.
add_compile_definitions(
  "HWY_DISABLED_TARGETS=((HWY_AVX3-1)|HWY_SSSE3|HWY_SSE4|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128)")

set(sweep_sources sweep/sweep.cpp sweep/endpoint_list.cpp)
set(quadtree_sources quadtree/quadtree.cpp)
drumbench_sources(sources .)
list(TRANSFORM sources REPLACE "^\\./" "")
list(REMOVE_ITEM sources ${sweep_sources} ${quadtree_sources})
list(FILTER sources EXCLUDE REGEX "^(paper|study)/")

if(DRUMBENCH_SANITIZE MATCHES "thread")
  set_source_files_properties(common/workers.cpp PROPERTIES COMPILE_OPTIONS "-fno-sanitize=thread;-DDRUMBENCH_TSAN")
endif()

add_library(drumbench_kernels STATIC ${sources})
# Joining the kernels' files would change their machine code. Precompiling the headers that they all read does not.
if(PROJECT_IS_TOP_LEVEL)
  file(GENERATE OUTPUT standard_headers.cpp CONTENT "")
  add_library(drumbench_standard_headers OBJECT "${CMAKE_CURRENT_BINARY_DIR}/standard_headers.cpp")
  target_link_libraries(drumbench_standard_headers PRIVATE drumbench_kernel_settings)
  target_precompile_headers(drumbench_standard_headers PRIVATE <algorithm> <array> <cmath> <functional> <map> <memory>
                            <numeric> <optional> <span> <stdexcept> <string> <tuple> <vector>)
  target_precompile_headers(drumbench_kernels REUSE_FROM drumbench_standard_headers)
endif()
add_library(drumbench::kernels ALIAS drumbench_kernels)
target_compile_features(drumbench_kernels PUBLIC cxx_std_20)
target_include_directories(drumbench_kernels PUBLIC "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>")
target_link_libraries(drumbench_kernels PRIVATE TBB::tbb)
# The rest of drumbench reads the kernels' insides. Another project sees only the public headers.
if(PROJECT_IS_TOP_LEVEL OR DRUMBENCH_WORKLOADS)
  target_link_libraries(drumbench_kernels PUBLIC $<BUILD_INTERFACE:drumbench_kernel_settings>)
else()
  target_link_libraries(drumbench_kernels PRIVATE $<BUILD_INTERFACE:drumbench_kernel_settings>)
endif()
drumbench_add_variants(drumbench_kernels catalog.cpp KERNELS sweep quadtree VARIANTS ${DRUMBENCH_VARIANTS})
if(DRUMBENCH_HARNESS OR (PROJECT_IS_TOP_LEVEL AND BUILD_TESTING))
  add_subdirectory(study)
endif()

include(OtherLanguages)
