#include <cstdlib>

#include "extblur/codecs/header_checks.hpp"
#include "extblur/holes.hpp"
#include "target.hpp"

namespace fuzz {
namespace {

template <class Read>
void allowingRefusal(const Read& read) {
    try {
        read();
    } catch (const cv::Exception& error) {
        if (error.code != cv::Error::StsNoMem) throw;  // a failed assertion of OpenCV's names no cause
    } catch (const std::runtime_error&) {
    }
}

/// What the rest of extblur relies on.
void checkPages(const extblur::Document& document) {
    for (const extblur::Picture& page : document.pages) {
        const cv::Mat& mask = page.traits.map.mask;
        if (page.bands.empty() || page.bands.channels() < page.colourBands() ||
            (!mask.empty() && mask.size() != page.bands.size())) {
            std::abort();
        }
        extblur::interleaved(page);
        extblur::ValidSamples(page).inAnyBand();
    }
}

}  // namespace

void pam(const std::string& path) {
    allowingRefusal([&] { checkPages(extblur::readPam(path)); });
}

void tiff(const std::string& path) {
    allowingRefusal([&] { checkPages(extblur::readTiff(path)); });
}

void headers(const std::string& path) {
    for (const char* format : {"png", "jpeg", "gif", "jpeg2000", "psd", "targa"}) {
        allowingRefusal([&] { extblur::checkHeaders(path, format); });
    }
}

}  // namespace fuzz
