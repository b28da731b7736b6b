#include "extblur/codecs/tiff_file.hpp"

#include <array>

namespace extblur {
namespace {

std::string& tiffComplaint() {
    static std::string text;
    return text;
}

void noteComplaint(const char* /*module*/, const char* format, va_list arguments) {
    std::array<char, 200> text{};
    std::vsnprintf(text.data(), text.size(), format, arguments);
    if (tiffComplaint().empty()) tiffComplaint() = text.data();
}

}  // namespace

TiffFile::TiffFile(const Path& path, const char* mode) {
    TIFFSetErrorHandler(&noteComplaint);
    TIFFSetWarningHandler(nullptr);
    tiffComplaint().clear();
    file_ = TIFFOpen(path.string().c_str(), mode);
    check(file_ != nullptr);
    tiffComplaint().clear();  // of tags that it has done without
}

TiffFile::~TiffFile() {
    TIFFClose(file_);
}

void TiffFile::check(bool isDone) {
    if (!isDone) throw std::runtime_error(tiffComplaint().empty() ? "the file is damaged" : tiffComplaint());
}

}  // namespace extblur
