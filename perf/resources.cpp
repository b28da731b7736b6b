// Scratch memory, the work that tiles repeat, and how well the planner's costs follow the time.
#include <atomic>
#include <new>

#include "core/plan/cost.hpp"
#include "core/plan/planner.hpp"
#include "core/run/filter.hpp"
#include "core/run/tiles.hpp"
#include "opencv2/extbinomial.hpp"
#include "suite.hpp"
#include "turns.hpp"

namespace {

std::atomic<std::size_t> arrayBytes{0};

}  // namespace

// The library takes its scratch memory with one array new.
void* operator new[](std::size_t bytes) {
    arrayBytes += bytes;
    return operator new(bytes);
}
void operator delete[](void* memory) noexcept {
    operator delete(memory);
}
void operator delete[](void* memory, std::size_t /*bytes*/) noexcept {
    operator delete(memory);
}

namespace perf {
namespace {

using namespace extb;

void measureMemory(const Contender& contender, benchmark::UserCounters& counters) {
    cv::Mat src = cv::Mat::zeros(10000, 10000, CV_8UC3);
    cv::Mat dst;
    for (const bool inPlace : {false, true}) {
        const std::size_t before = arrayBytes;
        contender.blur(src, inPlace ? src : dst);
        counters[inPlace ? "in place" : "apart"] = static_cast<double>(arrayBytes - before) / 1e6;
    }
}

void countRepeatedWork(const Settings& settings, benchmark::UserCounters& counters) {
    const Region image{{0, 3840}, {0, 2160}};
    const Recipe recipe = *Filter(settings).recipeFor({}, {image.columns.size(), image.rows.size()}, 3);
    const double alone = countWork(recipe, image);
    for (const int threads : {2, 16, 64}) {
        double total = 0;
        double largest = 0;
        for (const Region& tile :
             splitIntoTiles(recipe, image, {3, kLeastTileWidth, 3, 3840}, threads, TileShape::Grid)) {
            total += countWork(recipe, tile);
            largest = std::max(largest, countWork(recipe, tile));
        }
        counters["repeated " + std::to_string(threads)] = 1 - alone / total;
        counters["bound " + std::to_string(threads)] = alone / largest;
    }
}

double medianPicoseconds(const Action& action) {
    return 1e9 * takeTurns({action}).front();
}

/// Picoseconds for each unit of cost, of the blur and of the search. A true model would make them all equal.
void timeCosts(const Settings& settings, int type, benchmark::UserCounters& counters) {
    const cv::Mat& src = scene(kFullHd, type);
    cv::Mat dst = src.clone();
    const auto depth = static_cast<Depth>(src.depth());
    const Extent size{src.cols, src.rows};
    const auto viewOf = [&](const cv::Mat& image) {
        return ImageView{image.data, static_cast<Index>(image.step), size, 1, depth};
    };
    const Filter filter(settings);
    const Backend* backend = kBackends;
    while (backend->name != cv::extbinomial::getBackend()) ++backend;
    counters["blur"] =
        medianPicoseconds([&] {
            filter.apply({*backend, callerOnly()}, {viewOf(src)}, viewOf(dst));
        }) /
        countWork(*filter.recipeFor({depth, depth}, size, 1), {{0, size.width}, {0, size.height}});

    const Target target = targetOf(settings.request({depth, depth}));
    counters["search"] =
        medianPicoseconds([&] { findShortcuts(target); }) / searchCost(target.y.kernel, target.tolerance);
}

void addCostMeasurements() {
    for (const int type : {CV_8UC1, CV_32FC1}) {
        const auto cut = [type](int size, double sigma) {
            return Settings::fromKernelSize({size, size}, sigma, 0, cv::BORDER_DEFAULT,
                                            type == CV_8UC1 ? kUsualTolerance : 1e-4);
        };
        const auto boxes = [](int degree) { return Settings::fromSigma(10, 0, degree, cv::BORDER_DEFAULT); };
        const std::vector<std::pair<const char*, Settings>> forms{
            {"fir7", cut(7, 1.5)},    {"fir17", cut(17, 4)},      {"grid10", cut(0, 10)},
            {"grid100", cut(0, 100)}, {"moments99", cut(99, 30)}, {"moments301", cut(301, 100)},
            {"degree2", boxes(2)},    {"degree4", boxes(4)}};
        for (const auto& form : forms) {
            addMeasurement(
                nameOf("cost", type, sizeCase(kFullHd), form.first),
                [=](benchmark::UserCounters& counters) { timeCosts(form.second, type, counters); });
        }
    }
}

}  // namespace

void addResourceMeasurements() {
    addCostMeasurements();
    for (const int degree : {0, 4}) {
        for (const double sigma : {1, 10, 100}) {
            const Contender contender = degree == 0 ? tools::dropIn(sigma) : chain(sigma, degree);
            addMeasurement(nameOf("memory", CV_8UC3, sigmaCase(sigma), contender.name),
                           [=](benchmark::UserCounters& counters) { measureMemory(contender, counters); });
            addMeasurement(nameOf("work", CV_8UC3, sigmaCase(sigma), contender.name),
                           [=](benchmark::UserCounters& counters) {
                               countRepeatedWork(Settings::fromSigma(sigma, 0, degree, cv::BORDER_DEFAULT),
                                                 counters);
                           });
        }
    }
}

}  // namespace perf
