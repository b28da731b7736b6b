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
    find_package(extbinomial 1.0 REQUIRED)
endif()

add_executable(consumer main.cpp readme.cpp)
target_link_libraries(consumer PRIVATE extbinomial::extbinomial)
