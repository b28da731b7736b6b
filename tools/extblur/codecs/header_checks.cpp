#include "extblur/codecs/header_checks.hpp"

#include <gif_lib.h>
#include <openjpeg.h>
#include <png.h>

#include <csetjmp>
#include <cstdio>
#include <cstring>
#include <fstream>

// It needs <cstdio> first.
#include <jpeglib.h>
// And this needs that.
#include <jerror.h>

namespace extblur {
namespace {

// These libraries leave by longjmp. A header that they cannot read is left for OpenImageIO to complain of.

std::uint32_t framesOfPng(std::FILE* file) {
    png_structp reader = png_create_read_struct(PNG_LIBPNG_VER_STRING, nullptr, nullptr, nullptr);
    png_infop info = png_create_info_struct(reader);
    volatile std::uint32_t frames = 1;
    if (info != nullptr && setjmp(png_jmpbuf(reader)) == 0) {
        png_init_io(reader, file);
        png_set_keep_unknown_chunks(reader, PNG_HANDLE_CHUNK_ALWAYS,
                                    reinterpret_cast<png_const_bytep>("acTL"), 1);
        png_read_info(reader, info);
        png_unknown_chunkp chunk = nullptr;
        if (png_get_unknown_chunks(reader, info, &chunk) > 0 && chunk->size >= 4) {
            frames = png_get_uint_32(chunk->data);
        }
    }
    png_destroy_read_struct(&reader, &info, nullptr);
    return frames;
}

HeaderFacts checkJpeg(std::FILE* file) {
    struct Errors : jpeg_error_mgr {
        std::jmp_buf exit;
    } errors{};
    jpeg_decompress_struct reader{};
    reader.err = jpeg_std_error(&errors);
    errors.error_exit = [](j_common_ptr failed) { std::longjmp(static_cast<Errors*>(failed->err)->exit, 1); };
    if (setjmp(errors.exit) == 0) {
        jpeg_create_decompress(&reader);
        jpeg_stdio_src(&reader, file);
        jpeg_save_markers(&reader, JPEG_APP0 + 1, 0xFFFF);
        jpeg_read_header(&reader, TRUE);
    }
    const auto release = owned(&reader, &jpeg_destroy_decompress);
    constexpr int kJpegLsMarker = 0xF7;
    if (errors.msg_code == JERR_SOF_UNSUPPORTED ||
        (errors.msg_code == JERR_UNKNOWN_MARKER && errors.msg_parm.i[0] == kJpegLsMarker)) {
        throw std::runtime_error(
            "it is a lossless JPEG, a hierarchical one or JPEG-LS, which cannot be read");
    }
    if (reader.data_precision > 8) {
        throw std::runtime_error(
            cv::format("it is a JPEG of %d bits, which cannot be read", reader.data_precision));
    }
    if (reader.image_width > 0 && reader.image_height > 0) {
        SizeLimit().add(reader.image_width, reader.image_height, 3);
    }
    for (jpeg_saved_marker_ptr marker = reader.marker_list; marker != nullptr; marker = marker->next) {
        if (marker->data_length >= 4 && std::memcmp(marker->data, "Exif", 4) == 0) {
            return {{marker->data, marker->data + marker->data_length}};
        }
    }
    return {};
}

void checkGif(const Path& path) {
    int error = 0;
    GifFileType* file = DGifOpenFileName(path.string().c_str(), &error);
    if (file == nullptr) return;
    const cv::Size size(file->SWidth, file->SHeight);
    DGifCloseFile(file, &error);
    if (size.empty()) return;
    SizeLimit().add(size.width, size.height, 4);
    // OpenImageIO counts the bytes of a frame in an int.
    if (4.0 * size.width * size.height > INT_MAX) throw std::runtime_error("a GIF's limit is 2^29 pixels");
}

void checkJpeg2000(const Path& path, OPJ_CODEC_FORMAT format) {
    opj_stream_t* stream = opj_stream_create_default_file_stream(path.string().c_str(), OPJ_TRUE);
    opj_codec_t* codec = opj_create_decompress(format);
    opj_dparameters_t parameters;
    opj_set_default_decoder_parameters(&parameters);
    opj_image_t* header = nullptr;
    const bool isRead = stream != nullptr && opj_setup_decoder(codec, &parameters) != 0 &&
                        opj_read_header(stream, codec, &header) != 0;
    const opj_image_t claim = isRead ? *header : opj_image_t{};
    opj_image_destroy(header);
    opj_destroy_codec(codec);
    opj_stream_destroy(stream);
    if (isRead) SizeLimit().add(claim.x1 - claim.x0, claim.y1 - claim.y0, claim.numcomps);
}

/// Whether one of the outermost boxes is that of GeoJP2 or of GMLJP2.
bool hasPositionBox(const Path& path) {
    std::ifstream file(path, std::ios::binary);
    const std::uint64_t size = std::filesystem::file_size(path);
    for (std::uint64_t at = 0; at < size;) {
        std::string box(32, '\0');
        file.clear();
        file.seekg(static_cast<std::streamoff>(at))
            .read(box.data(), static_cast<std::streamsize>(box.size()));
        if (box.compare(4, 8, "uuid\xB1\x4B\xF8\xBD") == 0 ||
            (box.compare(4, 4, "asoc") == 0 && box.find("gml.data") != box.npos)) {
            return true;
        }
        const std::uint64_t length =
            bigEndianAt(box, 0, 4) == 1 ? bigEndianAt(box, 8, 8) : bigEndianAt(box, 0, 4);
        if (length < 8 || length > size) break;
        at += length;
    }
    return false;
}

HeaderFacts checkPhotoshop(std::string_view header) {
    const std::uint64_t mode = bigEndianAt(header, 24, 2);
    const char* unread = mode == 4   ? "CMYK"
                         : mode == 7 ? "separate inks"
                         : mode == 8 ? "duotone"
                         : mode == 9 ? "Lab"
                                     : nullptr;
    if (unread != nullptr) {
        throw std::runtime_error(cv::format("it is a PSD in %s, which cannot be read", unread));
    }
    HeaderFacts facts;
    facts.bands = static_cast<int>(bigEndianAt(header, 12, 2));
    SizeLimit().add(bigEndianAt(header, 18, 4), bigEndianAt(header, 14, 4), facts.bands);
    return facts;
}

void checkTarga(std::string_view header) {
    const bool hasIndices = bigEndianAt(header, 2, 1) % 8 == 1;
    if (hasIndices && (bigEndianAt(header, 3, 2) != 0 || bigEndianAt(header, 7, 1) == 32)) {
        throw std::runtime_error(
            "it is a TGA whose palette has alpha or does not begin at 0, which OpenImageIO misreads");
    }
}

}  // namespace

HeaderFacts checkHeaders(const Path& path, const std::string& format) {
    const auto file =
        owned(std::fopen(path.string().c_str(), "rb"), [](std::FILE* open) { std::fclose(open); });
    if (!file) return {};
    const std::string header = startOf(path, 32);
    if (format == "jpeg") return checkJpeg(file.get());
    if (format == "psd") return checkPhotoshop(header);
    if (format == "gif") checkGif(path);
    if (format == "targa") checkTarga(header);
    if (const std::uint32_t frames = format == "png" ? framesOfPng(file.get()) : 1; frames > 1) {
        throw std::runtime_error("it is an animated PNG of " + std::to_string(frames) +
                                 " frames, and only the first could be read");
    }
    HeaderFacts facts;
    if (format == "jpeg2000") {
        const bool hasBoxes = bigEndianAt(header, 0, 1) == 0;
        checkJpeg2000(path, hasBoxes ? OPJ_CODEC_JP2 : OPJ_CODEC_J2K);
        facts.isMap = hasBoxes && hasPositionBox(path);
    }
    return facts;
}

}  // namespace extblur
