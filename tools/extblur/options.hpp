// The command line.
#pragma once

#include <filesystem>
#include <opencv2/core.hpp>
#include <stdexcept>
#include <vector>

namespace extblur {

enum class Command { Help, Version, Blur, Edges, Sharpen, Compare };

struct Options {
    Command command = Command::Help;
    std::vector<std::filesystem::path> inputs;
    std::filesystem::path output;
    std::string format;  ///< the extension for files in an output folder, with its dot; or empty

    double sigma = 3;
    double sigmaY = 0;
    int degree = 0;
    int border = cv::BORDER_DEFAULT;
    double amount = 1;
    double smooth = 0;
    double threshold = 0;
    int threads = 0;
};

struct UsageError : std::runtime_error {
    explicit UsageError(const std::string& fault) : std::runtime_error(fault + " (see extblur --help)") {}
};

extern const char* const kHelp;

Options parseOptions(const std::vector<std::string>& arguments);

}  // namespace extblur
