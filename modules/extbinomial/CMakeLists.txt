# Makes the same sources an OpenCV extra module. `include` is a link to the project's headers, because OpenCV's
# Python generator skips any that are not under the module's own folder.
set(the_description "Extended binomial filter: fast, exact Gaussian blur")

find_package(xsimd QUIET)
if(NOT xsimd_FOUND OR xsimd_VERSION VERSION_LESS 8.1 OR CMAKE_VERSION VERSION_LESS 3.21)
    message(STATUS "opencv_extbinomial is left out: it needs xsimd 8.1 and CMake 3.21 or later")
    ocv_module_disable(extbinomial)
endif()

ocv_add_module(extbinomial opencv_core opencv_imgproc WRAP python)

include("${CMAKE_CURRENT_LIST_DIR}/../../cmake/Sources.cmake")
extbinomial_sources(core core_sources)
extbinomial_sources(opencv face_sources)
ocv_glob_module_sources(SOURCES ${core_sources} ${face_sources})
ocv_module_include_directories()
ocv_create_module()
target_include_directories(${the_module} SYSTEM PRIVATE ${xsimd_INCLUDE_DIRS})
set_target_properties(${the_module} PROPERTIES CXX_STANDARD 17)
