# It holds its own copy of the library, so that it is one file to preload.
add_library(extbinomial_preload MODULE stand_ins.cpp)
# imgproc must be loaded even though nothing here names a symbol of it: calls that we pass on go there.
target_link_libraries(extbinomial_preload PRIVATE
    extbinomial_core extbinomial_opencv -Wl,--push-state,--no-as-needed opencv_imgproc -Wl,--pop-state ${CMAKE_DL_LIBS})
target_link_options(extbinomial_preload PRIVATE "LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map")
set_target_properties(extbinomial_preload PROPERTIES LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
