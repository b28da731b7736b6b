# Shared by extblur, the demo and the benchmarks.
add_library(tools_common STATIC common/contenders.cpp common/levels.cpp common/scene.cpp)
target_include_directories(tools_common PUBLIC .)
target_link_libraries(tools_common PUBLIC extbinomial::extbinomial)

if(EXTBINOMIAL_TOOLS AND TARGET opencv_imgcodecs)
    # The demo handles transparency as extblur does.
    add_library(pictures STATIC extblur/picture.cpp extblur/transparency.cpp)
    target_link_libraries(pictures PUBLIC tools_common)
    add_subdirectory(extblur)
elseif(EXTBINOMIAL_TOOLS)
    message(STATUS "extblur and the samples are left out, for lack of: OpenCV's module imgcodecs")
endif()
