# The notices of the libraries whose code is compiled into ours. Whoever passes a binary on must pass them on too.
# Each is taken from the copy of the library that this build uses.

function(extbinomial_opening_comment header out)
    file(READ "${header}" text)
    string(REGEX MATCH "^(/\\*([^*]|\\*+[^*/])*\\*+/|(//[^\n]*\n)+)" comment "${text}")
    if(NOT comment MATCHES "Copyright")
        message(FATAL_ERROR "${header} does not open with a copyright notice")
    endif()
    set(${out} "${comment}" PARENT_SCOPE)
endfunction()

function(extbinomial_install_notice name text destination)
    set(notice "${PROJECT_BINARY_DIR}/licenses/${name}.txt")
    file(WRITE "${notice}" "${text}\n")
    install(FILES "${notice}" DESTINATION "${destination}")
endfunction()

# For a library whose `header` names its authors and its licence. The terms are in a file of the library's package, and
# `usual_terms` stand in if there is none.
function(extbinomial_install_header_notice name header include_dirs usual_terms destination)
    find_file(found_header "${header}" PATHS ${include_dirs} NO_DEFAULT_PATH NO_CMAKE_FIND_ROOT_PATH NO_CACHE REQUIRED)
    extbinomial_opening_comment("${found_header}" authors)
    file(REAL_PATH "${found_header}" found_header)
    string(REGEX REPLACE "/include/${header}$" "" prefix "${found_header}")
    string(TOLOWER "${name}" package)
    # Those of Debian, of Fedora and Arch, of vcpkg, and of Homebrew or a checkout.
    file(GLOB files "${prefix}/share/doc/lib${package}-dev/copyright" "${prefix}/share/licenses/${package}*/LICENSE*"
        "${prefix}/share/${package}/copyright" "${prefix}/LICENSE")
    set(terms "${usual_terms}")
    if(files)
        list(GET files 0 file)
        file(READ "${file}" terms)
    elseif(NOT terms)
        install(CODE "message(WARNING \"This copy of ${name} has no licence file. Add its terms to ${name}.txt before \"
            \"you pass this installation on.\")")
    endif()
    extbinomial_install_notice(${name} "${authors}\n\n${terms}" "${destination}")
endfunction()
