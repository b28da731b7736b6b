// What scripts/demo runs: blurs an image, or a generated scene, and times that beside cv::GaussianBlur.
#include <cstdio>
#include <opencv2/extbinomial.hpp>

#include "common/contenders.hpp"
#include "common/scene.hpp"
#include "extblur/image_file.hpp"

namespace {

constexpr double kSigma = 10;

void runDemo(const char* input) {
    const extblur::Picture picture =
        input != nullptr ? extblur::readPicture(input) : extblur::Picture{tools::drawScene({1920, 1080}), {}};
    std::error_code absent;
    const char* output = input != nullptr && std::filesystem::equivalent(input, "blurred.png", absent)
                             ? "blurred-again.png"
                             : "blurred.png";

    extblur::writePicture(
        output, extblur::blurred(picture, [](const cv::Mat& src) {
            cv::Mat dst;
            const double theirs = tools::medianMilliseconds(tools::openCvGaussian(kSigma).blur, src, dst);
            const double ours = tools::medianMilliseconds(tools::dropIn(kSigma).blur, src, dst);
            std::printf("%dx%d %s, sigma %g, back end %s, threads: %d\n", src.cols, src.rows,
                        cv::typeToString(src.type()).c_str(), kSigma, cv::extbinomial::getBackend().c_str(),
                        cv::getNumThreads());
            std::printf("cv::GaussianBlur              %8.2f ms\n", theirs);
            std::printf("cv::extbinomial::GaussianBlur %8.2f ms, %.1f times as fast\n", ours, theirs / ours);
            return dst;
        }));
    std::printf("Wrote %s\n", output);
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
