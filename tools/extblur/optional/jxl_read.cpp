#include <jxl/decode_cxx.h>
#include <jxl/version.h>

#include "extblur/colour.hpp"
#include "extblur/metadata/exif.hpp"
#include "extblur/optional/jxl.hpp"
#include "extblur/transparency.hpp"

namespace extblur {
namespace {

void checkDecoded(JxlDecoderStatus status) {
    if (status != JXL_DEC_SUCCESS) throw std::runtime_error("the file is damaged");
}

/// Before version 0.9, the questions about colour take one more argument, which is not used.
template <class Question, class... Arguments>
JxlDecoderStatus askOfColours(Question question, const JxlDecoder* decoder, Arguments... arguments) {
#if JPEGXL_MAJOR_VERSION == 0 && JPEGXL_MINOR_VERSION < 9
    return question(decoder, nullptr, arguments...);
#else
    return question(decoder, arguments...);
#endif
}

class JxlReader {
public:
    explicit JxlReader(const Path& path) : bytes_(contentsOf(path)) {
        checkDecoded(JxlDecoderSetParallelRunner(decoder(), &JxlThreadParallelRunner, threads_.get()));
        checkDecoded(JxlDecoderSubscribeEvents(decoder(), JXL_DEC_BASIC_INFO | JXL_DEC_COLOR_ENCODING |
                                                              JXL_DEC_FRAME | JXL_DEC_FULL_IMAGE |
                                                              JXL_DEC_BOX));
        JxlDecoderSetDecompressBoxes(decoder(), JXL_TRUE);  // if it cannot, such a box is left behind
        checkDecoded(JxlDecoderSetInput(decoder(), dataOf(bytes_), bytes_.size()));
        JxlDecoderCloseInput(decoder());
    }

    Document read() {
        for (JxlDecoderStatus event; (event = JxlDecoderProcessInput(decoder())) != JXL_DEC_SUCCESS;) {
            switch (event) {
                case JXL_DEC_BASIC_INFO:
                    readInfo();
                    break;
                case JXL_DEC_COLOR_ENCODING:
                    readColours();
                    break;
                case JXL_DEC_BOX:
                    beginBox();
                    break;
                case JXL_DEC_BOX_NEED_MORE_OUTPUT:
                    growBox();
                    break;
                case JXL_DEC_FRAME:
                    readFrameTime();
                    break;
                case JXL_DEC_NEED_IMAGE_OUT_BUFFER:
                    beginFrame();
                    break;
                case JXL_DEC_FULL_IMAGE:
                    endFrame();
                    break;
                default:
                    checkDecoded(event);
            }
        }
        endBox();
        // The library has turned the pixels upright.
        std::optional<Resolution>& resolution = boxes_.resolution;
        if (resolution && info_.orientation > 4) std::swap(resolution->x, resolution->y);
        for (Picture& page : document_.pages) page.traits.resolution = resolution;
        if (!document_.pages.empty()) document_.pages.front().traits.blocks = boxes_.blocks;
        return std::move(document_);
    }

private:
    JxlDecoder* decoder() const { return decoder_.get(); }
    int colourBands() const { return static_cast<int>(info_.num_color_channels); }
    int bands() const { return colourBands() + (info_.alpha_bits > 0 ? 1 : 0); }
    int depth() const {
        if (info_.exponent_bits_per_sample > 0 || info_.bits_per_sample > 16) return CV_32F;
        return std::max(info_.bits_per_sample, info_.alpha_bits) > 8 ? CV_16U : CV_8U;
    }

    void readInfo() {
        checkDecoded(JxlDecoderGetBasicInfo(decoder(), &info_));
        SizeLimit().add(info_.xsize, info_.ysize, colourBands() + info_.num_extra_channels);
        for (std::uint32_t i = 0; i < info_.num_extra_channels; ++i) {
            JxlExtraChannelInfo extra;
            checkDecoded(JxlDecoderGetExtraChannelInfo(decoder(), i, &extra));
            if (extra.type == JXL_CHANNEL_BLACK) {
                throw std::runtime_error("it is a JPEG XL in CMYK, which cannot be read");
            }
        }
        if (colourBands() + static_cast<int>(info_.num_extra_channels) > bands()) {
            document_.noteChange("the bands beyond colour and alpha are dropped");
        }
        traits_ = {static_cast<Model>(colourBands()), info_.alpha_premultiplied != 0};
        traits_.significantBits = static_cast<int>(info_.bits_per_sample);
        if (info_.have_animation != 0) document_.plays = static_cast<int>(info_.animation.num_loops);
    }

    std::vector<uchar> profile(JxlColorProfileTarget target) const {
        std::size_t size = 0;
        checkDecoded(askOfColours(&JxlDecoderGetICCProfileSize, decoder(), target, &size));
        std::vector<uchar> bytes(size);
        checkDecoded(askOfColours(&JxlDecoderGetColorAsICCProfile, decoder(), target, bytes.data(), size));
        return bytes;
    }

    void readColours() {
        JxlColorEncoding named;
        if (askOfColours(&JxlDecoderGetColorAsEncodedProfile, decoder(), JXL_COLOR_PROFILE_TARGET_ORIGINAL,
                         &named) != JXL_DEC_SUCCESS) {
            traits_.profile = profile(JXL_COLOR_PROFILE_TARGET_ORIGINAL);
            // Lossy pixels are not stored in the colours of their profile, and the library does not take them
            // there.
            if (info_.uses_original_profile == 0) decodedProfile_ = profile(JXL_COLOR_PROFILE_TARGET_DATA);
            return;
        }
        // Its numbers are those of H.273, but it has one for P3 with either white.
        const ColourCodes codes{colourBands() == 1                    ? JXL_PRIMARIES_SRGB
                                : named.primaries == JXL_PRIMARIES_P3 ? ColourCodes::kDisplayP3
                                                                      : static_cast<int>(named.primaries),
                                named.transfer_function};
        const bool areCoded =
            named.white_point == JXL_WHITE_POINT_D65 && codes.primaries != JXL_PRIMARIES_CUSTOM;
        const ColourCodes usual{ColourCodes::kSrgbPrimaries,
                                depth() == CV_32F ? ColourCodes::kLinear : ColourCodes::kSrgbCurve};
        if (areCoded && codes.isHdr()) {
            traits_.codes = codes;
        } else if (!areCoded || codes.primaries != usual.primaries || codes.transfer != usual.transfer) {
            traits_.profile = profile(JXL_COLOR_PROFILE_TARGET_DATA);
        }
    }

    void beginBox() {
        endBox();
        JxlBoxType letters{'b', 'r', 'o', 'b'};
        JxlDecoderGetBoxType(decoder(), letters, JXL_TRUE);
        const std::string type(letters, sizeof letters);
        if (isAmong(type, {"Exif", "xml "})) {
            boxType_ = type;
            growBox();
        } else if (!isAmong(type, {"JXL ", "ftyp", "jxlc", "jxlp", "jxll", "jxli"})) {
            document_.leaveBehind(type == "jbrd" ? "the data that rebuild its JPEG"
                                                 : "its box " + inQuotes(type));
        }
    }

    void growBox() {
        constexpr std::size_t kMostBytes = 1 << 26;
        const std::size_t filled = box_.size() - JxlDecoderReleaseBoxBuffer(decoder());
        if (filled > kMostBytes) throw std::runtime_error("it has over 64 MB of Exif or XMP");
        box_.resize(2 * box_.size() + 4096);
        checkDecoded(
            JxlDecoderSetBoxBuffer(decoder(), reinterpret_cast<uchar*>(&box_[filled]), box_.size() - filled));
    }

    void endBox() {
        box_.resize(box_.size() - JxlDecoderReleaseBoxBuffer(decoder()));
        if (boxType_ == "Exif") addExif(box_, boxes_);
        if (boxType_ == "xml ") boxes_.blocks.push_back({Block::kXmp, box_});
        boxType_.clear();
        box_.clear();
    }

    void readFrameTime() {
        JxlFrameHeader header;
        checkDecoded(JxlDecoderGetFrameHeader(decoder(), &header));
        if (info_.have_animation == 0) return;
        const double tick = 1000.0 * info_.animation.tps_denominator / info_.animation.tps_numerator;
        traits_.milliseconds =
            static_cast<int>(std::min<double>(std::round(header.duration * tick), INT_MAX));
    }

    void beginFrame() {
        limit_.add(info_.xsize, info_.ysize, bands());
        frame_ = cv::Mat(static_cast<int>(info_.ysize), static_cast<int>(info_.xsize),
                         CV_MAKETYPE(decodedProfile_.empty() ? depth() : CV_32F, bands()));
        const JxlPixelFormat layout = jxlLayoutOf(frame_.type());
        checkDecoded(
            JxlDecoderSetImageOutBuffer(decoder(), &layout, frame_.data, frame_.total() * frame_.elemSize()));
    }

    void endFrame() {
        Picture page = pictureOf(frame_, bands() > colourBands() ? colourBands() : -1, traits_);
        if (!decodedProfile_.empty()) {
            page = withPremultiplied(page, false);
            page.bands = fromReal(betweenProfiles(page.bands, decodedProfile_, traits_.profile), depth());
            if (!page.alpha.empty()) page.alpha = fromReal(page.alpha, depth());
        }
        document_.pages.push_back(std::move(page));
    }

    Bytes bytes_;
    JxlThreadParallelRunnerPtr threads_ = jxlThreads();
    JxlDecoderPtr decoder_ = JxlDecoderMake(nullptr);
    JxlBasicInfo info_{};
    Traits traits_;
    std::vector<uchar> decodedProfile_;  ///< set if the pixels come in other colours than those of `traits_`
    Traits boxes_;                       ///< what they say; they may follow the frames
    std::string boxType_;
    Bytes box_;
    cv::Mat frame_;
    SizeLimit limit_;
    Document document_;
};

}  // namespace

Document readJxl(const Path& path) {
    return JxlReader(path).read();
}

}  // namespace extblur
