# The demo reads and writes its picture with this too.
add_library(image_files STATIC codec_messages.cpp picture.cpp read_picture.cpp tiff_tag.cpp write_picture.cpp)
target_include_directories(image_files PUBLIC ..)
target_link_libraries(image_files PUBLIC tools_common opencv_imgcodecs)

add_executable(extblur commands.cpp compare.cpp main.cpp options.cpp)
target_link_libraries(extblur PRIVATE image_files)
target_compile_definitions(extblur PRIVATE EXTBINOMIAL_VERSION="${PROJECT_VERSION}")
