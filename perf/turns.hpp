// The one timing loop. Calls take turns within milliseconds, so that a noisy machine hits them alike.
#pragma once

#include <algorithm>
#include <chrono>
#include <functional>
#include <vector>

namespace perf {

using Action = std::function<void()>;

inline double median(std::vector<double> values) {
    std::sort(values.begin(), values.end());
    return values[values.size() / 2];
}

/// A quick call is first made once to warm the caches, and then repeated for the clock's sake.
inline double millisecondsOfTurn(const Action& action) {
    constexpr double kQuickMilliseconds = 15;
    const auto each = [&](int calls) {
        const auto start = std::chrono::steady_clock::now();
        for (int i = 0; i < calls; ++i) action();
        return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count() /
               calls;
    };
    const double once = each(1);
    return once > kQuickMilliseconds ? once : each(1 + static_cast<int>(0.5 / std::max(once, 1e-3)));
}

/// The first action's time in milliseconds, and then each other's time over the first's. All are medians of
/// the rounds, of which slow calls get fewer.
inline std::vector<double> takeTurns(const std::vector<Action>& actions, std::size_t mostRounds = 9) {
    // Three rounds, so that the median is not a first call's, unless that takes too long.
    const auto enoughMilliseconds = [&](std::size_t rounds) {
        return rounds < 3 ? 1200 : 33 * static_cast<double>(mostRounds);
    };
    const std::size_t count = actions.size();
    std::vector<std::vector<double>> results(count);
    double total = 0;
    for (std::size_t round = 0; round < mostRounds && total < enoughMilliseconds(round); ++round) {
        std::vector<double> times(count);
        for (std::size_t turn = 0; turn < count; ++turn) {
            const std::size_t i = round % 2 == 0 ? turn : count - 1 - turn;
            total += times[i] = millisecondsOfTurn(actions[i]);
        }
        for (std::size_t i = 0; i < count; ++i) results[i].push_back(i == 0 ? times[0] : times[i] / times[0]);
    }
    std::vector<double> medians(count);
    std::transform(results.begin(), results.end(), medians.begin(), &median);
    return medians;
}

}  // namespace perf
