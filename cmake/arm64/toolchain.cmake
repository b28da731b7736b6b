# Cross-builds against the Debian ARM64 packages unpacked in CMAKE_SYSROOT, and runs the result under qemu.
set(CMAKE_SYSTEM_NAME Linux)
set(CMAKE_SYSTEM_PROCESSOR aarch64)
set(CMAKE_CXX_COMPILER aarch64-linux-gnu-g++)
set(CMAKE_FIND_ROOT_PATH_MODE_PROGRAM NEVER)
set(OpenCV_DIR "${CMAKE_CURRENT_LIST_DIR}" CACHE PATH "")

# Unpacked packages lack the links that would put BLAS and LAPACK on the usual path.
set(libraries "${CMAKE_SYSROOT}/usr/lib/aarch64-linux-gnu")
set(library_path "${libraries}:${libraries}/blas:${libraries}/lapack:${CMAKE_SYSROOT}/lib/aarch64-linux-gnu")
set(CMAKE_EXE_LINKER_FLAGS_INIT "-Wl,-rpath-link,${library_path}")
set(CMAKE_CROSSCOMPILING_EMULATOR qemu-aarch64 -cpu cortex-a72 -L "${CMAKE_SYSROOT}" -E "LD_LIBRARY_PATH=${library_path}")
