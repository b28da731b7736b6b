# The library's sources and their flags, for this project's build and for OpenCV's (modules/extbinomial).

# Caches in EXTBINOMIAL_X86 whether all that is built is for x86. The compiler is asked, because CMAKE_SYSTEM_PROCESSOR
# can name the host rather than the target.
function(extbinomial_check_x86)
    include(CheckCXXSourceCompiles)
    check_cxx_source_compiles("#include \"${CMAKE_CURRENT_FUNCTION_LIST_DIR}/../src/core/backends/architecture.hpp\"
        #ifdef EXTB_X86
        int main() {}
        #endif" EXTBINOMIAL_X86)
endfunction()

# Sets `result` to the COMPILE_FLAGS that the back end `name` is compiled with: none on another architecture, where its
# source is empty.
function(extbinomial_backend_flags name result)
    set(sse41_flags -msse4.1)
    set(avx2_flags -mavx2 -mfma)
    set(avx512_flags -mavx512f -mavx512cd -mavx512bw -mavx512dq -mavx512vl -mfma)
    if(CMAKE_CXX_COMPILER_ID STREQUAL MSVC)
        # It has no switch for SSE4.1 and no macro for FMA, and xsimd goes by the macros. clang-cl takes the flags above.
        set(sse41_flags /D__SSE3__ /D__SSSE3__ /D__SSE4_1__)
        set(avx2_flags /arch:AVX2 /D__FMA__)
        set(avx512_flags /arch:AVX512 /D__FMA__)
    elseif(MINGW AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
        # It does not align the stack for wide vectors, and spills them as if it did (GCC bug 54412).
        list(APPEND avx2_flags -Wa,-muse-unaligned-vector-move)
        list(APPEND avx512_flags -Wa,-muse-unaligned-vector-move)
    endif()
    set(flags ${${name}_flags})

    list(LENGTH CMAKE_OSX_ARCHITECTURES architectures)
    if(APPLE AND architectures GREATER 1)
        # One command compiles every architecture of a universal build, so each flag says whose it is.
        list(TRANSFORM flags PREPEND "-Xarch_x86_64 ")
    else()
        extbinomial_check_x86()
        if(NOT EXTBINOMIAL_X86)
            set(flags)
        endif()
    endif()
    list(JOIN flags " " flags)
    set(${result} "${flags}" PARENT_SCOPE)
endfunction()

# Sets `result` to the flags that make every back end round alike, whatever flags the surrounding project has.
function(extbinomial_exact_math_flags result)
    if(CMAKE_CXX_COMPILER_ID STREQUAL MSVC)
        set(${result} /fp:precise PARENT_SCOPE)
    elseif(MSVC)
        set(${result} /clang:-fno-fast-math /clang:-ffp-contract=off PARENT_SCOPE)  # its /fp:precise would fuse
    else()
        set(${result} -fno-fast-math -ffp-contract=off PARENT_SCOPE)
    endif()
endfunction()

# Sets `result` to the flags that keep each short loop of the core within a cache line. On a Zen 3 the copying of border
# pixels runs at half speed if the linker puts it across two, which costs the blur of a small image up to 14%.
function(extbinomial_short_loop_flags result)
    set(${result} "" PARENT_SCOPE)
    extbinomial_check_x86()
    if(EXTBINOMIAL_X86 AND NOT MSVC)
        include(CheckCXXCompilerFlag)
        check_cxx_compiler_flag(-falign-loops=32 EXTBINOMIAL_ALIGNS_LOOPS)
        if(EXTBINOMIAL_ALIGNS_LOOPS)
            set(${result} -falign-loops=32 PARENT_SCOPE)
        endif()
    endif()
endfunction()

# Sets `result` to the sources of `part`, which is core or opencv, and gives the back ends their flags in the calling
# directory. All of them also need src/ to include from, and the exact math flags.
function(extbinomial_sources part result)
    get_filename_component(src "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/../src" ABSOLUTE)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS "${src}/${part}/*.cpp")
    list(FILTER sources EXCLUDE REGEX "/preload/[^/]*$")

    if(part STREQUAL core)
        set(sets scalar sse41 avx2 avx512 neon)
        foreach(name IN LISTS sets)
            extbinomial_backend_flags(${name} flags)
            set_property(SOURCE "${src}/core/backends/${name}.cpp" PROPERTY COMPILE_FLAGS "${flags}")
            if(NOT MSVC)
                # No kernel throws, and to allow for it in each inlined call takes a twelfth of their time to compile.
                set_property(SOURCE "${src}/core/backends/${name}.cpp" APPEND PROPERTY COMPILE_OPTIONS -fno-exceptions)
            endif()
        endforeach()
        foreach(name IN LISTS EXTBINOMIAL_WITHOUT_BACKENDS)
            if(NOT name MATCHES "^(sse41|avx2|avx512)$")
                message(FATAL_ERROR "EXTBINOMIAL_WITHOUT_BACKENDS has '${name}'; expected sse41, avx2 or avx512")
            endif()
            list(REMOVE_ITEM sources "${src}/core/backends/${name}.cpp")
            string(TOUPPER EXTB_WITHOUT_${name} macro)
            set_property(SOURCE "${src}/core/backends/backend.cpp" APPEND PROPERTY COMPILE_DEFINITIONS ${macro})
        endforeach()
        if(CMAKE_CXX_FLAGS MATCHES "-fsanitize=address")
            # Tracking the scope of every vector that an unrolled kernel makes takes many minutes to compile.
            list(TRANSFORM sets REPLACE ".+" "${src}/core/backends/\\0.cpp" OUTPUT_VARIABLE kernels)
            set_property(SOURCE ${kernels} APPEND PROPERTY COMPILE_OPTIONS -fno-sanitize-address-use-after-scope)
            # AddressSanitizer finds these two itself, and they take a fifth of the time.
            set_property(SOURCE ${kernels} APPEND PROPERTY COMPILE_OPTIONS -fno-sanitize=null,object-size)
        endif()
    endif()
    set(${result} ${sources} PARENT_SCOPE)
endfunction()
