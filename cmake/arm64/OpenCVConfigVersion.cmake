file(READ "${CMAKE_SYSROOT}/usr/include/opencv4/opencv2/core/version.hpp" header)
string(REGEX MATCH "CV_VERSION_MAJOR +([0-9]+).*define CV_VERSION_MINOR +([0-9]+)" header "${header}")
set(PACKAGE_VERSION "${CMAKE_MATCH_1}.${CMAKE_MATCH_2}")
