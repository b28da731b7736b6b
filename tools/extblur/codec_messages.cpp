#include "extblur/codec_messages.hpp"

#ifdef _WIN32
#include <io.h>
#else
#include <unistd.h>
#endif

namespace extblur {

CodecMessages::CodecMessages() : file_(std::tmpfile()) {
    if (file_ == nullptr) return;
    original_ = dup(fileno(stderr));
    if (original_ >= 0) dup2(fileno(file_), fileno(stderr));
}

CodecMessages::~CodecMessages() {
    if (original_ >= 0) {
        dup2(original_, fileno(stderr));
        close(original_);
    }
    if (file_ != nullptr) std::fclose(file_);
}

std::string CodecMessages::text() const {
    std::string text;
    if (file_ == nullptr) return text;
    std::rewind(file_);
    for (int c = std::fgetc(file_); c != EOF; c = std::fgetc(file_)) text += static_cast<char>(c);
    return text;
}

}  // namespace extblur
