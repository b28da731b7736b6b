# Also used by the benchmarks.
add_library(samples_common STATIC common/contenders.cpp common/levels.cpp common/scene.cpp)
target_include_directories(samples_common PUBLIC .)
target_link_libraries(samples_common PUBLIC extbinomial::extbinomial)

if(NOT EXTBINOMIAL_TOOLS OR NOT TARGET opencv_imgcodecs)
    return()
endif()

add_library(image_files STATIC
    extblur/codec_messages.cpp extblur/picture.cpp extblur/read_picture.cpp extblur/tiff_tag.cpp
    extblur/write_picture.cpp)
target_link_libraries(image_files PUBLIC samples_common opencv_imgcodecs)

add_executable(extblur extblur/commands.cpp extblur/compare.cpp extblur/main.cpp extblur/options.cpp)
target_link_libraries(extblur PRIVATE image_files)
target_compile_definitions(extblur PRIVATE EXTBINOMIAL_VERSION="${PROJECT_VERSION}")

add_executable(demo demo.cpp)
target_link_libraries(demo PRIVATE image_files)

foreach(sample hide_middle glowing_frames)
    add_executable(${sample} ${sample}.cpp)
    target_link_libraries(${sample} PRIVATE extbinomial::extbinomial opencv_imgcodecs)
endforeach()
