# The core, which needs no OpenCV. Each face links its objects.

set(EXTBINOMIAL_XSIMD_INCLUDE_DIR "" CACHE PATH "The folder that holds xsimd/, in place of its CMake package")
set(extbinomial_xsimd_dirs "${EXTBINOMIAL_XSIMD_INCLUDE_DIR}")
if(NOT extbinomial_xsimd_dirs)
    # The version is compared here because the package would refuse a newer major one.
    find_package(xsimd QUIET)
    if(xsimd_FOUND AND xsimd_VERSION VERSION_GREATER_EQUAL 8.1)
        set(extbinomial_xsimd_dirs ${xsimd_INCLUDE_DIRS})
    elseif(EXTBINOMIAL_PYTHON)
        # pip has installed pythran, which ships xsimd's headers.
        execute_process(COMMAND "${Python_EXECUTABLE}" -c
            "import importlib.util as u; print(u.find_spec('pythran').submodule_search_locations[0])"
            OUTPUT_VARIABLE extbinomial_xsimd_dirs OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
    endif()
endif()
if(NOT extbinomial_xsimd_dirs)
    message(FATAL_ERROR "extbinomial needs xsimd 8.1 or later. Install it, or set EXTBINOMIAL_XSIMD_INCLUDE_DIR.")
endif()

include("${CMAKE_CURRENT_LIST_DIR}/Sources.cmake")

# Compiles the sources of each folder together, which halves the time that the headers take. The back ends stay apart, as
# each has its own flags. -DCMAKE_UNITY_BUILD=OFF turns this off.
function(extbinomial_join_sources target)
    if(DEFINED CMAKE_UNITY_BUILD AND NOT CMAKE_UNITY_BUILD)
        return()
    endif()
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
    get_target_property(sources ${target} SOURCES)
    list(FILTER sources EXCLUDE REGEX "/(backends|sets)/[^/]*$")
    foreach(source IN LISTS sources)
        get_filename_component(folder "${source}" ABSOLUTE)
        get_filename_component(folder "${folder}" DIRECTORY)
        get_filename_component(folder "${folder}" NAME)
        set_property(SOURCE "${source}" PROPERTY UNITY_GROUP "${folder}")
    endforeach()
endfunction()

# Makes the object library extbinomial_<part> of src/<part>.
function(extbinomial_add_objects part)
    extbinomial_sources(${part} sources)
    add_library(extbinomial_${part} OBJECT ${sources})
    target_include_directories(extbinomial_${part} PUBLIC "${PROJECT_SOURCE_DIR}/src")
    extbinomial_exact_math_flags(exact_math)
    target_compile_options(extbinomial_${part} PRIVATE ${exact_math})
    extbinomial_join_sources(extbinomial_${part})
    target_compile_features(extbinomial_${part} PUBLIC cxx_std_17)
    set_target_properties(extbinomial_${part} PROPERTIES
        POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
    if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES AND NOT MSVC)
        # A surrounding project that names no build type has not asked for a blur that is many times slower.
        target_compile_options(extbinomial_${part} PRIVATE -O3)
    endif()
endfunction()

extbinomial_add_objects(core)
extbinomial_short_loop_flags(extbinomial_short_loops)
target_compile_options(extbinomial_core PRIVATE ${extbinomial_short_loops})
# Not the xsimd target: Debian 12's links a library that does not exist.
target_include_directories(extbinomial_core SYSTEM PRIVATE ${extbinomial_xsimd_dirs})
