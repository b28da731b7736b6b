name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  everything:
    name: Debian 12, all checks
    runs-on: ubuntu-24.04
    container:
      image: debian:12
      options: --privileged # for the ARM sysroot and the sanitizers
    steps:
      - run: apt-get update && apt-get install -y git ca-certificates
      - uses: actions/checkout@v6
      - run: git config --global --add safe.directory "$PWD" && .ci/run

  platforms:
    name: ${{ matrix.name }}
    runs-on: ${{ matrix.os }}
    strategy:
      fail-fast: false
      matrix:
        include:
          - { name: Linux x86, os: ubuntu-24.04 }
          - { name: Linux ARM, os: ubuntu-24.04-arm }
          - { name: macOS, os: macos-15 }
          - { name: Windows MSVC, os: windows-2022 }
          - { name: Windows clang-cl, os: windows-2022, options: -T ClangCL }
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - if: runner.os == 'Linux'
        run: sudo apt-get update && sudo apt-get install -y libopencv-dev libxsimd-dev libgtest-dev libbenchmark-dev
      - if: runner.os == 'macOS'
        run: brew install opencv xsimd googletest google-benchmark
      - if: runner.os == 'Windows'
        run: |
          vcpkg install --triplet x64-windows 'opencv4[core,intrinsics,thread]' xsimd gtest benchmark
          echo "CMAKE_TOOLCHAIN_FILE=$VCPKG_INSTALLATION_ROOT/scripts/buildsystems/vcpkg.cmake" >>"$GITHUB_ENV"
          # Only vcpkg's port "opencv" leads find_package to the files of its port "opencv4".
          echo "OpenCV_DIR=$VCPKG_INSTALLATION_ROOT/installed/x64-windows/share/opencv4" >>"$GITHUB_ENV"
      - name: Build
        run: |
          cmake -S . -B build -DCMAKE_BUILD_TYPE=Release -DEXTBINOMIAL_TOOLS=OFF ${{ matrix.options }}
          cmake --build build --config Release --parallel 4
      - name: Test
        run: ctest --test-dir build -C Release --output-on-failure --no-tests=error -j 4
      - name: Benchmark
        run: |
          mkdir build/report
          perf=$(find build/bin -type f \( -name extbinomial_perf -o -name extbinomial_perf.exe \))
          "$perf" --benchmark_filter='^(speed|backends)/' --benchmark_min_time=0.02s --benchmark_repetitions=5 \
            --benchmark_enable_random_interleaving=true --benchmark_out=build/report/results.json >build/report/results.txt
      - uses: actions/upload-artifact@v6
        with:
          name: Benchmark, ${{ matrix.name }}
          path: build/report

  wheels:
    name: Wheels, ${{ matrix.os }}
    runs-on: ${{ matrix.os }}
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, ubuntu-24.04-arm, macos-15, windows-2022]
    steps:
      - uses: actions/checkout@v6
      - run: pipx run cibuildwheel --output-dir wheelhouse
      - uses: actions/upload-artifact@v6
        with:
          name: Wheels, ${{ matrix.os }}
          path: wheelhouse

  universal:
    name: macOS, both architectures in one binary
    runs-on: macos-15
    steps:
      - uses: actions/checkout@v6
      - run: brew install xsimd
      - name: Both halves have their vector back ends
        run: |
          cmake -S . -B build -DEXTBINOMIAL_OPENCV=OFF -DBUILD_TESTING=OFF '-DCMAKE_OSX_ARCHITECTURES=x86_64;arm64'
          cmake --build build --parallel 3
          nm -U -arch x86_64 "$(find build -name avx2.cpp.o)" | grep avx2Kernels
          nm -U -arch arm64 "$(find build -name neon.cpp.o)" | grep neonKernels
