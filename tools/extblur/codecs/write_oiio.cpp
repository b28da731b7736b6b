#include <OpenImageIO/filesystem.h>
#include <OpenImageIO/imageio.h>

#include "extblur/codecs/codecs.hpp"

namespace extblur {
namespace {

OIIO::TypeDesc typeOf(const cv::Mat& image) {
    return image.depth() == CV_8U    ? OIIO::TypeDesc::UINT8
           : image.depth() == CV_16U ? OIIO::TypeDesc::UINT16
                                     : OIIO::TypeDesc::FLOAT;
}

void setResolution(OIIO::ImageSpec& spec, Resolution resolution, const std::string& extension) {
    const bool hasUnit = resolution.unit != Resolution::Unit::None;
    // JPEG has whole numbers, which inches keep better. The BMP writer takes nothing but metres.
    const bool isInMetres = extension == ".bmp" || extension == ".png";
    // A mere shape needs numbers that are large enough to round.
    constexpr double kUsualPixelsPerMetre = 3780;
    const double scale = hasUnit ? resolution.unitsPerInch() / (isInMetres ? 0.0254 : 1)
                                 : kUsualPixelsPerMetre / std::max(resolution.x, resolution.y);
    spec.attribute("ResolutionUnit", !hasUnit && extension != ".bmp" ? "none" : isInMetres ? "m" : "in");
    const auto x = static_cast<float>(std::max(std::round(resolution.x * scale), 1.0));
    const auto y = static_cast<float>(std::max(std::round(resolution.y * scale), 1.0));
    if (extension == ".bmp") {
        spec.attribute("XResolution", static_cast<int>(x));
        spec.attribute("YResolution", static_cast<int>(y));
    } else {
        spec.attribute("XResolution", x);
        spec.attribute("YResolution", y);
    }
}

OIIO::ImageSpec specOf(const Picture& page, const std::string& extension) {
    const Traits& traits = page.traits;
    const int bands = page.bands.channels() + (page.alpha.empty() ? 0 : 1);
    OIIO::ImageSpec spec(page.bands.cols, page.bands.rows, bands, typeOf(page.bands));
    spec.alpha_channel = page.alpha.empty() ? -1 : bands - 1 - traits.bandsAfterAlpha;
    if (!page.alpha.empty()) spec.attribute("oiio:UnassociatedAlpha", 1);
    if (extension == ".jpg") {
        spec.attribute("compression", "jpeg:95");
        spec.attribute("jpeg:subsampling",
                       "4:4:4");  // or what is left sharp would lose half its colour's detail
    }
    if (!traits.profile.empty() && extension == ".png") {
        spec.attribute("ICCProfile",
                       OIIO::TypeDesc(OIIO::TypeDesc::UINT8, static_cast<int>(traits.profile.size())),
                       traits.profile.data());
    }
    if (traits.resolution) setResolution(spec, *traits.resolution, extension);
    return spec;
}

}  // namespace

Bytes encodeWithOiio(const std::string& extension, const Document& document) {
    OIIO::Filesystem::IOVecOutput memory;
    const std::string name = "memory" + extension;
    const auto output = OIIO::ImageOutput::create(name, &memory);
    if (!output) throw std::runtime_error(OIIO::geterror());
    const auto check = [&](bool isDone) {
        if (!isDone) throw std::runtime_error(output->geterror());
    };
    std::vector<OIIO::ImageSpec> specs;
    for (const Picture& page : document.pages) specs.push_back(specOf(page, extension));

    check(specs.size() == 1 ? output->open(name, specs.front())
                            : output->open(name, static_cast<int>(specs.size()), specs.data()));
    for (std::size_t i = 0; i < specs.size(); ++i) {
        if (i > 0) check(output->open(name, specs[i], OIIO::ImageOutput::AppendSubimage));
        const cv::Mat image = interleaved(document.pages[i]);
        check(output->write_image(typeOf(image), image.data, OIIO::AutoStride,
                                  static_cast<OIIO::stride_t>(image.step)));
    }
    check(output->close() && !memory.buffer().empty());
    return {memory.buffer().begin(), memory.buffer().end()};
}

}  // namespace extblur
