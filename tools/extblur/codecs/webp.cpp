// OpenImageIO passes on neither this format's orientation nor its profile, and writes no animation.
#include <webp/demux.h>
#include <webp/encode.h>
#include <webp/mux.h>

#include "extblur/metadata/containers.hpp"
#include "extblur/metadata/exif.hpp"

namespace extblur {
namespace {

Traits traitsOfWebp(std::string_view file, Document& document) {
    Traits traits{Model::Rgb};
    const Pieces chunks = webpChunksOf(file);
    for (const Piece& chunk : chunks.all) {
        if (chunk.type == "ICCP") {
            traits.profile.assign(chunk.body.begin(), chunk.body.end());
        } else if (chunk.type == "EXIF") {
            traits.orientation = addExif(chunk.body, traits);
        } else if (chunk.type == "XMP ") {
            traits.blocks.push_back({Block::kXmp, Bytes(chunk.body)});
        } else if (!isAmong(chunk.type, {"VP8 ", "VP8L", "VP8X", "ALPH", "ANIM", "ANMF"})) {
            document.leaveBehind("its chunk " + inQuotes(chunk.type));
        }
    }
    leaveBehindTrailer(chunks.rest, document);
    return traits;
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
    const Bytes bytes = contentsOf(path);
    const WebPData data{dataOf(bytes), bytes.size()};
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
    Document document;
    Traits traits = traitsOfWebp(bytes, document);
    if (features.has_animation != 0) {
        document.plays = static_cast<int>(WebPDemuxGetI(file.get(), WEBP_FF_LOOP_COUNT));
    }
    for (int start = 0, end = 0; WebPAnimDecoderHasMoreFrames(decoder.get()) != 0; start = end) {
        uchar* pixels = nullptr;
        if (WebPAnimDecoderGetNext(decoder.get(), &pixels, &end) == 0) {
            throw std::runtime_error("the file is damaged");
        }
        Picture page = pictureOf(cv::Mat(features.height, features.width, CV_8UC4, pixels), 3, traits);
        if (features.has_alpha == 0) page.alpha.release();
        page.traits.milliseconds = end - start;
        traits.blocks.clear();
        document.pages.push_back(std::move(page));
    }
    return document;
}

Bytes encodeWebp(const std::string& /*extension*/, const Document& document) {
    Encoded frames;
    encodeFrames(document, frames);
    const Traits& traits = document.pages.front().traits;
    if (traits.profile.empty() && traits.blocks.empty()) return {frames.bytes, frames.bytes + frames.size};

    const auto file = owned(WebPMuxCreate(&frames, 0), &WebPMuxDelete);
    expect(file != nullptr);
    const auto addChunk = [&](const char* name, const WebPData& chunk) {
        expect(WebPMuxSetChunk(file.get(), name, &chunk, 1) == WEBP_MUX_OK);
    };
    if (!traits.profile.empty()) addChunk("ICCP", {traits.profile.data(), traits.profile.size()});
    for (const Block& block : traits.blocks) {
        addChunk(block.name == Block::kExif ? "EXIF" : "XMP ", {dataOf(block.bytes), block.bytes.size()});
    }
    Encoded whole;
    expect(WebPMuxAssemble(file.get(), &whole) == WEBP_MUX_OK);
    return {whole.bytes, whole.bytes + whole.size};
}

}  // namespace extblur
