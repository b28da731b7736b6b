#pragma once

#include <cstdio>
#include <string>

namespace extblur {

/// Catches what the image libraries print to standard error while it lives, so that a fault gets one line.
class CodecMessages {
public:
    CodecMessages();
    ~CodecMessages();
    CodecMessages(const CodecMessages&) = delete;
    CodecMessages& operator=(const CodecMessages&) = delete;

    /// Everything so far.
    std::string text() const;

private:
    std::FILE* file_;
    int original_ = -1;
};

}  // namespace extblur
