// TIFF goes through libtiff itself. OpenImageIO misreads white-is-zero at any depth but 8, and CMYK with
// alpha, and writes three grey bands as RGB.
#pragma once

#include <tiffio.h>

#include "extblur/codecs/codecs.hpp"

namespace extblur {

class TiffFile {
public:
    /// For reading.
    explicit TiffFile(const Path& path);
    /// For writing into `bytes`, which are complete once this is closed.
    TiffFile(Bytes& bytes, const std::string& mode);
    ~TiffFile();
    TiffFile(const TiffFile&) = delete;
    TiffFile& operator=(const TiffFile&) = delete;

    TIFF* get() const { return file_; }

    /// Of the present page.
    cv::Size size() const { return {tag<int>(TIFFTAG_IMAGEWIDTH), tag<int>(TIFFTAG_IMAGELENGTH)}; }

    /// Throws the library's first complaint unless `isDone`.
    static void check(bool isDone);

    /// Whether a page so far has had more samples than its tags explain. The library calls those unspecified.
    static bool hasUnexplainedSamples();

    /// `fallback` if the page has no such tag, and TIFF gives it no default.
    template <class Value>
    Value tag(std::uint32_t number, Value fallback = {}) const {
        TIFFGetFieldDefaulted(file_, number, &fallback);
        return fallback;
    }

    template <class... Values>
    void set(std::uint32_t number, Values... values) const {
        check(TIFFSetField(file_, number, values...) != 0);
    }

private:
    /// Takes the library's messages, and then gives them back to GDAL.
    struct Listener {
        Listener();
        ~Listener();
        Listener(const Listener&) = delete;
        Listener& operator=(const Listener&) = delete;

        TIFFErrorHandler earlierErrors;
        TIFFErrorHandler earlierWarnings;
    } listener_;
    Bytes* bytes_ = nullptr;
    std::uint64_t position_ = 0;
    TIFF* file_;
};

}  // namespace extblur
