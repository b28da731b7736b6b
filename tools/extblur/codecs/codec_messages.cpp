#include "extblur/codecs/codec_messages.hpp"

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

}  // namespace extblur
