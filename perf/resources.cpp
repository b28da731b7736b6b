// Scratch memory, and the work that tiles repeat.
#include <atomic>
#include <new>

#include "core/run/filter.hpp"
#include "core/run/tiles.hpp"
#include "opencv2/extbinomial.hpp"
#include "suite.hpp"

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
    const Recipe recipe = *Filter(settings).recipeFor({}, {image.columns.size(), image.rows.size()});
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

}  // namespace

void addResourceMeasurements() {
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
