#include "extblur/image_file.hpp"

#include <array>
#include <fstream>
#include <random>

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#endif

#include "extblur/codecs/codec_messages.hpp"
#include "extblur/codecs/recognise.hpp"
#include "extblur/colour.hpp"
#include "extblur/formats.hpp"
#include "extblur/sidecars.hpp"

namespace extblur {
namespace {

namespace fs = std::filesystem;

/// A file that is removed unless it has been renamed.
class Draft {
public:
    explicit Draft(const Path& folder)
        : path_(folder / (".extblur-" + std::to_string(std::random_device()()))) {}
    Draft(const Draft&) = delete;
    Draft& operator=(const Draft&) = delete;
    ~Draft() {
        std::error_code ignored;
        fs::remove(path_, ignored);
    }

    const Path& path() const { return path_; }

private:
    Path path_;
};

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
    Document document = readByContent(path);
    if (document.pages.empty()) throw std::runtime_error("it has no picture");
    for (Picture& page : document.pages) {
        // Viewers pass over such a profile too.
        if (!isProfileFor(page.traits.profile, page.traits.model)) page.traits.profile.clear();
        const auto& resolution = page.traits.resolution;
        if (resolution && !(resolution->x > 0 && resolution->y > 0)) page.traits.resolution.reset();
    }
    checkSidecarsMarkNoHoles(path, document);
    return document;
}

/// For what can be read only once.
Document decodeCopy(const std::vector<uchar>& bytes) {
    const Draft copy(fs::temp_directory_path());
    setContents(copy.path(), bytes.data(), bytes.size());
    return decode(copy.path());
}

[[noreturn]] void throwSystemError() {
    throw std::runtime_error(std::generic_category().message(errno));
}

std::FILE* forBytes(std::FILE* stream) {
#ifdef _WIN32
    _setmode(_fileno(stream), _O_BINARY);
#endif
    return stream;
}

std::vector<uchar> allOf(std::FILE* stream) {
    std::vector<uchar> bytes;
    std::array<uchar, 1 << 16> block{};
    while (const std::size_t count = std::fread(block.data(), 1, block.size(), stream)) {
        bytes.insert(bytes.end(), block.begin(), block.begin() + count);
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

void replaceFile(const Path& path, const std::function<void(const Path&)>& write) {
    std::error_code absent;
    const fs::file_status old = fs::status(path, absent);
    if (fs::exists(old) && !fs::is_regular_file(old)) throw std::runtime_error("it is not an ordinary file");
    const Path target = fs::exists(old) ? fs::canonical(path) : path;  // a link stays a link
    const Draft draft(target.parent_path());
    setContents(draft.path(), nullptr, 0);  // for the system's own words if it cannot be made
    write(draft.path());
    if (fs::exists(old)) fs::permissions(draft.path(), old.permissions());
    fs::rename(draft.path(), target);
}

}  // namespace

Document readDocument(const Path& path) {
    if (isStandardStream(path)) {
        return naming("read", "standard input", [] { return decodeCopy(allOf(forBytes(stdin))); });
    }
    return naming("read", path, [&] {
        if (fs::is_directory(path)) throw std::runtime_error("it is a folder");
        if (fs::exists(path) && !fs::is_regular_file(path)) return decodeCopy(contentsOf(path));
        if (!std::ifstream(path)) throwSystemError();
        return decode(path);
    });
}

void checkOutputFormat(const Path& path) {
    if (formatOf(path) == nullptr) {
        throw FileError("cannot write " + path.string() +
                        ": its name must end in the extension of a format that extblur writes, such as .png, "
                        ".jpg or .tif");
    }
}

std::string writeDocument(const Path& path, const Document& document, Replaces replaces) {
    checkOutputFormat(path);
    const Format& format = *formatOf(path);
    return naming("write", path, [&] {
        const Fitted result = fitted(document, format);
        const std::string remark = remarkOn(result);
        if (replaces == Replaces::ItsInput && (result.losesSubstance || !document.changes.empty())) {
            throw std::runtime_error("it is the input, and the result " + remark);
        }
        replaceFile(path, [&](const Path& draft) {
            format.write(draft, format.extensions.front(), result.document);
        });
        return remark.empty() ? remark : path.string() + " " + remark;
    });
}

std::string writeToStandardOutput(const std::string& extension, const Document& document) {
    const Format& format = *formatOf("*" + extension);
    return naming("write", "standard output", [&] {
        const Fitted result = fitted(document, format);
        const Draft draft(fs::temp_directory_path());  // some writers go back to what they have written
        format.write(draft.path(), format.extensions.front(), result.document);
        const std::vector<uchar> bytes = contentsOf(draft.path());
        if (std::fwrite(bytes.data(), 1, bytes.size(), forBytes(stdout)) != bytes.size() ||
            std::fflush(stdout) != 0) {
            throwSystemError();
        }
        const std::string remark = remarkOn(result);
        return remark.empty() ? remark : "the output " + remark;
    });
}

}  // namespace extblur
