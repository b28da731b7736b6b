# Somebody else's project. scripts/test-consumers builds a copy of it, with the README's code as readme.cpp.
cmake_minimum_required(VERSION 3.21)
project(consumer CXX)

if(GIT_URL)
    include(FetchContent)
    FetchContent_Declare(extbinomial GIT_REPOSITORY "${GIT_URL}" GIT_TAG "${GIT_TAG}")
    FetchContent_MakeAvailable(extbinomial)
elseif(SUBDIRECTORY)
    add_subdirectory("${SUBDIRECTORY}" extbinomial)
else()
    if(OTHER_OPENCV_HEADERS)  # stands in for an OpenCV that the project found first
        foreach(module core imgproc)
            add_library(opencv_${module} INTERFACE IMPORTED)
            target_include_directories(opencv_${module} INTERFACE "${OTHER_OPENCV_HEADERS}")
        endforeach()
    elseif(OPENCV_FIRST)
        find_package(OpenCV REQUIRED)
    endif()
    find_package(extbinomial 1.0 REQUIRED)
endif()

add_executable(consumer main.cpp readme.cpp)
target_link_libraries(consumer PRIVATE extbinomial::extbinomial)
