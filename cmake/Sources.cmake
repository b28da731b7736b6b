# The library's sources and their flags, for this project's build and for OpenCV's (modules/extbinomial).

# Sets `result` to the flags that the back end `name` is compiled with: none on another architecture, where its
# source is empty.
function(extbinomial_backend_flags name result)
    # The compiler is asked, because CMAKE_SYSTEM_PROCESSOR can name the host rather than the target.
    include(CheckCXXSourceCompiles)
    check_cxx_source_compiles("#if !defined(__x86_64__) && !defined(_M_X64)\n#error\n#endif\nint main() {}" EXTBINOMIAL_X86)
    set(${result} "" PARENT_SCOPE)
    if(NOT EXTBINOMIAL_X86)
        return()
    endif()
    if(MSVC)
        set(avx2_flags /arch:AVX2 /D__FMA__)
        set(avx512_flags /arch:AVX512 /D__FMA__)
    else()
        set(sse41_flags -msse4.1)
        set(avx2_flags -mavx2 -mfma)
        set(avx512_flags -mavx512f -mavx512cd -mavx512bw -mavx512dq -mavx512vl -mfma)
    endif()
    set(${result} ${${name}_flags} PARENT_SCOPE)
endfunction()

# Sets `result` to the flags that make every back end round alike, whatever flags the surrounding project has.
function(extbinomial_exact_math_flags result)
    if(MSVC)
        set(${result} /fp:precise PARENT_SCOPE)
    else()
        set(${result} -fno-fast-math -ffp-contract=off PARENT_SCOPE)
    endif()
endfunction()

# Sets `result` to the sources of `part`, which is core or opencv, and gives each its flags in the calling directory.
function(extbinomial_sources part result)
    get_filename_component(src "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/../src" ABSOLUTE)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS "${src}/${part}/*.cpp")
    list(FILTER sources EXCLUDE REGEX "/preload/[^/]*$")

    extbinomial_exact_math_flags(exact_math)
    set_property(SOURCE ${sources} APPEND PROPERTY COMPILE_OPTIONS ${exact_math})
    set_property(SOURCE ${sources} APPEND PROPERTY INCLUDE_DIRECTORIES "${src}")
    if(part STREQUAL core)
        foreach(name sse41 avx2 avx512)
            extbinomial_backend_flags(${name} flags)
            set_property(SOURCE "${src}/core/backends/${name}.cpp" APPEND PROPERTY COMPILE_OPTIONS ${flags})
        endforeach()
    endif()
    set(${result} ${sources} PARENT_SCOPE)
endfunction()
