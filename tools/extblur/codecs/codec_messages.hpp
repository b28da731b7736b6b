#pragma once

#include <cstdio>

namespace extblur {

/// Catches what the image libraries print to standard error while it lives, so that a fault gets one line.
class CodecMessages {
public:
    CodecMessages();
    ~CodecMessages();
    CodecMessages(const CodecMessages&) = delete;
    CodecMessages& operator=(const CodecMessages&) = delete;

private:
    std::FILE* file_;
    int original_ = -1;
};

}  // namespace extblur
