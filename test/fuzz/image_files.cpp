#include <cstdlib>

#include "extblur/codecs/header_checks.hpp"
#include "extblur/holes.hpp"
#include "extblur/metadata/records.hpp"
#include "extblur/optional/heif_items.hpp"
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
        if (page.bands.empty() || page.bands.channels() < page.colourBands()) std::abort();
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
    for (const char* format : {"jpeg", "gif", "jpeg2000", "psd", "targa"}) {
        allowingRefusal([&] { extblur::checkHeaders(path, format); });
    }
}

void metadata(const std::string& path) {
    using namespace extblur;
    const Bytes file = contentsOf(path);
    const Describer describeHeif = [](std::string_view bytes, Document& document) {
        HeifItems(bytes).describe(document);
    };
    for (const Describer describe : {&describeTiff, &describeJpeg, &describePng, &describeGif, &describeJp2,
                                     &describeBmp, &describePnm, &describeRadiance, describeHeif}) {
        Document document{{{cv::Mat::zeros(2, 2, CV_8U)}}};
        if (file.size() > 2) allowingRefusal([&] { describe(file, document); });
        for (Block& block : document.pages.front().traits.blocks) {
            if (removePreviews(block)) resetOrientation(block);
        }
    }
}

}  // namespace fuzz
