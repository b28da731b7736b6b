#include "extblur/codecs/tiff_file.hpp"

#include <array>
#include <cstring>

namespace extblur {
namespace {

std::string& tiffComplaint() {
    static std::string text;
    return text;
}

bool sawUnexplainedSamples = false;

void noteWarning(const char* /*module*/, const char* format, va_list /*arguments*/) {
    if (std::strstr(format, "Defining non-color channels as ExtraSamples") != nullptr) {
        sawUnexplainedSamples = true;
    }
}

void noteComplaint(const char* /*module*/, const char* format, va_list arguments) {
    std::array<char, 200> text{};
    std::vsnprintf(text.data(), text.size(), format, arguments);
    if (tiffComplaint().empty()) tiffComplaint() = text.data();
}

}  // namespace

TiffFile::Listener::Listener()
    : earlierErrors(TIFFSetErrorHandler(&noteComplaint)),
      earlierWarnings(TIFFSetWarningHandler(&noteWarning)) {
    sawUnexplainedSamples = false;
    tiffComplaint().clear();
}

TiffFile::Listener::~Listener() {
    TIFFSetErrorHandler(earlierErrors);
    TIFFSetWarningHandler(earlierWarnings);
}

TiffFile::TiffFile(const Path& path) : file_(TIFFOpen(path.string().c_str(), "rm")) {
    check(file_ != nullptr);
    tiffComplaint().clear();  // of tags that it has done without
}

TiffFile::TiffFile(Bytes& bytes, const std::string& mode) : bytes_(&bytes) {
    const auto read = [](thandle_t handle, void* data, tmsize_t count) {
        auto& self = *static_cast<TiffFile*>(handle);
        const std::size_t done = self.bytes_->copy(
            static_cast<char*>(data), count, std::min(self.position_, std::uint64_t{self.bytes_->size()}));
        self.position_ += done;
        return static_cast<tmsize_t>(done);
    };
    const auto write = [](thandle_t handle, void* data, tmsize_t count) {
        auto& self = *static_cast<TiffFile*>(handle);
        self.bytes_->resize(std::max<std::uint64_t>(self.bytes_->size(), self.position_ + count));
        std::memcpy(&(*self.bytes_)[self.position_], data, count);
        self.position_ += count;
        return count;
    };
    const auto seek = [](thandle_t handle, toff_t offset, int from) {
        auto& self = *static_cast<TiffFile*>(handle);
        return self.position_ = offset + (from == SEEK_END   ? self.bytes_->size()
                                          : from == SEEK_CUR ? self.position_
                                                             : 0);
    };
    const auto size = [](thandle_t handle) -> toff_t {
        return static_cast<TiffFile*>(handle)->bytes_->size();
    };
    file_ = TIFFClientOpen(
        "", mode.c_str(), this, read, write, seek, [](thandle_t) { return 0; }, size, nullptr, nullptr);
    check(file_ != nullptr);
}

TiffFile::~TiffFile() {
    TIFFClose(file_);
}

bool TiffFile::hasUnexplainedSamples() {
    return sawUnexplainedSamples;
}

void TiffFile::check(bool isDone) {
    if (!isDone) throw std::runtime_error(tiffComplaint().empty() ? "the file is damaged" : tiffComplaint());
}

}  // namespace extblur
