# Makes the same sources an OpenCV extra module. `include` is a link to the project's headers, because OpenCV's
# Python generator skips any that are not under the module's own folder.
set(the_description "Extended binomial filter: a fast, accurate Gaussian blur")

find_package(xsimd QUIET)
if(NOT xsimd_FOUND OR xsimd_VERSION VERSION_LESS 8.1 OR CMAKE_VERSION VERSION_LESS 3.21)
    message(STATUS "opencv_extbinomial is left out: it needs xsimd 8.1 and CMake 3.21 or later")
    ocv_module_disable(extbinomial)
endif()

ocv_add_module(extbinomial opencv_core opencv_imgproc WRAP java python)

# With BUILD_opencv_world the module has no target of its own, so every setting goes on its sources.
include("${CMAKE_CURRENT_LIST_DIR}/../../cmake/Sources.cmake")
extbinomial_sources(core core_sources)
extbinomial_sources(opencv face_sources)
set(extbinomial_own_sources ${core_sources} ${face_sources})
extbinomial_exact_math_flags(exact_math)
extbinomial_short_loop_flags(short_loops)
get_filename_component(extbinomial_src "${CMAKE_CURRENT_LIST_DIR}/../../src" ABSOLUTE)
set_property(SOURCE ${extbinomial_own_sources} APPEND PROPERTY COMPILE_OPTIONS ${exact_math})
set_property(SOURCE ${extbinomial_own_sources} APPEND PROPERTY INCLUDE_DIRECTORIES "${extbinomial_src}")
set_property(SOURCE ${core_sources} APPEND PROPERTY COMPILE_OPTIONS ${short_loops})
set_property(SOURCE ${core_sources} APPEND PROPERTY INCLUDE_DIRECTORIES ${xsimd_INCLUDE_DIRS})
set_property(SOURCE ${extbinomial_own_sources} APPEND PROPERTY COMPILE_OPTIONS ${CMAKE_CXX17_STANDARD_COMPILE_OPTION})
set_property(SOURCE ${extbinomial_own_sources} PROPERTY SKIP_PRECOMPILE_HEADERS ON)

ocv_glob_module_sources(SOURCES ${extbinomial_own_sources})
ocv_module_include_directories()
ocv_create_module()
