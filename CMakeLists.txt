cmake_minimum_required(VERSION 3.21)
project(extbinomial VERSION 1.0.0 DESCRIPTION "Fast, exact Gaussian blur for OpenCV" LANGUAGES CXX)

# As part of another project, only the library is built.
if(PROJECT_IS_TOP_LEVEL)
    option(BUILD_TESTING "Build the tests and the benchmarks" ON)
    option(BUILD_SHARED_LIBS "Build a shared library" OFF)
    option(EXTBINOMIAL_WERROR "Treat warnings as errors" OFF)
    if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
        set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
    endif()
    set(CMAKE_CXX_STANDARD 17)
    set(CMAKE_CXX_EXTENSIONS OFF)
    set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
    set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
    if(NOT MSVC)
        add_compile_options(-Wall -Wextra -Wpedantic -Wshadow $<$<BOOL:${EXTBINOMIAL_WERROR}>:-Werror>)
    endif()
endif()
option(EXTBINOMIAL_TOOLS "Build extblur, the samples and the preload library" ${PROJECT_IS_TOP_LEVEL})
option(EXTBINOMIAL_INSTALL "Make install rules" ${PROJECT_IS_TOP_LEVEL})

# Versions are compared here because both packages would refuse a newer major version.
find_package(OpenCV REQUIRED COMPONENTS core imgproc OPTIONAL_COMPONENTS imgcodecs)
find_package(xsimd REQUIRED)
if(OpenCV_VERSION VERSION_LESS 4.6 OR xsimd_VERSION VERSION_LESS 8.1)
    message(FATAL_ERROR "extbinomial needs OpenCV 4.6 and xsimd 8.1 or later; found ${OpenCV_VERSION} and ${xsimd_VERSION}")
endif()

include(GNUInstallDirs)
include(cmake/Sources.cmake)
extbinomial_sources(extbinomial_source_files)

add_library(extbinomial_objects OBJECT ${extbinomial_source_files})
target_include_directories(extbinomial_objects PUBLIC include)
target_link_libraries(extbinomial_objects PUBLIC opencv_core)
# Not the xsimd target: Debian 12's links a library that does not exist.
target_include_directories(extbinomial_objects SYSTEM PRIVATE ${xsimd_INCLUDE_DIRS})
target_compile_features(extbinomial_objects PUBLIC cxx_std_17)
set_target_properties(extbinomial_objects PROPERTIES
    POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES AND NOT MSVC)
    # A surrounding project that names no build type has not asked for a blur that is many times slower.
    target_compile_options(extbinomial_objects PRIVATE -O3)
endif()

add_library(extbinomial $<TARGET_OBJECTS:extbinomial_objects>)
add_library(extbinomial::extbinomial ALIAS extbinomial)
target_include_directories(extbinomial PUBLIC
    "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>" "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
target_link_libraries(extbinomial PUBLIC opencv_core opencv_imgproc)
target_compile_features(extbinomial PUBLIC cxx_std_17)
set_target_properties(extbinomial PROPERTIES
    VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR} LINKER_LANGUAGE CXX)
if(BUILD_SHARED_LIBS)
    target_compile_definitions(extbinomial_objects PRIVATE CVAPI_EXPORTS)  # turns CV_EXPORTS on
    if(UNIX AND NOT APPLE)
        target_link_options(extbinomial PRIVATE "LINKER:--version-script=${PROJECT_SOURCE_DIR}/cmake/public.map")
    endif()
endif()

if(PROJECT_IS_TOP_LEVEL AND BUILD_TESTING)
    enable_testing()
    add_subdirectory(test)
endif()
