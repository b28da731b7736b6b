#include "race.hpp"

#include "turns.hpp"

namespace perf {

void race(const cv::Mat& src, const std::vector<Contender>& contenders, benchmark::UserCounters& counters) {
    cv::Mat dst = src.clone();
    std::vector<Action> actions;
    actions.reserve(contenders.size());
    for (const Contender& contender : contenders) actions.emplace_back([&] { contender.blur(src, dst); });
    const std::vector<double> results = takeTurns(actions);
    for (std::size_t i = 0; i < results.size(); ++i) {
        counters[i == 0 ? "ms" : contenders[i].name] = results[i];
    }
}

void addRace(const std::string& name, cv::Size size, int type, const std::vector<Contender>& contenders) {
    addMeasurement(name,
                   [=](benchmark::UserCounters& counters) { race(scene(size, type), contenders, counters); });
}

}  // namespace perf
