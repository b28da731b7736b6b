// The command line.
#pragma once

#include <filesystem>
#include <opencv2/core.hpp>
#include <optional>
#include <stdexcept>
#include <vector>

namespace extblur {

enum class Command { Help, Version, Blur, Edges, Sharpen, Compare };

/// directionalBlur's.
constexpr double kLeastTurnedSigma = 0.5;

struct Options {
    Command command = Command::Help;
    std::vector<std::filesystem::path> inputs;
    std::filesystem::path output;
    std::string format;  ///< the extension for an output folder or standard output, with its dot; or empty
    double sigma = 3;
    std::optional<double> sigmaY;
    std::optional<double> angle;
    std::filesystem::path mask;
    bool isLinear = false;
    int degree = 0;
    double tolerance = -1;
    int border = cv::BORDER_DEFAULT;
    double amount = 1;
    double smooth = 0;
    double threshold = 0;
    int threads = 0;
    /// An option that was given, and that a blur around holes does not take; or empty.
    std::string optionWithoutHoles;

    bool writesFolder() const;
};

struct UsageError : std::runtime_error {
    explicit UsageError(const std::string& fault) : std::runtime_error(fault + " (see extblur --help)") {}
};

std::string helpText();

Options parseOptions(std::vector<std::string> arguments);

}  // namespace extblur
