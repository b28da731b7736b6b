// Every function of the library that turns one image into another, for the promises that they share.
#pragma once

#include "support/blurs.hpp"

namespace support {

struct Operation {
    std::string name;
    std::function<void(cv::InputArray, cv::OutputArray)> apply;
    /// A flat image gives itself, rather than zeros.
    bool keepsLevel;
    /// The furthest that a pixel can influence a result, for images of a depth.
    std::function<int(int depth)> reach;

    // Where the manual makes an exception for a function.
    bool readsParent = true;
    bool foldsKernel = true;
    bool fillsHoles = false;
    bool takesVolumes = false;

    cv::Mat operator()(const cv::Mat& src) const;
};

/// Each function that takes this border, gradient once for each output, and filters of `degrees`.
std::vector<Operation> operations(double sigma, int borderType = cv::BORDER_DEFAULT,
                                  const std::vector<int>& degrees = {1, 2, 3, 4, 5, 6, 7, 8});

/// The same and, unless the border wraps, streams. These take a submatrix as if it were isolated.
std::vector<Operation> operationsAndStreams(double sigma, int borderType = cv::BORDER_DEFAULT,
                                            const std::vector<int>& degrees = {1, 2, 3, 4, 5, 6, 7, 8});

std::vector<Operation> rivals(double sigma, int borderType = cv::BORDER_DEFAULT);

}  // namespace support
