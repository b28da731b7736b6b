// The calls that are compared. calls.cpp is compiled twice, once against each library.
#pragma once

#include <functional>
#include <opencv2/core.hpp>
#include <string>
#include <vector>

namespace compare {

struct Result {
    std::string name;
    cv::Mat image;
};

/// Both libraries write to the same ones, because where a large image lies in memory changes the time.
struct Outputs {
    cv::Mat dst;
    cv::Mat dy;
};

struct TimedCall {
    std::string name;
    cv::Size size;
    int type;
    std::function<void(const cv::Mat& src, Outputs& outputs)> run;
};

struct Library {
    /// Of the property test's case `seed`, on every back end.
    std::vector<Result> (*results)(std::uint64_t seed);
    std::vector<TimedCall> (*timedCalls)();
};

Library currentLibrary();
Library baselineLibrary();

}  // namespace compare
