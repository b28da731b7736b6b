#include "extblur/codecs/header_checks.hpp"

#include <gif_lib.h>
#include <openjpeg.h>
#include <png.h>

#include <csetjmp>
#include <cstdio>
#include <cstring>
#include <memory>

// It needs <cstdio> first.
#include <jpeglib.h>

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

cv::Size sizeOfJpeg(std::FILE* file) {
    struct Errors : jpeg_error_mgr {
        std::jmp_buf exit;
    } errors{};
    jpeg_decompress_struct reader{};
    reader.err = jpeg_std_error(&errors);
    errors.error_exit = [](j_common_ptr failed) { std::longjmp(static_cast<Errors*>(failed->err)->exit, 1); };
    if (setjmp(errors.exit) == 0) {
        jpeg_create_decompress(&reader);
        jpeg_stdio_src(&reader, file);
        jpeg_read_header(&reader, TRUE);
    }
    const cv::Size size(static_cast<int>(reader.image_width), static_cast<int>(reader.image_height));
    jpeg_destroy_decompress(&reader);
    return size;
}

cv::Size sizeOfGif(const Path& path) {
    int error = 0;
    GifFileType* file = DGifOpenFileName(path.string().c_str(), &error);
    if (file == nullptr) return {};
    const cv::Size size(file->SWidth, file->SHeight);
    DGifCloseFile(file, &error);
    return size;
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

}  // namespace

void checkHeaders(const Path& path, const std::string& format) {
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.string().c_str(), "rb"),
                                                               &std::fclose);
    if (!file) return;
    if (const std::uint32_t frames = format == "png" ? framesOfPng(file.get()) : 1; frames > 1) {
        throw std::runtime_error("it is an animated PNG of " + std::to_string(frames) +
                                 " frames, and only the first could be read");
    }
    if (format == "jpeg2000") {
        checkJpeg2000(path, beginsWith(path, "\xFF") ? OPJ_CODEC_J2K : OPJ_CODEC_JP2);
    } else if (format == "jpeg") {
        if (const cv::Size size = sizeOfJpeg(file.get()); !size.empty()) {
            SizeLimit().add(size.width, size.height, 3);
        }
    } else if (const cv::Size size = format == "gif" ? sizeOfGif(path) : cv::Size(); !size.empty()) {
        SizeLimit().add(size.width, size.height, 4);
        // It counts the bytes of a frame in an int.
        if (4.0 * size.width * size.height > INT_MAX) {
            throw std::runtime_error("a GIF's limit is 2^29 pixels");
        }
    }
}

}  // namespace extblur
