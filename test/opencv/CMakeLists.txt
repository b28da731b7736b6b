file(GLOB test_sources CONFIGURE_DEPENDS *_test.cpp support/*.cpp)
add_executable(extbinomial_test ${test_sources})
# The objects rather than the library, because the worst images are made from the planner's own weights.
target_link_libraries(extbinomial_test PRIVATE
    extbinomial_core extbinomial_opencv opencv_imgproc GTest::gtest Threads::Threads)
target_include_directories(extbinomial_test PRIVATE .)
target_compile_definitions(extbinomial_test PRIVATE TEST_DATA_DIR="${test_data_dir}")
target_precompile_headers(extbinomial_test PRIVATE <gtest/gtest.h> <opencv2/core.hpp>)
target_compile_options(extbinomial_test PRIVATE ${extbinomial_quick_compile})
# At -O1, which neither vectorises nor fuses, the reference's sums take a third of the tests' time.
set_source_files_properties(support/reference.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON SKIP_PRECOMPILE_HEADERS ON
    COMPILE_OPTIONS $<$<CXX_COMPILER_ID:GNU>:-O3>)
if(NOT DEFINED CMAKE_UNITY_BUILD)
    # Compiled a few at a time, the tests share the instances of their templates.
    set_target_properties(extbinomial_test PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 10)
    set_source_files_properties(support/allocation_limit.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endif()

# Shards, so that ctest can use several cores without loading OpenCV for every test.
set(shards 6)
foreach(number RANGE 1 ${shards})
    math(EXPR index "${number} - 1")
    add_test(NAME library_${number}_of_${shards} COMMAND extbinomial_test --gtest_brief=1)
    set_tests_properties(library_${number}_of_${shards} PROPERTIES
        ENVIRONMENT "GTEST_TOTAL_SHARDS=${shards};GTEST_SHARD_INDEX=${index}")
endforeach()

foreach(backend scalar unknown)
    add_test(NAME environment_names_${backend} COMMAND extbinomial_test --gtest_filter=Backends.Start*)
    set_tests_properties(environment_names_${backend} PROPERTIES ENVIRONMENT EXTBINOMIAL_BACKEND=${backend})
endforeach()

add_test(NAME environment_disables_extensions COMMAND extbinomial_test --gtest_filter=Backends.*)
set_tests_properties(environment_disables_extensions PROPERTIES ENVIRONMENT OPENCV_CPU_DISABLE=AVX2,AVX512-SKX)

add_executable(every_kernel every_kernel.cpp)
target_link_libraries(every_kernel PRIVATE extbinomial::extbinomial)

add_test(NAME benchmarks_run COMMAND extbinomial_perf --benchmark_min_time=0
    "--benchmark_filter=sweep/8UC3/.3, 3., 0/32x32|parts/8UC3/.99, 99., 30/32x32|speed/8UC1/sigma:10/(extbinomial|degree2)|work/8UC3/sigma:10/|cost/8UC1/.*/fir7")
