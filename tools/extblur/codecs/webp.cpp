// OpenImageIO passes on neither this format's orientation nor its profile, and writes no animation.
#include <webp/demux.h>
#include <webp/encode.h>
#include <webp/mux.h>

#include "extblur/codecs/codecs.hpp"
#include "extblur/codecs/exif.hpp"

namespace extblur {
namespace {

std::vector<uchar> chunkOf(const WebPDemuxer* file, const char* name) {
    WebPChunkIterator found;
    if (WebPDemuxGetChunk(file, name, 1, &found) == 0) return {};
    std::vector<uchar> bytes(found.chunk.bytes, found.chunk.bytes + found.chunk.size);
    WebPDemuxReleaseChunkIterator(&found);
    return bytes;
}

/// Bytes that the library has allocated.
struct Encoded : WebPData {
    Encoded() : WebPData{} {}
    Encoded(const Encoded&) = delete;
    Encoded& operator=(const Encoded&) = delete;
    ~Encoded() { WebPDataClear(this); }
};

void expect(bool isDone) {
    if (!isDone) throw std::runtime_error("the WebP encoder failed");
}

/// Without loss. One page gives a still picture.
void encodeFrames(const Document& document, Encoded& result) {
    const cv::Size size = document.pages.front().bands.size();
    WebPAnimEncoderOptions options;
    WebPConfig config;
    expect(WebPAnimEncoderOptionsInit(&options) != 0 && WebPConfigInit(&config) != 0);
    constexpr int kMaxPlays = 65535;  // a GIF that is meant never to end may have one more
    options.anim_params.loop_count = std::min(document.plays, kMaxPlays);
    config.lossless = 1;
    const auto encoder = owned(WebPAnimEncoderNew(size.width, size.height, &options), &WebPAnimEncoderDelete);
    expect(encoder != nullptr);

    int time = 0;
    for (const Picture& page : document.pages) {
        const cv::Mat image = interleaved(page);
        WebPPicture frame;
        expect(WebPPictureInit(&frame) != 0);
        const auto release = owned(&frame, &WebPPictureFree);
        frame.use_argb = 1;
        frame.width = size.width;
        frame.height = size.height;
        const auto import = page.alpha.empty() ? &WebPPictureImportRGB : &WebPPictureImportRGBA;
        expect(import(&frame, image.data, static_cast<int>(image.step)) != 0 &&
               WebPAnimEncoderAdd(encoder.get(), &frame, time, &config) != 0);
        time += page.shownMilliseconds();
    }
    expect(WebPAnimEncoderAdd(encoder.get(), nullptr, time, nullptr) != 0 &&
           WebPAnimEncoderAssemble(encoder.get(), &result) != 0);
}

}  // namespace

Document readWebp(const Path& path) {
    const std::vector<uchar> bytes = contentsOf(path);
    const WebPData data{bytes.data(), bytes.size()};
    WebPBitstreamFeatures features;
    if (WebPGetFeatures(data.bytes, data.size, &features) != VP8_STATUS_OK) {
        throw std::runtime_error("the file is damaged");
    }
    SizeLimit().add(features.width, features.height, 4);
    const auto file = owned(WebPDemux(&data), &WebPDemuxDelete);
    if (!file) throw std::runtime_error("the file is damaged");
    SizeLimit limit;
    for (std::uint32_t i = 0; i < WebPDemuxGetI(file.get(), WEBP_FF_FRAME_COUNT); ++i) {
        limit.add(features.width, features.height, 4);
    }

    const auto decoder = owned(WebPAnimDecoderNew(&data, nullptr), &WebPAnimDecoderDelete);
    if (!decoder) throw std::runtime_error("the file is damaged");
    const Exif exif = exifIn(chunkOf(file.get(), "EXIF"));
    Document document;
    if (features.has_animation != 0) {
        document.plays = static_cast<int>(WebPDemuxGetI(file.get(), WEBP_FF_LOOP_COUNT));
    }
    for (int start = 0, end = 0; WebPAnimDecoderHasMoreFrames(decoder.get()) != 0; start = end) {
        uchar* pixels = nullptr;
        if (WebPAnimDecoderGetNext(decoder.get(), &pixels, &end) == 0) {
            throw std::runtime_error("the file is damaged");
        }
        Picture page = pictureOf(cv::Mat(features.height, features.width, CV_8UC4, pixels));
        if (features.has_alpha == 0) page.alpha.release();
        page.traits.profile = chunkOf(file.get(), "ICCP");
        page.traits.milliseconds = end - start;
        page.traits.resolution = exif.resolution;
        turnUpright(page, exif.orientation);
        document.pages.push_back(std::move(page));
    }
    return document;
}

void writeWebp(const Path& path, const std::string& /*extension*/, const Document& document) {
    Encoded frames;
    encodeFrames(document, frames);
    const Traits& traits = document.pages.front().traits;
    if (traits.profile.empty() && !traits.resolution) return setContents(path, frames.bytes, frames.size);

    const auto file = owned(WebPMuxCreate(&frames, 0), &WebPMuxDelete);
    expect(file != nullptr);
    const auto addChunk = [&](const char* name, const std::vector<uchar>& bytes) {
        const WebPData chunk{bytes.data(), bytes.size()};
        expect(WebPMuxSetChunk(file.get(), name, &chunk, 1) == WEBP_MUX_OK);
    };
    if (!traits.profile.empty()) addChunk("ICCP", traits.profile);
    if (traits.resolution) addChunk("EXIF", exifBlockOf(*traits.resolution));
    Encoded whole;
    expect(WebPMuxAssemble(file.get(), &whole) == WEBP_MUX_OK);
    setContents(path, whole.bytes, whole.size);
}

}  // namespace extblur
