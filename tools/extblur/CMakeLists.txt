# Only this program needs the libraries for files and for its command line.
find_package(PkgConfig QUIET)
if(PkgConfig_FOUND)
    pkg_check_modules(extblur_libraries QUIET IMPORTED_TARGET
        OpenImageIO>=2.4 lcms2 libjpeg libopenjp2 libpng libtiff-4 libwebp libwebpdemux libwebpmux)
endif()
find_package(GIF QUIET)
find_package(CLI11 QUIET)
if(NOT (extblur_libraries_FOUND AND GIF_FOUND AND CLI11_FOUND))
    message(STATUS "extblur is left out, as a library that it needs is missing: see docs/extblur.md")
    return()
endif()

file(GLOB codec_sources CONFIGURE_DEPENDS codecs/*.cpp)
add_executable(extblur colour.cpp commands.cpp compare.cpp formats.cpp image_file.cpp main.cpp options.cpp progress.cpp
    ${codec_sources})
target_link_libraries(extblur PRIVATE pictures opencv_imgcodecs PkgConfig::extblur_libraries GIF::GIF CLI11::CLI11)
target_compile_definitions(extblur PRIVATE EXTBINOMIAL_VERSION="${PROJECT_VERSION}")
extbinomial_join_sources(extblur)
# For its notice. The target is known in this folder only.
get_target_property(cli11_dirs CLI11::CLI11 INTERFACE_INCLUDE_DIRECTORIES)
set_property(TARGET extblur PROPERTY CLI11_INCLUDE_DIRS ${cli11_dirs})
# Its libraries' headers define macros, or are slow to compile.
set_property(SOURCE codecs/header_checks.cpp options.cpp PROPERTY SKIP_UNITY_BUILD_INCLUSION ON)
target_compile_options(extblur PRIVATE ${extbinomial_quick_compile})
