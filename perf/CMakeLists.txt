find_package(benchmark REQUIRED)

add_executable(extbinomial_perf
    errors.cpp ipp.cpp main.cpp race.cpp random_calls.cpp resources.cpp scaling.cpp speed.cpp suite.cpp sweep.cpp)
# The objects too, because the repeated work is counted from the engine's own tiles.
target_link_libraries(extbinomial_perf PRIVATE extbinomial_core tools_common benchmark::benchmark)
target_compile_definitions(extbinomial_perf PRIVATE COMPILER="${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}")

extbinomial_join_sources(extbinomial_perf)
set_property(SOURCE ipp.cpp PROPERTY SKIP_UNITY_BUILD_INCLUSION ON)

set(EXTBINOMIAL_IPP_DIR "" CACHE PATH "The folder with Intel IPP's include/ and lib/, to time it too")
if(EXTBINOMIAL_IPP_DIR)
    set_source_files_properties(ipp.cpp PROPERTIES COMPILE_DEFINITIONS EXTBINOMIAL_HAS_IPP)
    target_include_directories(extbinomial_perf SYSTEM PRIVATE "${EXTBINOMIAL_IPP_DIR}/include")
    target_link_directories(extbinomial_perf PRIVATE "${EXTBINOMIAL_IPP_DIR}/lib")
    target_link_libraries(extbinomial_perf PRIVATE :libippcv.so.12 :libippcore.so.12)
endif()

add_subdirectory(compare)

if(UNIX)
    add_executable(stream_memory stream_memory.cpp)
    target_link_libraries(stream_memory PRIVATE extbinomial::extbinomial)
    add_executable(our_calls EXCLUDE_FROM_ALL arm/our_calls.cpp)
    target_link_libraries(our_calls PRIVATE extbinomial::extbinomial)
endif()
