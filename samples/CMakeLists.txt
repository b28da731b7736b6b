add_executable(demo demo.cpp)
target_link_libraries(demo PRIVATE pictures opencv_imgcodecs)

foreach(sample hide_middle glowing_frames)
    add_executable(${sample} ${sample}.cpp)
    target_link_libraries(${sample} PRIVATE extbinomial::extbinomial opencv_imgcodecs)
endforeach()
