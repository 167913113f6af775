find_package(fmt REQUIRED)
find_package(ZLIB REQUIRED)
find_package(FastFloat REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(zstd REQUIRED IMPORTED_TARGET libzstd)
pkg_check_modules(vtk_parts REQUIRED IMPORTED_TARGET pugixml liblz4 liblzma)
pkg_check_modules(xxhash REQUIRED IMPORTED_TARGET libxxhash)

drumbench_sources(sources .)
list(FILTER sources EXCLUDE REGEX "warm_starts/")
add_library(drumbench_workloads STATIC ${sources})
target_link_libraries(drumbench_workloads PUBLIC drumbench::kernels fmt::fmt PkgConfig::xxhash
                      PRIVATE ZLIB::ZLIB FastFloat::fast_float PkgConfig::zstd PkgConfig::vtk_parts)
drumbench_join(drumbench_workloads)

add_subdirectory(warm_starts)
