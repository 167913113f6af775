# What `--conda` installs into build/conda/env. The scripts read this file line by line: keep one package to a line.
# They leave out the lines marked [linux] on a Mac, which builds with Apple's compiler and fetches RapidCheck.
# Those marked [linux64] are for Linux on x86-64 alone.
name: drumbench
channels:
  - conda-forge
  - nodefaults
dependencies:
  # The build
  - gxx  # [linux]
  - binutils  # [linux]
  - cmake>=3.22
  - ninja
  - pkg-config
  # Libraries. hwloc's pkg-config file needs libxml2's.
  - benchmark
  - cli11
  - fast_float
  - fmt
  - libhwloc>=2.4
  - libhwy
  - liblzma-devel
  - libxml2-devel
  - lz4-c
  - nlohmann_json
  - pugixml
  - tbb-devel>=2022
  - xxhash
  - zlib
  - zstd
  # Counters and peers
  - papi  # [linux]
  - valgrind  # [linux]
  - bullet-cpp
  - cgal-cpp
  - jolt-physics=5.5  # [linux64]
  # The report
  - jinja2
  - matplotlib-base
  # Tests
  - gmock
  - gtest
  - jsonschema
  - pytest
  - pytest-xdist
  - rapidcheck  # [linux]
