name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  tests-and-smoke-suite:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, macos-15]  # macos-15 is arm64
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      # On macOS /bin/bash is version 3.2, the oldest that the scripts support.
      - run: /bin/bash run_tests.sh
      - run: /bin/bash run_suite.sh --smoke --out results/smoke
      - uses: actions/upload-artifact@v4
        with:
          name: smoke-${{ matrix.os }}
          path: results/smoke

  # The linters' verdicts and the cross build depend on Debian 12's packages.
  other-builds-and-linters:
    runs-on: ubuntu-24.04
    container: debian:12
    timeout-minutes: 60
    steps:
      - run: apt-get update && apt-get install --yes --no-install-recommends ca-certificates git
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: bash .ci/run lint slurm package asan tsan clang gcc11 aarch64 tidy

  newest-libraries:
    runs-on: ubuntu-24.04  # It has conda on the PATH.
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - run: bash .ci/run conda python macos
