find_package(benchmark REQUIRED)

add_executable(extbinomial_perf errors.cpp main.cpp resources.cpp scaling.cpp speed.cpp suite.cpp)
# The objects too, because the repeated work is counted from the engine's own tiles.
target_link_libraries(extbinomial_perf PRIVATE extbinomial_core tools_common benchmark::benchmark)
target_compile_definitions(extbinomial_perf PRIVATE COMPILER="${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}")

add_subdirectory(compare)

if(UNIX)
    add_executable(stream_memory stream_memory.cpp)
    target_link_libraries(stream_memory PRIVATE extbinomial::extbinomial)
endif()
