#include <OpenImageIO/imageio.h>

#include "extblur/codecs/header_checks.hpp"

namespace extblur {
namespace {

using OIIO::ImageSpec;
using OIIO::TypeDesc;

/// Its readers do not tell a damaged file from one that they lack the means for, but in their words.
[[noreturn]] void refuseWith(const std::string& complaint) {
    const std::string words = cv::toLowerCase(complaint);
    for (const char* sign :
         {"unsupported", "not supported", "not implemented", "illegal pixel size", "subsampl"}) {
        if (words.find(sign) != words.npos) {
            throw std::runtime_error("OpenImageIO cannot read this kind: " + complaint);
        }
    }
    throw std::runtime_error("the file is damaged: " + complaint);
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
    if (x != y) return Resolution{x, y, Resolution::Unit::None};
    const double aspect = spec.get_float_attribute("PixelAspectRatio", 1);
    return aspect != 1 ? std::optional(Resolution{1, aspect, Resolution::Unit::None}) : std::nullopt;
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
    traits.orientation = spec.get_int_attribute("Orientation", 1);
    if (format == "png") traits.gamma = spec.get_float_attribute("oiio:Gamma");
    if (const float rate = spec.get_float_attribute("FramesPerSecond"); rate > 0) {
        traits.milliseconds = cvRound(1000 / rate);
    }
    if (format == "openexr") {
        traits.isPremultiplied = true;
        traits.bandNames = spec.channelnames;
        if (spec.format == TypeDesc::HALF) traits.stored = {SampleType::Kind::Real, 16};
    }
    return traits;
}

Picture readSubimage(OIIO::ImageInput& input, int index) {
    ImageSpec spec = input.spec();
    const std::string format = input.format_name();
    // Their readers name alpha only beside colour.
    if (spec.nchannels == 2 && (format == "targa" || format == "sgi")) spec.alpha_channel = 1;
    const auto holdsWholeNumbers = [](const TypeDesc& type) {
        return !type.is_floating_point() && type.basesize() >= 4;
    };
    if (spec.deep || spec.depth > 1 || holdsWholeNumbers(spec.format) ||
        std::any_of(spec.channelformats.begin(), spec.channelformats.end(), holdsWholeNumbers)) {
        throw std::runtime_error("it has deep pixels, a volume or 32-bit integers, which cannot be filtered");
    }
    if (spec.channelindex("RY") >= 0) {
        throw std::runtime_error("its colours are luminance and chroma, which cannot be read");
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
    if (!isRead || isCorrupt) refuseWith(complaint);

    // The GIF reader counts it from 1.
    return pictureOf(image, std::min(spec.alpha_channel, spec.nchannels - 1), traitsOfSpec(spec, format));
}

}  // namespace

Document readWithOiio(const Path& path, const std::string& format) {
    checkHeaders(path, format);
    const auto input = OIIO::ImageInput::create(format);
    if (!input) throw std::runtime_error("this machine's OpenImageIO was built without the format " + format);
    ImageSpec wishes;
    wishes.attribute("oiio:UnassociatedAlpha", 1);
    ImageSpec first;
    if (!input->open(path.string(), first, wishes)) refuseWith(input->geterror());

    Document document;
    // A GIF counts the plays after the first.
    const int repeats = first.get_int_attribute("oiio:LoopCount", -1);
    document.plays = repeats < 0 ? 1 : repeats == 0 ? 0 : repeats + 1;
    if (!first.get_string_attribute("jpeg:ColorSpace").empty() &&
        first.get_string_attribute("jpeg:ColorSpace") != "YCbCr") {
        document.noteChange("CMYK became RGB, without its profile");
    }
    if (format == "psd" && static_cast<int>(bigEndianAt(startOf(path, 14), 12, 2)) > first.nchannels) {
        document.noteChange("the bands beyond colour and alpha are dropped");
    }
    if (isAmong<std::string>(first.get_string_attribute("dpx:Transfer"),
                             {"Printing density", "Logarithmic"})) {
        document.noteChange("its numbers are logarithmic, and no longer marked so");
    }
    SizeLimit limit;
    for (int index = 0; index == 0 || input->seek_subimage(index, 0); ++index) {
        if (index > 0 && format == "psd") {  // its layers follow the picture that they make
            document.noteChange("the layers are merged");
            break;
        }
        limit.add(input->spec().width, input->spec().height, input->spec().nchannels);
        document.pages.push_back(readSubimage(*input, index));
    }
    if (format == "gif" && input->has_error()) refuseWith(input->geterror());
    if (format == "gif") dropAlphaThatIsAll(255, document);  // every one comes with alpha
    if (format == "targa") dropAlphaThatIsAll(0, document);  // its fourth byte may be a spare one
    return document;
}

}  // namespace extblur
