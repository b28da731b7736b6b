// The readers take paths, so each input becomes a file in memory. FUZZ_TARGET names the target.
#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>
#include <cstdlib>

#include "target.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t count) {
    static const int kFile = memfd_create("input", 0);
    if (ftruncate(kFile, 0) != 0 || pwrite(kFile, bytes, count, 0) != static_cast<ssize_t>(count)) {
        std::abort();
    }
    fuzz::FUZZ_TARGET("/proc/self/fd/" + std::to_string(kFile));
    return 0;
}
