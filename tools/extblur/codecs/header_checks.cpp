#include "extblur/codecs/header_checks.hpp"

#include <gif_lib.h>
#include <openjpeg.h>

#include <csetjmp>
#include <cstdio>

// It needs <cstdio> first.
#include <jpeglib.h>
// And this needs that.
#include <jerror.h>

namespace extblur {
namespace {

// A header that a library cannot read is left for OpenImageIO to complain of.

void checkJpeg(const Path& path) {
    const auto file = openFile(path, "rb");
    if (!file) return;
    struct Errors : jpeg_error_mgr {
        std::jmp_buf exit;
    } errors{};
    jpeg_decompress_struct reader{};
    reader.err = jpeg_std_error(&errors);
    errors.error_exit = [](j_common_ptr failed) { std::longjmp(static_cast<Errors*>(failed->err)->exit, 1); };
    if (setjmp(errors.exit) == 0) {
        jpeg_create_decompress(&reader);
        jpeg_stdio_src(&reader, file.get());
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

void checkPhotoshop(std::string_view header) {
    const std::uint64_t mode = bigEndianAt(header, 24, 2);
    const char* unread = mode == 4   ? "CMYK"
                         : mode == 7 ? "separate inks"
                         : mode == 8 ? "duotone"
                         : mode == 9 ? "Lab"
                                     : nullptr;
    if (unread != nullptr) {
        throw std::runtime_error(cv::format("it is a PSD in %s, which cannot be read", unread));
    }
    SizeLimit().add(bigEndianAt(header, 18, 4), bigEndianAt(header, 14, 4), bigEndianAt(header, 12, 2));
}

void checkTarga(std::string_view header) {
    const bool hasIndices = bigEndianAt(header, 2, 1) % 8 == 1;
    if (hasIndices && (bigEndianAt(header, 3, 2) != 0 || bigEndianAt(header, 7, 1) == 32)) {
        throw std::runtime_error(
            "it is a TGA whose palette has alpha or does not begin at 0, which OpenImageIO misreads");
    }
}

}  // namespace

void checkHeaders(const Path& path, const std::string& format) {
    const Bytes header = startOf(path, 32);
    if (format == "jpeg") checkJpeg(path);
    if (format == "psd") checkPhotoshop(header);
    if (format == "gif") checkGif(path);
    if (format == "targa") checkTarga(header);
    if (format == "jpeg2000") {
        checkJpeg2000(path, bigEndianAt(header, 0, 1) == 0 ? OPJ_CODEC_JP2 : OPJ_CODEC_J2K);
    }
}

}  // namespace extblur
