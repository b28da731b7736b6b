// Hides the middle of a photograph, as one would a face. Only the namespace differs from plain OpenCV.
#include <iostream>
#include <opencv2/extbinomial.hpp>
#include <opencv2/imgcodecs.hpp>

int main(int argc, char** argv) {
    if (argc != 3) {
        std::cerr << "Usage: hide_middle INPUT OUTPUT\n";
        return 2;
    }
    const cv::Mat photo = cv::imread(argv[1]);
    if (photo.empty()) {
        std::cerr << "Cannot read " << argv[1] << "\n";
        return 1;
    }

    cv::Mat middle =
        photo(cv::Rect(photo.cols / 4, photo.rows / 4, (photo.cols + 1) / 2, (photo.rows + 1) / 2));
    cv::extbinomial::GaussianBlur(middle, middle, cv::Size(99, 99), 30);

    if (!cv::haveImageWriter(argv[2]) || !cv::imwrite(argv[2], photo)) {
        std::cerr << "Cannot write " << argv[2] << "\n";
        return 1;
    }
    return 0;
}
