// Makes the calls that standard input lists, each between two markers for block_counter.cpp.
#include <unistd.h>

#include <iostream>
#include <opencv2/extbinomial.hpp>

int main() {
    namespace eb = cv::extbinomial;
    cv::setNumThreads(1);
    std::string function;
    int type = 0;
    cv::Size size;
    int ksize = 0;
    double sigma = 0;
    int degree = 0;
    while (std::cin >> function >> type >> size.width >> size.height >> ksize >> sigma >> degree) {
        cv::Mat src(size, type);
        cv::randu(src, 0, 256);
        cv::Mat dst(size, type);
        const auto call = [&] {
            if (function == "chain") return eb::ExtBinomialFilter::create(sigma, 0, degree)->apply(src, dst);
            eb::GaussianBlur(src, dst, {ksize, ksize}, sigma);
        };
        call();  // the first also plans, binds symbols and grows the heap
        getppid();
        call();
        getppid();
    }
    return std::cin.eof() ? 0 : 1;
}
