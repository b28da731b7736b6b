// What scripts/compare-with runs.
#include <cstdio>
#include <cstring>
#include <regex>

#include "compare/calls.hpp"
#include "support/images.hpp"
#include "turns.hpp"

namespace compare {
namespace {

bool haveSameBytes(const cv::Mat& a, const cv::Mat& b) {
    return a.size() == b.size() && a.type() == b.type() &&
           std::memcmp(a.data, b.data, a.total() * a.elemSize()) == 0;
}

bool compareBytes(std::uint64_t cases) {
    int compared = 0;
    int different = 0;
    for (std::uint64_t seed = 0; seed < cases; ++seed) {
        const std::vector<Result> theirs = baselineLibrary().results(seed);
        const std::vector<Result> ours = currentLibrary().results(seed);
        auto next = theirs.begin();
        for (const auto& [name, image] : ours) {
            if (next == theirs.end() || next->name != name) continue;  // a function that the baseline lacks
            const cv::Mat& baseline = next++->image;
            ++compared;
            if (haveSameBytes(image, baseline)) continue;
            ++different;
            std::printf("Seed %d, %s, %s: differs by %g\n", static_cast<int>(seed),
                        cv::typeToString(image.type()).c_str(), name.c_str(),
                        cv::norm(image, baseline, cv::NORM_INF));
        }
        CV_Assert(next == theirs.end());
    }
    std::printf("%d of %d results differ\n", different, compared);
    return different == 0;
}

double timeRatio(const TimedCall& ours, const TimedCall& theirs) {
    constexpr std::size_t kRounds = 21;
    const cv::Mat src = support::noise(ours.size, ours.type);
    Outputs outputs;
    const std::vector<double> results =
        perf::takeTurns({[&] { ours.run(src, outputs); }, [&] { theirs.run(src, outputs); }}, kRounds);
    std::printf("%9.4f ms, %.3f of the baseline's: ", results[0], 1 / results[1]);
    return 1 / results[1];
}

bool compareSpeed(const std::regex& pattern) {
    constexpr double kMostRatio = 1.05;
    cv::setNumThreads(1);
    const std::vector<TimedCall> ours = currentLibrary().timedCalls();
    const std::vector<TimedCall> theirs = baselineLibrary().timedCalls();
    std::vector<double> ratios;
    for (std::size_t i = 0; i < ours.size(); ++i) {
        const std::string name = cv::format("%dx%d %s %s", ours[i].size.width, ours[i].size.height,
                                            cv::typeToString(ours[i].type).c_str(), ours[i].name.c_str());
        if (!std::regex_search(name, pattern)) continue;
        ratios.push_back(timeRatio(ours[i], theirs[i]));
        std::printf("%s%s\n", name.c_str(), ratios.back() > kMostRatio ? "  SLOWER" : "");
    }
    if (ratios.empty()) {
        std::printf("No call has such a name\n");
        return false;
    }
    const double worst = *std::max_element(ratios.begin(), ratios.end());
    std::printf("Of %d ratios the median is %.3f and the largest %.3f\n", static_cast<int>(ratios.size()),
                perf::median(ratios), worst);
    return worst <= kMostRatio;
}

}  // namespace
}  // namespace compare

int main(int argc, char** argv) {
    const std::string part = argc > 1 ? argv[1] : "";
    if (argc > 3 || !(part.empty() || part == "bytes" || part == "speed")) {
        std::fprintf(stderr, "usage: compare_with [bytes [CASES] | speed [PATTERN]]\n");
        return 2;
    }
    const bool isSame = part == "speed" || compare::compareBytes(argc > 2 ? std::stoull(argv[2]) : 10000);
    const bool isAsFast = part == "bytes" || compare::compareSpeed(std::regex(argc > 2 ? argv[2] : ""));
    return isSame && isAsFast ? 0 : 1;
}
