#include <jxl/encode_cxx.h>

#include "extblur/optional/jxl.hpp"

namespace extblur {
namespace {

void checkEncoded(JxlEncoderStatus status) {
    if (status != JXL_ENC_SUCCESS) throw std::runtime_error("the JPEG XL encoder failed");
}

JxlBasicInfo jxlInfoOf(const Document& document) {
    const Picture& page = document.pages.front();
    JxlBasicInfo info;
    JxlEncoderInitBasicInfo(&info);
    info.xsize = page.bands.cols;
    info.ysize = page.bands.rows;
    info.num_color_channels = page.colourBands();
    info.bits_per_sample = 8 * page.bands.elemSize1();
    info.exponent_bits_per_sample = page.bands.depth() == CV_32F ? 8 : 0;
    info.uses_original_profile = JXL_TRUE;
    if (!page.alpha.empty()) {
        info.num_extra_channels = 1;
        info.alpha_bits = info.bits_per_sample;
        info.alpha_exponent_bits = info.exponent_bits_per_sample;
    }
    if (document.pages.size() > 1) {
        info.have_animation = JXL_TRUE;
        info.animation = {1000, 1, static_cast<std::uint32_t>(document.plays), JXL_FALSE};
    }
    return info;
}

void setJxlColours(JxlEncoder* encoder, const Picture& page) {
    const Traits& traits = page.traits;
    if (!traits.profile.empty() && !traits.codes) {
        return checkEncoded(JxlEncoderSetICCProfile(encoder, traits.profile.data(), traits.profile.size()));
    }
    JxlColorEncoding named;
    JxlColorEncodingSetToSRGB(&named, traits.model == Model::Grey ? JXL_TRUE : JXL_FALSE);
    if (traits.codes) {
        named.transfer_function = static_cast<JxlTransferFunction>(traits.codes->transfer);
        if (traits.codes->primaries == ColourCodes::kDisplayP3) named.primaries = JXL_PRIMARIES_P3;
        if (traits.codes->primaries == JXL_PRIMARIES_2100) named.primaries = JXL_PRIMARIES_2100;
    } else if (page.bands.depth() == CV_32F) {
        named.transfer_function = JXL_TRANSFER_FUNCTION_LINEAR;
    }
    checkEncoded(JxlEncoderSetColorEncoding(encoder, &named));
}

void addJxlBox(JxlEncoder* encoder, const Block& block) {
    const bool isExif = block.name == Block::kExif;
    const Bytes box =
        Bytes(isExif ? 4 : 0, '\0') + block.bytes;  // the number of further bytes in front of Exif
    checkEncoded(JxlEncoderAddBox(encoder, isExif ? "Exif" : "xml ", dataOf(box), box.size(), JXL_FALSE));
}

/// Without loss.
void addJxlFrames(JxlEncoder* encoder, const std::vector<Picture>& pages) {
    JxlEncoderFrameSettings* settings = JxlEncoderFrameSettingsCreate(encoder, nullptr);
    checkEncoded(JxlEncoderSetFrameLossless(settings, JXL_TRUE));
    constexpr int kQuickEffort = 3;
    checkEncoded(JxlEncoderFrameSettingsSetOption(settings, JXL_ENC_FRAME_SETTING_EFFORT, kQuickEffort));
    int firstType = 0;
    for (const Picture& page : pages) {
        const cv::Mat image = interleaved(page).clone();
        if (&page == &pages.front()) firstType = image.type();
        if (image.type() != firstType) {
            throw std::runtime_error(
                "its pages differ in bands or depth, and the frames of a JPEG XL cannot");
        }
        JxlFrameHeader header;
        JxlEncoderInitFrameHeader(&header);
        if (pages.size() > 1) header.duration = page.shownMilliseconds();
        checkEncoded(JxlEncoderSetFrameHeader(settings, &header));
        const JxlPixelFormat layout = jxlLayoutOf(image.type());
        checkEncoded(
            JxlEncoderAddImageFrame(settings, &layout, image.data, image.total() * image.elemSize()));
    }
}

}  // namespace

Bytes encodeJxl(const std::string& /*extension*/, const Document& document) {
    const auto threads = jxlThreads();
    const auto encoder = JxlEncoderMake(nullptr);
    checkEncoded(JxlEncoderSetParallelRunner(encoder.get(), &JxlThreadParallelRunner, threads.get()));
    const Picture& first = document.pages.front();
    const JxlBasicInfo info = jxlInfoOf(document);
    checkEncoded(JxlEncoderSetBasicInfo(encoder.get(), &info));
    setJxlColours(encoder.get(), first);
    if (!first.traits.blocks.empty()) checkEncoded(JxlEncoderUseBoxes(encoder.get()));
    for (const Block& block : first.traits.blocks) addJxlBox(encoder.get(), block);
    addJxlFrames(encoder.get(), document.pages);
    JxlEncoderCloseInput(encoder.get());

    std::vector<uchar> bytes;
    std::size_t room = 0;
    JxlEncoderStatus status = JXL_ENC_NEED_MORE_OUTPUT;
    while (status == JXL_ENC_NEED_MORE_OUTPUT) {
        room += bytes.size() + 4096;
        bytes.resize(2 * bytes.size() + 4096);
        uchar* next = bytes.data() + bytes.size() - room;
        status = JxlEncoderProcessOutput(encoder.get(), &next, &room);
    }
    checkEncoded(status);
    return {bytes.data(), bytes.data() + bytes.size() - room};
}

}  // namespace extblur
