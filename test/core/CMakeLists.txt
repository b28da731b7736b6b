# These need no OpenCV.
file(GLOB core_test_sources CONFIGURE_DEPENDS *.cpp)
file(GLOB set_sources CONFIGURE_DEPENDS sets/*.cpp)
add_executable(core_test ${core_test_sources} ${set_sources})
target_link_libraries(core_test PRIVATE extbinomial_core GTest::gtest_main Threads::Threads)
target_include_directories(core_test PRIVATE .)
target_include_directories(core_test SYSTEM PRIVATE ${extbinomial_xsimd_dirs})
extbinomial_join_sources(core_test)

extbinomial_exact_math_flags(exact_math)
foreach(source IN LISTS set_sources)
    get_filename_component(name "${source}" NAME_WE)
    extbinomial_backend_flags(${name} flags)
    set_source_files_properties("${source}" PROPERTIES
        COMPILE_OPTIONS "${exact_math}" COMPILE_FLAGS "${flags}")
endforeach()

add_test(NAME core COMMAND core_test --gtest_brief=1)
