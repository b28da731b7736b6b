#include "extblur/image_file.hpp"

#include <array>

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#endif

#include "extblur/codecs/codec_messages.hpp"
#include "extblur/codecs/recognise.hpp"
#include "extblur/colour.hpp"
#include "extblur/fit.hpp"
#include "extblur/maps.hpp"
#include "extblur/sidecars.hpp"

namespace extblur {
namespace {

namespace fs = std::filesystem;

/// Gives whatever `action` throws, but for a lack of memory, the form of a FileError.
template <class Action>
auto naming(const char* verb, const Path& path, const Action& action) {
    std::string cause;
    try {
        const CodecMessages silence;
        return action();
    } catch (const std::bad_alloc&) {
        throw;
    } catch (const cv::Exception& error) {
        if (error.code == cv::Error::StsNoMem) throw std::bad_alloc();
        cause = error.err;
    } catch (const fs::filesystem_error& error) {
        cause = error.code().message();
    } catch (const std::exception& error) {
        cause = error.what();
    }
    throw FileError(std::string("cannot ") + verb + " " + path.string() + ": " +
                    cause.substr(0, cause.find('\n')));
}

Document decode(const Path& path) {
    if (fs::file_size(path) == 0) throw std::runtime_error("the file is empty");
    Document document = readByContent(nameWithSidecars(path));
    for (Picture& page : document.pages) {
        Traits& traits = page.traits;
        // Viewers pass over such a profile too.
        if (!traits.profile.empty() && !isProfileFor(traits.profile, traits.model)) {
            document.leaveBehind("its colour profile, which does not suit its bands");
            traits.profile.clear();
        }
        if (traits.resolution && !(traits.resolution->x > 0 && traits.resolution->y > 0)) {
            traits.resolution.reset();
        }
        // A position is that of the pixels as they lie.
        if (!traits.map.hasPosition) turnUpright(page);
    }
    return document;
}

/// For what can be read only once.
Document decodeCopy(const Bytes& bytes) {
    return decode(Draft(fs::temp_directory_path(), bytes).path());
}

std::FILE* forBytes(std::FILE* stream) {
#ifdef _WIN32
    _setmode(_fileno(stream), _O_BINARY);
#endif
    return stream;
}

Bytes allOf(std::FILE* stream) {
    Bytes bytes;
    std::array<char, 1 << 16> block{};
    while (const std::size_t count = std::fread(block.data(), 1, block.size(), stream)) {
        bytes.append(block.data(), count);
    }
    if (std::ferror(stream) != 0) throwSystemError();
    return bytes;
}

/// On what the result lacks of the input. Empty if that is nothing.
std::string remarkOn(const Fitted& result) {
    std::string remark;
    for (const std::string& loss : result.losses) {
        remark += (remark.empty() ? "cannot hold " : ", nor ") + loss;
    }
    for (const std::string& change : result.document.changes) {
        remark += (remark.empty() ? "differs: " : "; ") + change;
    }
    return remark;
}

/// The picture's file comes first.
std::vector<File> encode(const Path& path, const Format& format, const Document& document) {
    if (document.pages.front().traits.map.source) return encodeMap(path, format, document);
    std::vector<File> files;
    files.push_back({path, format.encode(format.extensions.front(), document)});
    return files;
}

}  // namespace

Document readDocument(const Path& path) {
    if (isStandardStream(path)) {
        return naming("read", "standard input", [] { return decodeCopy(allOf(forBytes(stdin))); });
    }
    return naming("read", path, [&] {
        if (fs::is_directory(path)) throw std::runtime_error("it is a folder");
        const auto file = openFile(path, "rb");
        if (!file) throwSystemError();
        return fs::is_regular_file(path) ? decode(path) : decodeCopy(allOf(file.get()));
    });
}

void checkOutputFormat(const Path& path) {
    if (formatOf(path) == nullptr) {
        throw FileError("cannot write " + path.string() +
                        ": its name must end in the extension of a format that extblur writes, such as .png, "
                        ".jpg or .tif");
    }
}

std::string writeDocument(const Path& path, const Document& document) {
    checkOutputFormat(path);
    const Format& format = *formatOf(path);
    return naming("write", path, [&] {
        const Fitted result = fitted(document, format);
        const std::string remark = remarkOn(result);
        if (document.replacesItsFile && !remark.empty()) {
            throw std::runtime_error("it is the input, and the result " + remark);
        }
        replaceWithSidecars(encode(nameWithSidecars(path), format, result.document),
                            document.replacesItsFile);
        return remark.empty() ? remark : path.string() + " " + remark;
    });
}

std::string writeToStandardOutput(const std::string& extension, const Document& document) {
    const Format& format = *formatOf("*" + extension);
    return naming("write", "standard output", [&] {
        Fitted result = fitted(document, format);
        const std::vector<File> files = encode("output" + extension, format, result.document);
        if (files.size() > 1) {
            result.losses.emplace_back("the map's position or holes, which need a file beside it");
        }
        const Bytes& bytes = files.front().bytes;
        if (std::fwrite(bytes.data(), 1, bytes.size(), forBytes(stdout)) != bytes.size() ||
            std::fflush(stdout) != 0) {
            throwSystemError();
        }
        const std::string remark = remarkOn(result);
        return remark.empty() ? remark : "the output " + remark;
    });
}

}  // namespace extblur
