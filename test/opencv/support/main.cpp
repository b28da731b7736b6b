#include <gtest/gtest.h>

#include <opencv2/core.hpp>
#include <opencv2/core/parallel/parallel_backend.hpp>
#include <thread>
#include <utility>

namespace {

/// One std::thread for each task. ThreadSanitizer cannot see how the prebuilt pools synchronise.
class PlainThreads final : public cv::parallel::ParallelForAPI {
public:
    void parallel_for(int tasks, FN_parallel_for_body_cb_t body, void* data) override {
        std::vector<std::thread> threads(tasks);
        for (int i = 0; i < tasks; ++i) threads[i] = std::thread(body, i, i + 1, data);
        for (std::thread& thread : threads) thread.join();
    }
    int getThreadNum() const override { return 0; }
    int getNumThreads() const override { return count_; }
    int setNumThreads(int count) override { return std::exchange(count_, count); }
    const char* getName() const override { return "plain threads"; }

private:
    int count_ = 2;
};

}  // namespace

int main(int argc, char** argv) {
    ::testing::InitGoogleTest(&argc, argv);
    for (int i = 1; i < argc; ++i) {
        if (std::string(argv[i]) != "--plain-threads") {
            std::cerr << "unknown option " << argv[i] << "\n";
            return 2;
        }
        cv::parallel::setParallelForBackend(std::make_shared<PlainThreads>());
    }
    return RUN_ALL_TESTS();
}
