// The libraries that read and write files. OpenImageIO does most; each other file here says why it does not.
//
// Faults are std::runtime_errors that give the cause, without the file's name. A reader gets a file that has
// its format's signature, and returns pages that are upright. A writer gets pages that its format can hold.
#pragma once

#include <filesystem>
#include <memory>

#include "extblur/picture.hpp"

namespace extblur {

using Path = std::filesystem::path;

Document readTiff(const Path& path);
Document readWebp(const Path& path);
Document readPam(const Path& path);
Document readHeif(const Path& path);
Document readJxl(const Path& path);
Document readFits(const Path& path);
Document readSunRaster(const Path& path);
Document readDicom(const Path& path);
Document readBmp(const Path& path);
/// `format` is OpenImageIO's name for it.
Document readWithOiio(const Path& path, const std::string& format);

/// `extension` names the format, whatever `path` ends in.
using Writer = void (*)(const Path& path, const std::string& extension, const Document& document);
void writeTiff(const Path& path, const std::string& extension, const Document& document);
void writeWebp(const Path& path, const std::string& extension, const Document& document);
void writeGif(const Path& path, const std::string& extension, const Document& document);
void writePam(const Path& path, const std::string& extension, const Document& document);
void writeHeif(const Path& path, const std::string& extension, const Document& document);
void writeJxl(const Path& path, const std::string& extension, const Document& document);
void writeWithOiio(const Path& path, const std::string& extension, const Document& document);
void writeWithOpenCv(const Path& path, const std::string& extension, const Document& document);

std::vector<uchar> encodedWithOiio(const std::string& extension, const Document& document);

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

/// The number in so many bytes from `at` on, the highest first. Bytes past the end are 0.
std::uint64_t bigEndianAt(std::string_view bytes, std::size_t at, std::size_t count);

/// The first `count` bytes, or all if there are fewer.
std::string startOf(const Path& path, std::size_t count);
std::vector<uchar> contentsOf(const Path& path);
void setContents(const Path& path, const uchar* bytes, std::size_t count);

}  // namespace extblur
