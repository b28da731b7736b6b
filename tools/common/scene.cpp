#include "common/scene.hpp"

#include <opencv2/imgproc.hpp>

namespace tools {

cv::Mat drawScene(cv::Size size) {
    const int width = size.width;
    const int height = size.height;
    const cv::Mat skyColours(2, 1, CV_8UC3, cv::Scalar(150, 70, 20));
    skyColours.row(1).setTo(cv::Scalar(120, 200, 255));
    cv::Mat scene;
    cv::resize(skyColours, scene, size);
    cv::circle(scene, {width * 3 / 4, height / 4}, height / 8, {210, 250, 255}, cv::FILLED, cv::LINE_AA);

    cv::RNG random(2010);
    for (int left = 0; left < width;) {
        const int top = random.uniform(height / 3, height * 3 / 4);
        const cv::Rect house(left, top, 1 + random.uniform(width / 24, width / 9), height - top);
        cv::rectangle(scene, house, cv::Scalar(50, 35, 30) + cv::Scalar::all(random.uniform(0, 50)),
                      cv::FILLED);
        const int pitch = std::max(4, height / 36);
        for (int y = top + pitch; y < height; y += pitch) {
            for (int x = left + pitch / 2; x + pitch < house.br().x; x += pitch) {
                if (random.uniform(0, 3) == 0) {
                    cv::rectangle(scene, cv::Rect(x, y, pitch / 2, pitch / 2), {120, 230, 255}, cv::FILLED);
                }
            }
        }
        left = house.br().x;
    }
    for (int x = 0; x < width; x += 4) {
        cv::line(scene, {x, height * 15 / 16}, {x, height}, cv::Scalar::all(240));
    }
    cv::putText(scene, "extbinomial", {width / 16, height / 4}, cv::FONT_HERSHEY_DUPLEX, width / 400.0,
                cv::Scalar::all(255), 1 + width / 200, cv::LINE_AA);

    cv::Mat grain(size, CV_16SC3);
    random.fill(grain, cv::RNG::NORMAL, cv::Scalar::all(0), cv::Scalar::all(4));
    cv::add(scene, grain, scene, cv::noArray(), CV_8U);
    return scene;
}

}  // namespace tools
