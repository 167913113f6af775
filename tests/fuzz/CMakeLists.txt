# A project of its own, which scripts/fuzz.sh builds: the readers need none of the kernels, which are slow to compile.
cmake_minimum_required(VERSION 3.22)
project(drumbench_fuzzer LANGUAGES CXX)
set(CMAKE_CXX_STANDARD 20)
get_filename_component(root "${PROJECT_SOURCE_DIR}/../.." ABSOLUTE)

find_package(fmt REQUIRED)
find_package(ZLIB REQUIRED)
find_package(FastFloat REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(packers REQUIRED IMPORTED_TARGET libzstd libxxhash pugixml liblz4 liblzma)

file(GLOB_RECURSE readers CONFIGURE_DEPENDS "${root}/workloads/import/*.cpp" "${root}/workloads/io/*.cpp"
     "${root}/workloads/traj/*.cpp")
add_executable(fuzzer fuzzer.cpp ${readers} "${root}/workloads/crowding.cpp" "${root}/workloads/first_frames.cpp"
                      "${root}/workloads/boundaries.cpp" "${root}/kernels/periodic/lattice.cpp"
                      "${root}/workloads/input_error.cpp" "${root}/tests/formats/fuzz_targets.cpp"
                      "${root}/tests/formats/samples.cpp")
set(sanitizers -fsanitize=fuzzer,address,undefined,float-cast-overflow -fno-sanitize-recover=all)
target_include_directories(fuzzer PRIVATE "${root}" "${root}/kernels/include")
target_compile_definitions(fuzzer PRIVATE _GLIBCXX_ASSERTIONS)
target_compile_options(fuzzer PRIVATE ${sanitizers} -O1 -gline-tables-only -ffp-contract=off)
target_link_options(fuzzer PRIVATE ${sanitizers})
target_link_libraries(fuzzer PRIVATE fmt::fmt ZLIB::ZLIB FastFloat::fast_float PkgConfig::packers)
