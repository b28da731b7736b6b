// What the benchmarks share. A name is group/type/case/contender; perf/report reads them that way.
#pragma once

#include <benchmark/benchmark.h>

#include "common/contenders.hpp"

namespace perf {

using tools::Contender;

const cv::Size kFullHd(1920, 1080);
constexpr int kTypes[] = {CV_8UC1, CV_8UC3, CV_8UC4, CV_16UC1, CV_32FC1};

std::string nameOf(const std::string& group, int type, const std::string& variant,
                   const std::string& contender);
std::string sigmaCase(double sigma);
std::string sizeCase(cv::Size size);

/// The generated scene; kept for the next call.
const cv::Mat& scene(cv::Size size, int type);

struct Timing {
    std::string group;
    int type = CV_8UC3;
    std::string variant;
    cv::Size size = kFullHd;
    int threads = 1;
    /// Changes a copy of the scene, if set.
    std::function<void(cv::Mat&)> prepare = nullptr;

    /// With a back end, the contender's name gets "@backend".
    void add(const Contender& contender, const std::string& backend = "") const;
};

/// For what is counted and not timed: runs once.
void addMeasurement(const std::string& name, const std::function<void(benchmark::UserCounters&)>& measure);

Contender plainCopy();
Contender chain(double sigma, int degree);
std::vector<Contender> rivals(double sigma);

void addSpeedBenchmarks();
void addSweep();
void addRandomCalls();
void addScalingBenchmarks();
void addErrorMeasurements();
void addResourceMeasurements();

}  // namespace perf
