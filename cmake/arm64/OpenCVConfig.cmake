# Debian ships OpenCVConfig.cmake only with all of OpenCV, and the ARM64 sysroot has just two modules.
set(OpenCV_INCLUDE_DIRS "${CMAKE_SYSROOT}/usr/include/opencv4")
foreach(module core imgproc)
    add_library(opencv_${module} SHARED IMPORTED)
    set_target_properties(opencv_${module} PROPERTIES
        IMPORTED_LOCATION "${CMAKE_SYSROOT}/usr/lib/aarch64-linux-gnu/libopencv_${module}.so"
        INTERFACE_INCLUDE_DIRECTORIES "${OpenCV_INCLUDE_DIRS}")
endforeach()
