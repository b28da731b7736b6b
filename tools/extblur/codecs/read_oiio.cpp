#include <OpenImageIO/imageio.h>
#include <OpenImageIO/tiffutils.h>

#include "extblur/codecs/header_checks.hpp"

namespace extblur {
namespace {

using OIIO::ImageSpec;
using OIIO::TypeDesc;

/// By content, as a name may not tell what a file is. Left to itself, it would also try films and 3-D scenes.
std::unique_ptr<OIIO::ImageInput> inputFor(const Path& path) {
    using namespace std::string_view_literals;
    const std::pair<std::string_view, const char*> signatures[] = {{"\xFF\xD8", "jpeg"},
                                                                   {"\x89PNG", "png"},
                                                                   {"GIF8", "gif"},
                                                                   {"BM", "bmp"},
                                                                   {"v/1\x01", "openexr"},
                                                                   {"\0\0\0\x0CjP"sv, "jpeg2000"},
                                                                   {"\xFF\x4F\xFF\x51", "jpeg2000"},
                                                                   {"#?", "hdr"},
                                                                   {"P", "pnm"}};
    for (const auto& [signature, format] : signatures) {
        if (beginsWith(path, signature)) return OIIO::ImageInput::create(format);
    }
    return nullptr;
}

std::optional<Resolution> resolutionOf(const ImageSpec& spec) {
    const std::string unit = spec.get_string_attribute("ResolutionUnit");
    // Asked for as floats, a BMP's whole numbers would be scaled like samples.
    const auto number = [&](const char* name) -> double {
        return spec.getattributetype(name) == TypeDesc::INT ? spec.get_int_attribute(name)
                                                            : spec.get_float_attribute(name);
    };
    const double x = number("XResolution");
    const double y = number("YResolution");
    if (unit == "in" || unit == "inch") return Resolution{x, y, Resolution::Unit::Inch};
    if (unit == "cm") return Resolution{x, y, Resolution::Unit::Centimetre};
    if (unit == "m") return Resolution{x / 100, y / 100, Resolution::Unit::Centimetre};
    return x != y ? std::optional(Resolution{x, y, Resolution::Unit::None}) : std::nullopt;
}

Traits traitsOfSpec(const ImageSpec& spec, const std::string& format) {
    Traits traits;
    const int bands = spec.nchannels - (spec.alpha_channel >= 0 ? 1 : 0);
    traits.model = bands >= 3 ? Model::Rgb : Model::Grey;
    if (const OIIO::ParamValue* profile = spec.find_attribute("ICCProfile")) {
        const auto* bytes = static_cast<const uchar*>(profile->data());
        traits.profile.assign(bytes, bytes + profile->datasize());
    }
    traits.resolution = resolutionOf(spec);
    if (format == "png") traits.gamma = spec.get_float_attribute("oiio:Gamma");
    if (const float rate = spec.get_float_attribute("FramesPerSecond"); rate > 0) {
        traits.milliseconds = cvRound(1000 / rate);
    }
    if (format == "openexr") {
        traits.isPremultiplied = true;
        traits.bandNames = spec.channelnames;
        traits.corner = {spec.x, spec.y};
        traits.frame = {spec.full_x, spec.full_y, spec.full_width, spec.full_height};
        if (spec.format == TypeDesc::HALF) traits.stored = {SampleType::Kind::Real, 16};
    }
    return traits;
}

Picture readSubimage(OIIO::ImageInput& input, int index) {
    const ImageSpec spec = input.spec();
    const auto holdsWholeNumbers = [](const TypeDesc& type) {
        return !type.is_floating_point() && type.basesize() >= 4;
    };
    if (spec.deep || spec.depth > 1 || holdsWholeNumbers(spec.format) ||
        std::any_of(spec.channelformats.begin(), spec.channelformats.end(), holdsWholeNumbers)) {
        throw std::runtime_error("it has deep pixels, a volume or 32-bit integers, which cannot be filtered");
    }
    const TypeDesc type = spec.format.is_floating_point() ? TypeDesc::FLOAT
                          : spec.format == TypeDesc::INT8 ? TypeDesc::INT16
                                                          : spec.format;
    const int depth = type == TypeDesc::UINT8    ? CV_8U
                      : type == TypeDesc::UINT16 ? CV_16U
                      : type == TypeDesc::INT16  ? CV_16S
                                                 : CV_32F;
    cv::Mat image(spec.height, spec.width, CV_MAKETYPE(depth, spec.nchannels));
    const bool isRead = input.read_image(index, 0, 0, spec.nchannels, type, image.data);
    // The JPEG decoder fills in what is missing, and only warns. Stray bytes between segments are common, and
    // harmless.
    const std::string complaint = input.geterror();
    const bool isCorrupt = complaint.find("Premature end") != std::string::npos ||
                           (complaint.find("Corrupt JPEG") != std::string::npos &&
                            complaint.find("extraneous") == std::string::npos);
    if (!isRead || isCorrupt) throw std::runtime_error("the file is damaged: " + complaint);

    // The GIF reader counts it from 1.
    Picture page = pictureOf(image, std::min(spec.alpha_channel, spec.nchannels - 1),
                             traitsOfSpec(spec, input.format_name()));
    turnUpright(page, spec.get_int_attribute("Orientation"));
    return page;
}

/// Every GIF comes with alpha.
void dropOpaqueAlpha(Document& document) {
    for (const Picture& page : document.pages) {
        if (page.alpha.empty() || cv::countNonZero(page.alpha != 255) > 0) return;
    }
    for (Picture& page : document.pages) page.alpha.release();
}

}  // namespace

int orientationIn(const uchar* exif, std::size_t bytes) {
    constexpr std::size_t kMarkBytes = 6;
    const std::size_t skipped = bytes > kMarkBytes && exif[0] == 'E' ? kMarkBytes : 0;
    ImageSpec spec;
    if (bytes > skipped + 8) OIIO::decode_exif(OIIO::cspan<uint8_t>(exif + skipped, bytes - skipped), spec);
    return spec.get_int_attribute("Orientation", 1);
}

std::optional<Document> readWithOiio(const Path& path) {
    const auto input = inputFor(path);
    if (!input) return std::nullopt;
    const std::string format = input->format_name();
    checkHeaders(path, format);
    ImageSpec wishes;
    wishes.attribute("oiio:UnassociatedAlpha", 1);
    ImageSpec first;
    if (!input->open(path.string(), first, wishes)) {
        throw std::runtime_error("the file is damaged: " + input->geterror());
    }

    Document document;
    // A GIF counts the plays after the first.
    const int repeats = first.get_int_attribute("oiio:LoopCount", -1);
    document.plays = repeats < 0 ? 1 : repeats == 0 ? 0 : repeats + 1;
    if (!first.get_string_attribute("jpeg:ColorSpace").empty() &&
        first.get_string_attribute("jpeg:ColorSpace") != "YCbCr") {
        document.changedBands = "CMYK became RGB, without its profile";
    }
    SizeLimit limit;
    for (int index = 0; index == 0 || input->seek_subimage(index, 0); ++index) {
        limit.add(input->spec().width, input->spec().height, input->spec().nchannels);
        document.pages.push_back(readSubimage(*input, index));
    }
    if (format == "gif" && input->has_error()) {
        throw std::runtime_error("the file is damaged: " + input->geterror());
    }
    if (format == "gif") dropOpaqueAlpha(document);
    return document;
}

}  // namespace extblur
