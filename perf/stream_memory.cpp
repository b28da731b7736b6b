// Streams a 20,000 x 200,000 image at sigma 20. It is a program of its own so that its peak memory is the
// stream's.
#include <sys/resource.h>

#include <cstdio>
#include <opencv2/extbinomial.hpp>

int main() {
    const cv::Size size(20'000, 200'000);
    cv::Mat rows(200, size.width, CV_8UC1);
    cv::randu(rows, 0, 256);
    const auto stream = cv::extbinomial::ExtBinomialFilter::create(20)->start(size, rows.type());

    cv::TickMeter meter;
    meter.start();
    cv::Mat ready;
    int count = 0;
    while (stream->remainingInputRows() > 0) count += stream->proceed(rows, ready);
    meter.stop();

    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
#ifdef __APPLE__
    constexpr double kUnitBytes = 1;
#else
    constexpr double kUnitBytes = 1024;
#endif
    std::printf(
        "A %dx%d 8UC1 image streams through at sigma 20, in pieces of %d rows, in %.1f s. The whole process "
        "peaks at %.0f MB.\n",
        size.width, count, rows.rows, meter.getTimeSec(),
        static_cast<double>(usage.ru_maxrss) * kUnitBytes / 1e6);
    return count == size.height ? 0 : 1;
}
