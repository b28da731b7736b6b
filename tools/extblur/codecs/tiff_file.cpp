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

TiffFile::TiffFile(const Path& path, const char* mode) {
    TIFFSetErrorHandler(&noteComplaint);
    TIFFSetWarningHandler(&noteWarning);
    sawUnexplainedSamples = false;
    tiffComplaint().clear();
    file_ = TIFFOpen(path.string().c_str(), mode);
    check(file_ != nullptr);
    tiffComplaint().clear();  // of tags that it has done without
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
