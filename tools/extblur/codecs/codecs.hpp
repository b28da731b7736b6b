// The libraries that read and write files. OpenImageIO does most; each other file here says why it does not.
//
// Faults are std::runtime_errors that give the cause, without the file's name. A reader gets a file that has
// its format's signature, and returns the pages as they lie. An encoder gets pages that its format can hold.
// It works in memory, as several libraries miss a full disk.
#pragma once

#include <cstdio>
#include <filesystem>
#include <functional>
#include <memory>

#include "extblur/picture.hpp"

namespace extblur {

using Path = std::filesystem::path;

using Reader = std::function<Document(const Path&)>;
Document readTiff(const Path& path);
Document readWebp(const Path& path);
Document readPnm(const Path& path);
Document readPam(const Path& path);
Document readHeif(const Path& path);
Document readJxl(const Path& path);
Document readFits(const Path& path);
Document readSunRaster(const Path& path);
Document readDicom(const Path& path);
Document readBmp(const Path& path);
/// `format` is OpenImageIO's name for it.
Document readWithOiio(const Path& path, const std::string& format);

/// Adds to the pages what the file says of them and their reader does not pass on.
using Describer = void (*)(std::string_view file, Document& document);
void describeTiff(std::string_view file, Document& document);
void describeJpeg(std::string_view file, Document& document);
void describePng(std::string_view file, Document& document);
void describeGif(std::string_view file, Document& document);
void describeExr(std::string_view file, Document& document);
void describeJp2(std::string_view file, Document& document);
void describeBmp(std::string_view file, Document& document);
void describePnm(std::string_view file, Document& document);
void describeRadiance(std::string_view file, Document& document);

using Encoder = Bytes (*)(const std::string& extension, const Document& document);
Bytes encodeTiff(const std::string& extension, const Document& document);
Bytes encodeJpeg(const std::string& extension, const Document& document);
Bytes encodePng(const std::string& extension, const Document& document);
Bytes encodeWebp(const std::string& extension, const Document& document);
Bytes encodeGif(const std::string& extension, const Document& document);
Bytes encodeExr(const std::string& extension, const Document& document);
Bytes encodePam(const std::string& extension, const Document& document);
Bytes encodePnm(const std::string& extension, const Document& document);
Bytes encodePfm(const std::string& extension, const Document& document);
Bytes encodeRadiance(const std::string& extension, const Document& document);
Bytes encodeSunRaster(const std::string& extension, const Document& document);
Bytes encodeHeif(const std::string& extension, const Document& document);
Bytes encodeJxl(const std::string& extension, const Document& document);
Bytes encodeWithOiio(const std::string& extension, const Document& document);

/// Whether the file itself has what GDAL must read.
bool isTiffMap(const Path& path);
bool isJp2Map(const Path& path);

/// A GIF counts a frame's time in ticks.
constexpr int kGifTickMilliseconds = 10;
constexpr int kMaxGifNumber = 65535;

/// Counts what a file claims to hold, and refuses it as soon as that passes a limit.
class SizeLimit {
public:
    void add(std::uint64_t width, std::uint64_t height, std::uint64_t bands, double pages = 1);

private:
    double pixels_ = 0;
    double samples_ = 0;
};

/// Removes alpha if every page has only this level in it.
void dropAlphaThatIsAll(int level, Document& document);

/// Takes charge of what a C library has allocated.
template <class Object, class Release>
std::unique_ptr<Object, Release> owned(Object* object, Release release) {
    return {object, release};
}

/// Null if it cannot be opened.
inline auto openFile(const Path& path, const char* mode) {
    return owned(std::fopen(path.string().c_str(), mode), [](std::FILE* open) { std::fclose(open); });
}

inline std::string lowerExtensionOf(const Path& path) {
    return cv::toLowerCase(path.extension().string());
}

/// The number in so many bytes from `at` on, the highest first. Bytes past the end are 0.
std::uint64_t bigEndianAt(std::string_view bytes, std::size_t at, std::size_t count);
/// The other way.
Bytes bigEndian(std::uint64_t number, std::size_t count);

bool startsWith(std::string_view bytes, std::string_view start);

template <class Value>
bool isAmong(const Value& value, std::initializer_list<std::decay_t<Value>> values) {
    return std::find(values.begin(), values.end(), value) != values.end();
}

/// A name from a file, as a message can show it.
std::string inQuotes(std::string_view name);

inline const uchar* dataOf(std::string_view bytes) {
    return reinterpret_cast<const uchar*>(bytes.data());
}

/// The first `count` bytes, or all if there are fewer.
Bytes startOf(const Path& path, std::size_t count);
Bytes contentsOf(const Path& path);

}  // namespace extblur
