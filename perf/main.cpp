#include <iostream>
#include <opencv2/extbinomial.hpp>

#include "ipp.hpp"
#include "suite.hpp"

int main(int argc, char** argv) {
    benchmark::Initialize(&argc, argv);
    if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
    std::cerr << tools::stackBlurNotice();
    benchmark::AddCustomContext("opencv", cv::getVersionString());
    benchmark::AddCustomContext("backend", cv::extbinomial::getBackend());
    benchmark::AddCustomContext("compiler", COMPILER);
    benchmark::AddCustomContext("ipp", perf::ippVersion());

    perf::addSpeedBenchmarks();
    perf::addSweep();
    perf::addRandomCalls();
    perf::addScalingBenchmarks();
    perf::addErrorMeasurements();
    perf::addResourceMeasurements();
    return benchmark::RunSpecifiedBenchmarks() > 0 ? 0 : 1;
}
