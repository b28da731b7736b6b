# The library that C++ programs link: extbinomial::extbinomial.

# The version is compared here because the package would refuse a newer major one.
find_package(OpenCV REQUIRED COMPONENTS core imgproc)
if(OpenCV_VERSION VERSION_LESS 4.6)
    message(FATAL_ERROR "extbinomial needs OpenCV 4.6 or later; found ${OpenCV_VERSION}")
endif()

extbinomial_add_objects(opencv)
target_include_directories(extbinomial_opencv PUBLIC include)
target_link_libraries(extbinomial_opencv PUBLIC opencv_core)

add_library(extbinomial $<TARGET_OBJECTS:extbinomial_core> $<TARGET_OBJECTS:extbinomial_opencv>)
add_library(extbinomial::extbinomial ALIAS extbinomial)
target_include_directories(extbinomial PUBLIC
    "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>" "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
target_link_libraries(extbinomial PUBLIC opencv_core opencv_imgproc)
target_compile_features(extbinomial PUBLIC cxx_std_17)
set_target_properties(extbinomial PROPERTIES
    VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR} LINKER_LANGUAGE CXX)
if(BUILD_SHARED_LIBS)
    target_compile_definitions(extbinomial_opencv PRIVATE CVAPI_EXPORTS)  # turns CV_EXPORTS on
    if(UNIX AND NOT APPLE)
        target_link_options(extbinomial PRIVATE "LINKER:--version-script=${PROJECT_SOURCE_DIR}/cmake/public.map")
    endif()
endif()
