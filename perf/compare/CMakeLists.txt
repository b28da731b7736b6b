# Built by scripts/compare-with, which sets EXTBINOMIAL_BASELINE to another commit's tree.
set(support "${PROJECT_SOURCE_DIR}/test/opencv")
set(sources calls.cpp)
foreach(name blurs guarded_image images operations random_case reference windows)
    list(APPEND sources "${support}/support/${name}.cpp")
endforeach()

add_executable(compare_with EXCLUDE_FROM_ALL main.cpp ${sources})
target_include_directories(compare_with PRIVATE .. "${support}")
target_link_libraries(compare_with PRIVATE extbinomial::extbinomial)

if(EXISTS "${EXTBINOMIAL_BASELINE}/build/libextbinomial.a")
    add_library(baseline_calls STATIC EXCLUDE_FROM_ALL ${sources})
    target_include_directories(baseline_calls PRIVATE .. "${support}" "${EXTBINOMIAL_BASELINE}/include")
    target_compile_definitions(baseline_calls PRIVATE
        extbinomial=extbinomial_baseline support=baseline_support currentLibrary=baselineLibrary)
    target_link_libraries(baseline_calls PRIVATE "${EXTBINOMIAL_BASELINE}/build/libextbinomial.a" opencv_imgproc)
    target_link_libraries(compare_with PRIVATE baseline_calls)
endif()
