#include "race.hpp"

#include <numeric>

namespace perf {
namespace {

double median(std::vector<double> values) {
    std::sort(values.begin(), values.end());
    return values[values.size() / 2];
}

double millisecondsEach(const Contender& contender, const cv::Mat& src, cv::Mat& dst, int calls) {
    cv::TickMeter meter;
    meter.start();
    for (int i = 0; i < calls; ++i) contender.blur(src, dst);
    meter.stop();
    return meter.getTimeMilli() / calls;
}

/// A quick call is first made once to warm the caches, and then repeated for the clock's sake.
double turnOf(const Contender& contender, const cv::Mat& src, cv::Mat& dst) {
    constexpr double kQuickMilliseconds = 15;
    const double once = millisecondsEach(contender, src, dst, 1);
    if (once > kQuickMilliseconds) return once;
    return millisecondsEach(contender, src, dst, 1 + static_cast<int>(0.5 / std::max(once, 1e-3)));
}

void race(const cv::Mat& src, const std::vector<Contender>& contenders, benchmark::UserCounters& counters) {
    constexpr std::size_t kMostTurns = 9;
    // Three turns, so that the median is not a first call's, unless that takes too long.
    const auto enoughMilliseconds = [](std::size_t turns) { return turns < 3 ? 1200 : 300; };
    cv::Mat dst = src.clone();
    std::vector<std::vector<double>> results(contenders.size());
    for (double total = 0; results[0].size() < kMostTurns && total < enoughMilliseconds(results[0].size());) {
        for (std::size_t i = 0; i < contenders.size(); ++i) {
            const double time = turnOf(contenders[i], src, dst);
            results[i].push_back(i == 0 ? time : time / results[0].back());
            total += time;
        }
    }
    for (std::size_t i = 0; i < contenders.size(); ++i) {
        counters[i == 0 ? "ms" : contenders[i].name] = median(results[i]);
    }
}

}  // namespace

void addRace(const std::string& name, cv::Size size, int type, const std::vector<Contender>& contenders) {
    addMeasurement(name,
                   [=](benchmark::UserCounters& counters) { race(scene(size, type), contenders, counters); });
}

}  // namespace perf
