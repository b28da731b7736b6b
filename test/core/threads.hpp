#pragma once

#include <thread>
#include <vector>

#include "core/run/executor.hpp"

namespace core_test {

class ThreadForEachTask final : public extb::Executor {
public:
    int threads() const override { return 5; }
    void run(int count, const std::function<void(int)>& task) const override {
        tasks += count;
        std::vector<std::thread> threads(static_cast<std::size_t>(count));
        for (int i = 0; i < count; ++i) threads[i] = std::thread(task, i);
        for (std::thread& thread : threads) thread.join();
    }

    mutable int tasks = 0;
};

}  // namespace core_test
