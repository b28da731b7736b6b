#include "extblur/progress.hpp"

#include <cmath>
#include <cstdio>
#include <iostream>

#ifdef _WIN32
#include <io.h>
#else
#include <unistd.h>
#endif

namespace extblur {

Progress::Progress(std::size_t files) : files_(files), isOnTerminal_(isatty(fileno(stdout)) != 0) {}

void Progress::begin(const std::string& file) {
    const std::size_t done = begun_++;
    const std::string count = "[" + std::to_string(begun_) + "/" + std::to_string(files_) + "] ";
    if (!isOnTerminal_) {
        std::cout << count << file << std::endl;
        return;
    }
    clear();
    std::cout << count;
    if (done > 0) {
        const std::chrono::duration<double> each = (std::chrono::steady_clock::now() - start_) / done;
        std::cout << "about " << std::ceil(each.count() * static_cast<double>(files_ - done)) << " s left: ";
    }
    // Without wrapping, as only one line is rewritten.
    std::cout << "\033[?7l" << file << "\033[?7h" << std::flush;
}

void Progress::clear() const {
    if (isOnTerminal_) std::cout << "\r\033[K" << std::flush;
}

}  // namespace extblur
