// The libraries that read and write files. OpenImageIO does most; each other file here says why it does not.
//
// Faults are std::runtime_errors that give the cause, without the file's name. A reader returns nothing for a
// file that is not in its formats, and pages that are upright. A writer gets pages that its format can hold.
#pragma once

#include <filesystem>

#include "extblur/picture.hpp"

namespace extblur {

using Path = std::filesystem::path;

std::optional<Document> readTiff(const Path& path);
std::optional<Document> readWebp(const Path& path);
std::optional<Document> readPam(const Path& path);
std::optional<Document> readWithOiio(const Path& path);
std::optional<Document> readWithOpenCv(const Path& path);

/// `extension` names the format, whatever `path` ends in.
using Writer = void (*)(const Path& path, const std::string& extension, const Document& document);
void writeTiff(const Path& path, const std::string& extension, const Document& document);
void writeWebp(const Path& path, const std::string& extension, const Document& document);
void writeGif(const Path& path, const std::string& extension, const Document& document);
void writePam(const Path& path, const std::string& extension, const Document& document);
void writeWithOiio(const Path& path, const std::string& extension, const Document& document);
void writeWithOpenCv(const Path& path, const std::string& extension, const Document& document);

std::vector<uchar> encodedWithOiio(const std::string& extension, const Document& document);

/// A GIF counts a frame's time in ticks.
constexpr int kGifTickMilliseconds = 10;
constexpr int kMaxGifNumber = 65535;

/// Exif's number from 1 to 8, for a block that may begin with "Exif".
int orientationIn(const uchar* exif, std::size_t bytes);

/// Counts what a file claims to hold, and refuses it as soon as that passes a limit.
class SizeLimit {
public:
    void add(std::uint64_t width, std::uint64_t height, std::uint64_t bands);

private:
    double pixels_ = 0;
    double samples_ = 0;
};

bool beginsWith(const Path& path, std::string_view signature, std::size_t skipped = 0);
std::vector<uchar> contentsOf(const Path& path);
void setContents(const Path& path, const uchar* bytes, std::size_t count);

}  // namespace extblur
