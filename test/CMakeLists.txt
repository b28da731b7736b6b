find_package(GTest REQUIRED)
find_package(Threads REQUIRED)

file(GLOB test_sources CONFIGURE_DEPENDS *_test.cpp support/*.cpp)
add_executable(extbinomial_test ${test_sources})
# The objects rather than the library, because the worst images are made from the planner's own weights.
target_link_libraries(extbinomial_test PRIVATE extbinomial_objects opencv_imgproc GTest::gtest Threads::Threads)
target_include_directories(extbinomial_test PRIVATE . "${PROJECT_SOURCE_DIR}/src")
target_compile_definitions(extbinomial_test PRIVATE TEST_DATA_DIR="${CMAKE_CURRENT_SOURCE_DIR}/data")
target_precompile_headers(extbinomial_test PRIVATE <gtest/gtest.h> <opencv2/core.hpp>)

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

add_executable(every_kernel every_kernel.cpp)
target_link_libraries(every_kernel PRIVATE extbinomial::extbinomial)

add_test(NAME benchmarks_run COMMAND extbinomial_perf --benchmark_min_time=0
    "--benchmark_filter=small/8UC1/sigma:3|speed/8UC1/sigma:10/(extbinomial|degree2)|work/8UC3/sigma:10/")

if(TARGET extblur AND UNIX)
    add_executable(extblur_test extblur/extblur_test.cpp)
    target_link_libraries(extblur_test PRIVATE extbinomial::extbinomial opencv_imgcodecs GTest::gtest_main)
    target_compile_definitions(extblur_test PRIVATE
        EXTBLUR="$<TARGET_FILE:extblur>" TEST_DATA_DIR="${CMAKE_CURRENT_SOURCE_DIR}/data")
    add_dependencies(extblur_test extblur)
    add_test(NAME extblur COMMAND extblur_test --gtest_brief=1)
endif()
