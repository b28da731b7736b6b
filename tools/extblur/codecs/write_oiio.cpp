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
    const double scale = !hasUnit ? 1 : resolution.unitsPerInch() / (isInMetres ? 0.0254 : 1);
    spec.attribute("ResolutionUnit", !hasUnit ? "none" : isInMetres ? "m" : "in");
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

void setOpenExrTraits(OIIO::ImageSpec& spec, const Picture& page, std::size_t index) {
    const Traits& traits = page.traits;
    if (traits.stored && traits.stored->kind == SampleType::Kind::Real) spec.set_format(OIIO::TypeDesc::HALF);
    if (static_cast<int>(traits.bandNames.size()) == spec.nchannels) {
        spec.channelnames = traits.bandNames;
    } else {
        for (int i = 0; i < spec.nchannels; ++i) {
            spec.channelnames[i] = i == spec.alpha_channel      ? "A"
                                   : i >= page.colourBands()    ? cv::format("band%03d", i)
                                   : traits.model == Model::Rgb ? std::string(1, "RGB"[i])
                                                                : "Y";
        }
    }
    if (!traits.frame.empty()) {
        spec.x = traits.corner.x;
        spec.y = traits.corner.y;
        spec.set_roi_full({traits.frame.x, traits.frame.br().x, traits.frame.y, traits.frame.br().y});
    }
    spec.attribute("compression", "zip");
    spec.attribute("oiio:subimagename", "page" + std::to_string(index));
}

OIIO::ImageSpec specOf(const Picture& page, const std::string& extension, std::size_t index) {
    const Traits& traits = page.traits;
    const int bands = page.bands.channels() + (page.alpha.empty() ? 0 : 1);
    OIIO::ImageSpec spec(page.bands.cols, page.bands.rows, bands, typeOf(page.bands));
    spec.alpha_channel = page.alpha.empty() ? -1 : bands - 1 - traits.bandsAfterAlpha;
    if (extension == ".exr") setOpenExrTraits(spec, page, index);
    if (extension != ".exr" && !page.alpha.empty()) spec.attribute("oiio:UnassociatedAlpha", 1);
    if (extension == ".jpg") {
        spec.attribute("compression", "jpeg:95");
        spec.attribute("jpeg:subsampling",
                       "4:4:4");  // or what is left sharp would lose half its colour's detail
    }
    if (!traits.profile.empty()) {
        spec.attribute("ICCProfile",
                       OIIO::TypeDesc(OIIO::TypeDesc::UINT8, static_cast<int>(traits.profile.size())),
                       traits.profile.data());
    } else if (traits.gamma > 0 && extension == ".png") {
        spec.attribute("oiio:ColorSpace", cv::format("Gamma%.2f", traits.gamma));
        spec.attribute("oiio:Gamma", static_cast<float>(traits.gamma));
    }
    if (traits.resolution) setResolution(spec, *traits.resolution, extension);
    return spec;
}

}  // namespace

std::vector<uchar> encodedWithOiio(const std::string& extension, const Document& document) {
    // Through memory, as some of its writers miss a full disk and others end the program.
    OIIO::Filesystem::IOVecOutput memory;
    const std::string name = "memory" + extension;
    const auto output = OIIO::ImageOutput::create(name, &memory);
    if (!output) throw std::runtime_error(OIIO::geterror());
    const auto check = [&](bool isDone) {
        if (!isDone) throw std::runtime_error(output->geterror());
    };
    std::vector<OIIO::ImageSpec> specs;
    for (const Picture& page : document.pages) specs.push_back(specOf(page, extension, specs.size()));

    check(specs.size() == 1 ? output->open(name, specs.front())
                            : output->open(name, static_cast<int>(specs.size()), specs.data()));
    for (std::size_t i = 0; i < specs.size(); ++i) {
        if (i > 0) check(output->open(name, specs[i], OIIO::ImageOutput::AppendSubimage));
        const cv::Mat image = interleaved(document.pages[i]);
        check(output->write_image(typeOf(image), image.data, OIIO::AutoStride,
                                  static_cast<OIIO::stride_t>(image.step)));
    }
    check(output->close() && !memory.buffer().empty());
    return std::move(memory.buffer());
}

void writeWithOiio(const Path& path, const std::string& extension, const Document& document) {
    const std::vector<uchar> bytes = encodedWithOiio(extension, document);
    setContents(path, bytes.data(), bytes.size());
}

}  // namespace extblur
