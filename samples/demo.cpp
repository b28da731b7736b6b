// What scripts/demo runs: blurs an image, or a generated scene, and times that beside cv::GaussianBlur.
#include <cstdio>
#include <filesystem>
#include <opencv2/extbinomial.hpp>
#include <opencv2/imgcodecs.hpp>

#include "common/contenders.hpp"
#include "common/levels.hpp"
#include "common/scene.hpp"
#include "extblur/transparency.hpp"

namespace {

constexpr double kSigma = 10;

cv::Mat readImage(const std::string& path) {
    // IMREAD_UNCHANGED alone keeps alpha, but it does not turn a photograph upright.
    cv::Mat image = cv::imread(path, cv::IMREAD_UNCHANGED);
    if (image.channels() % 2 != 0) image = cv::imread(path, cv::IMREAD_ANYDEPTH | cv::IMREAD_ANYCOLOR);
    if (image.empty()) {
        throw std::runtime_error("cannot read " + path + ": it is not an image that OpenCV reads");
    }
    if (image.depth() == CV_8S || image.depth() == CV_32S || image.depth() > CV_64F) {
        image.convertTo(image, CV_64F);
    }
    return image;
}

cv::Mat timedBlur(const cv::Mat& src) {
    cv::Mat dst;
    const double theirs = tools::medianMilliseconds(tools::openCvGaussian(kSigma).blur, src, dst);
    const double ours = tools::medianMilliseconds(tools::dropIn(kSigma).blur, src, dst);
    std::printf("%dx%d %s, sigma %g, back end %s, threads: %d\n", src.cols, src.rows,
                cv::typeToString(src.type()).c_str(), kSigma, cv::extbinomial::getBackend().c_str(),
                cv::getNumThreads());
    std::printf("cv::GaussianBlur              %8.2f ms\n", theirs);
    std::printf("cv::extbinomial::GaussianBlur %8.2f ms, %.1f times as fast\n", ours, theirs / ours);
    return dst;
}

void runDemo(const char* input) {
    const cv::Mat image = input != nullptr ? readImage(input) : tools::drawScene({1920, 1080});
    std::error_code absent;
    const std::string output = input != nullptr && std::filesystem::equivalent(input, "blurred.png", absent)
                                   ? "blurred-again.png"
                                   : "blurred.png";
    const cv::Mat result = extblur::interleaved(extblur::blurred(extblur::pictureOf(image), timedBlur));
    if (!cv::imwrite(output, tools::toDepth(result, result.depth() == CV_8U ? CV_8U : CV_16U))) {
        throw std::runtime_error("cannot write " + output);
    }
    std::printf("Wrote %s\n", output.c_str());
}

}  // namespace

int main(int argc, char** argv) {
    try {
        runDemo(argc > 1 ? argv[1] : nullptr);
        return 0;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "demo: %s\n", error.what());
        return 1;
    }
}
