#pragma once

#include <chrono>
#include <string>

namespace extblur {

/// Tells how far a batch is: on a terminal in one line that is rewritten, and elsewhere in a line for each
/// file.
class Progress {
public:
    explicit Progress(std::size_t files);

    void begin(const std::string& file);
    /// To be called before anything else is printed.
    void clear() const;

private:
    std::size_t files_;
    std::size_t begun_ = 0;
    bool isOnTerminal_;
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace extblur
