# The extension module extbinomial._core. pip builds it through pyproject.toml.
find_package(Threads REQUIRED)
execute_process(COMMAND "${Python_EXECUTABLE}" -m nanobind --cmake_dir
    OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

file(GLOB_RECURSE binding_sources CONFIGURE_DEPENDS src/*.cpp)
# nanobind takes whichever of STABLE_ABI and FREE_THREADED this Python can have. The copy in the wheel is stripped.
nanobind_add_module(_core STABLE_ABI FREE_THREADED NOMINSIZE NOSTRIP NB_SUPPRESS_WARNINGS ${binding_sources})
extbinomial_join_sources(_core)
extbinomial_exact_math_flags(exact_math)
target_compile_options(_core PRIVATE ${exact_math})
if(NOT MSVC)
    target_compile_options(_core PRIVATE -fno-math-errno -fno-trapping-math)  # or no loop with a root is vectorised
endif()
target_include_directories(_core PRIVATE src)
target_link_libraries(_core PRIVATE extbinomial_core Python::NumPy Threads::Threads)
# Debian's python3-numpy links its own headers into Python's folder, where they would hide those that pip installed.
target_include_directories(_core SYSTEM BEFORE PRIVATE ${Python_NumPy_INCLUDE_DIRS})
target_compile_definitions(_core PRIVATE EXTBINOMIAL_VERSION="${PROJECT_VERSION}")
foreach(library nanobind-static nanobind-static-abi3 nanobind-static-ft)
    if(TARGET ${library} AND NOT MSVC)
        target_compile_options(${library} PRIVATE -w)  # our warnings are not for its sources
    endif()
endforeach()
install(TARGETS _core LIBRARY DESTINATION extbinomial)

set(notices_dir "${SKBUILD_METADATA_DIR}/licenses")
if(NOT SKBUILD_METADATA_DIR)
    set(notices_dir extbinomial/licenses)
endif()
execute_process(COMMAND "${Python_EXECUTABLE}" -c "from importlib.metadata import files
print(next(file.read_text() for file in files('nanobind') if file.name == 'LICENSE'))"
    OUTPUT_VARIABLE nanobind_notice OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
extbinomial_install_notice(nanobind "${nanobind_notice}" "${notices_dir}")
extbinomial_opening_comment("${NB_DIR}/ext/robin_map/include/tsl/robin_map.h" robin_map_notice)
extbinomial_install_notice(robin_map "${robin_map_notice}" "${notices_dir}")
# pythran's copy of xsimd has no licence file. Both xsimd and nanobind are under the BSD 3-Clause licence.
string(REGEX MATCH "Redistribution and use.*SUCH DAMAGE\\." bsd_terms "${nanobind_notice}")
extbinomial_install_header_notice(xsimd xsimd/xsimd.hpp "${extbinomial_xsimd_dirs}" "${bsd_terms}" "${notices_dir}")
