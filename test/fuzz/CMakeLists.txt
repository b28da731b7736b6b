# libFuzzer targets, which scripts/fuzz builds with Clang. They hold only the sources that they try, as the kernels take
# minutes to compile with sanitizers.
set(tools "${PROJECT_SOURCE_DIR}/tools")
set(src "${PROJECT_SOURCE_DIR}/src")
set(extblur_sources colour.cpp holes.cpp picture.cpp transparency.cpp optional/heif_items.cpp)
foreach(name codecs gif header_checks jpeg netpbm other_headers png read_oiio read_tiff tiff_file tiff_samples write_oiio)
    list(APPEND extblur_sources codecs/${name}.cpp)
endforeach()
foreach(name containers exif records tiff_fields tiff_metadata)
    list(APPEND extblur_sources metadata/${name}.cpp)
endforeach()
list(TRANSFORM extblur_sources PREPEND "${tools}/extblur/")
file(GLOB_RECURSE planner_sources CONFIGURE_DEPENDS "${src}/core/base/*.cpp" "${src}/core/plan/*.cpp")
set(library_sources core/backends/float_mode.cpp core/run/arguments.cpp core/run/settings.cpp opencv/parser_hazards.cpp
    opencv/settings_file.cpp opencv/stored_settings.cpp)
list(TRANSFORM library_sources PREPEND "${src}/")

add_library(fuzzed STATIC EXCLUDE_FROM_ALL image_files.cpp settings.cpp ${extblur_sources} "${tools}/common/levels.cpp"
    ${planner_sources} ${library_sources})
target_include_directories(fuzzed PUBLIC "${tools}" "${src}" "${PROJECT_SOURCE_DIR}/include")
target_link_libraries(fuzzed PUBLIC opencv_core opencv_imgproc opencv_imgcodecs PkgConfig::extblur_libraries GIF::GIF)
extbinomial_join_sources(fuzzed)

add_custom_target(fuzzers)
foreach(name pam headers metadata tiff settings)
    add_executable(fuzz_${name} EXCLUDE_FROM_ALL entry.cpp)
    target_compile_definitions(fuzz_${name} PRIVATE FUZZ_TARGET=${name})
    target_link_libraries(fuzz_${name} PRIVATE fuzzed)
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
    add_dependencies(fuzzers fuzz_${name})
endforeach()
