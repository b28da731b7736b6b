#include "extblur/codecs/tiff_samples.hpp"

namespace extblur {
namespace {

/// Rows of samples that do not fill whole bytes, the highest bit first.
cv::Mat unpacked(const cv::Mat& bytes, int samples, int bits) {
    cv::Mat_<int> result(bytes.rows, samples);
    for (int y = 0; y < bytes.rows; ++y) {
        const uchar* next = bytes.ptr(y);
        unsigned held = 0;
        for (int x = 0, count = 0; x < samples; ++x) {
            for (; count < bits; count += 8) held = held << 8 | *next++;
            count -= bits;
            result(y, x) = static_cast<int>(held >> count & ((1U << bits) - 1));
        }
    }
    return result;
}

template <class Number>
cv::Mat asDoubles(const cv::Mat& bytes, int samples) {
    cv::Mat_<double> result(bytes.rows, samples);
    for (int y = 0; y < bytes.rows; ++y) std::copy_n(bytes.ptr<Number>(y), samples, result[y]);
    return result;
}

/// One channel of `samples` a row.
cv::Mat decoded(const cv::Mat& bytes, int samples, SampleType type) {
    const auto as = [&](int depth) { return cv::Mat(bytes.rows, samples, depth, bytes.data, bytes.step); };
    if (type.kind == SampleType::Kind::Real) {
        return as(type.bits == 16 ? CV_16F : type.bits == 32 ? CV_32F : CV_64F);
    }
    if (type.kind == SampleType::Kind::Signed) {
        return as(type.bits == 8 ? CV_8S : type.bits == 16 ? CV_16S : CV_32S);
    }
    if (type.bits == 32) return asDoubles<std::uint32_t>(bytes, samples);
    return type.bits == 8 ? as(CV_8U) : type.bits == 16 ? as(CV_16U) : unpacked(bytes, samples, type.bits);
}

/// GDAL need not store a tile or strip that holds nothing. The library would read the file's first bytes for
/// it.
bool isStored(const TiffFile& file, std::uint32_t index) {
    if (TIFFGetStrileOffset(file.get(), index) != 0 ||
        file.tag<std::uint16_t>(TIFFTAG_COMPRESSION) == COMPRESSION_OJPEG) {
        return true;
    }
    TiffFile::check(TIFFGetStrileByteCount(file.get(), index) == 0);
    return false;
}

}  // namespace

SampleType sampleTypeOf(const TiffFile& file) {
    const int bits = file.tag<std::uint16_t>(TIFFTAG_BITSPERSAMPLE);
    const int format = file.tag<std::uint16_t>(TIFFTAG_SAMPLEFORMAT);
    const bool isUnsigned = format == SAMPLEFORMAT_UINT || format == SAMPLEFORMAT_VOID;
    if (isUnsigned && ((bits >= 1 && bits <= 16) || bits == 32)) return {SampleType::Kind::Unsigned, bits};
    if (format == SAMPLEFORMAT_INT && (bits == 8 || bits == 16 || bits == 32)) {
        return {SampleType::Kind::Signed, bits};
    }
    if (format == SAMPLEFORMAT_IEEEFP && (bits == 16 || bits == 32 || bits == 64)) {
        return {SampleType::Kind::Real, bits};
    }
    const char* kind = format == SAMPLEFORMAT_IEEEFP ? "floats"
                       : format > SAMPLEFORMAT_VOID  ? "complex numbers"
                                                     : "integers";
    throw std::runtime_error(cv::format("its samples are %d-bit %s, which cannot be filtered", bits, kind));
}

cv::Mat readSamples(const TiffFile& file, cv::Size size, int bands) {
    const SampleType type = sampleTypeOf(file);
    const bool isTiled = TIFFIsTiled(file.get()) != 0;
    const int planeCount = file.tag<std::uint16_t>(TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE ? bands : 1;
    const int planeBands = bands / planeCount;
    const std::uint32_t pieceWidth = isTiled ? file.tag<std::uint32_t>(TIFFTAG_TILEWIDTH) : size.width;
    const std::uint32_t pieceHeight =
        isTiled ? file.tag<std::uint32_t>(TIFFTAG_TILELENGTH)
                : std::min<std::uint32_t>(file.tag<std::uint32_t>(TIFFTAG_ROWSPERSTRIP), size.height);
    SizeLimit().add(pieceWidth, pieceHeight, planeBands);
    const cv::Size piece(static_cast<int>(pieceWidth), static_cast<int>(pieceHeight));
    const std::int64_t rowBytes = (std::int64_t{piece.width} * planeBands * type.bits + 7) / 8;
    TiffFile::check(rowBytes <= INT_MAX);
    cv::Mat bytes(piece.height, static_cast<int>(rowBytes), CV_8U);

    std::vector<cv::Mat> planes;
    for (int plane = 0; plane < planeCount; ++plane) {
        const cv::Mat& image = planes.emplace_back(size, CV_MAKETYPE(type.depth(), planeBands));
        for (int y = 0; y < size.height; y += piece.height) {
            for (int x = 0; x < size.width; x += piece.width) {
                const cv::Rect area = cv::Rect({x, y}, piece) & cv::Rect({}, size);
                const tmsize_t wanted = rowBytes * (isTiled ? piece.height : area.height);
                const std::uint32_t index = isTiled ? TIFFComputeTile(file.get(), x, y, 0, plane)
                                                    : TIFFComputeStrip(file.get(), y, plane);
                cv::Mat target = image(area).reshape(1);
                if (!isStored(file, index)) {
                    target = 0;
                    continue;
                }
                const auto read = isTiled ? &TIFFReadEncodedTile : &TIFFReadEncodedStrip;
                TiffFile::check(read(file.get(), index, bytes.data, wanted) == wanted);
                decoded(bytes.rowRange(0, area.height), area.width * planeBands, type)
                    .convertTo(target, image.depth());
            }
        }
    }
    return joined(planes);
}

cv::Mat readAsRgb(const TiffFile& file, cv::Size size) {
    const std::uint32_t pieces =
        TIFFIsTiled(file.get()) != 0 ? TIFFNumberOfTiles(file.get()) : TIFFNumberOfStrips(file.get());
    for (std::uint32_t index = 0; index < pieces; ++index) {
        if (!isStored(file, index)) {
            throw std::runtime_error("parts of it are not stored, and its colours are Lab or YCbCr");
        }
    }
    cv::Mat_<int> packed(size);
    TiffFile::check(TIFFReadRGBAImageOriented(file.get(), size.width, size.height,
                                              packed.ptr<std::uint32_t>(),
                                              file.tag<std::uint16_t>(TIFFTAG_ORIENTATION), 1) != 0);
    cv::Mat_<cv::Vec3b> image(size);
    std::transform(packed.begin(), packed.end(), image.begin(), [](std::uint32_t pixel) {
        return cv::Vec3b(TIFFGetR(pixel), TIFFGetG(pixel), TIFFGetB(pixel));
    });
    return image;
}

}  // namespace extblur
