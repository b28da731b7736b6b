#include "extblur/image_file.hpp"

#include <fstream>
#include <random>

#include "extblur/codecs/codec_messages.hpp"
#include "extblur/colour.hpp"
#include "extblur/formats.hpp"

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
    for (const auto read : {&readTiff, &readWebp, &readPam, &readWithOpenCv, &readWithOiio}) {
        std::optional<Document> document = read(path);
        if (!document) continue;
        if (document->pages.empty()) throw std::runtime_error("it has no picture");
        for (Picture& page : document->pages) {
            // Viewers pass over such a profile too.
            if (!isProfileFor(page.traits.profile, page.traits.model)) page.traits.profile.clear();
            const auto& resolution = page.traits.resolution;
            if (resolution && !(resolution->x > 0 && resolution->y > 0)) page.traits.resolution.reset();
        }
        return std::move(*document);
    }
    throw std::runtime_error("it is not in a format that extblur reads");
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
    return naming("read", path, [&] {
        if (fs::is_directory(path)) throw std::runtime_error("it is a folder");
        if (fs::exists(path) && !fs::is_regular_file(path)) {  // a pipe can be read only once
            const std::vector<uchar> bytes = contentsOf(path);
            const Draft copy(fs::temp_directory_path());
            setContents(copy.path(), bytes.data(), bytes.size());
            return decode(copy.path());
        }
        if (!std::ifstream(path)) throw std::runtime_error(std::generic_category().message(errno));
        return decode(path);
    });
}

void checkOutputFormat(const Path& path) {
    if (formatOf(path) == nullptr) {
        throw FileError("cannot write " + path.string() +
                        ": its name must end in an image format's extension, such as .png, .jpg or .tif");
    }
}

std::string writeDocument(const Path& path, const Document& document, Replaces replaces) {
    checkOutputFormat(path);
    const Format& format = *formatOf(path);
    return naming("write", path, [&] {
        const Fitted result = fitted(document, format);
        std::string remark;
        for (const std::string& loss : result.losses) {
            remark += (remark.empty() ? "cannot hold " : ", nor ") + loss;
        }
        if (!document.changedBands.empty()) {
            remark += (remark.empty() ? "differs: " : "; ") + document.changedBands;
        }
        if (replaces == Replaces::ItsInput && (result.losesPagesOrBands || !document.changedBands.empty())) {
            throw std::runtime_error("it is the input, and the result " + remark);
        }
        replaceFile(path, [&](const Path& draft) {
            format.write(draft, format.extensions.front(), result.document);
        });
        return remark.empty() ? remark : path.string() + " " + remark;
    });
}

}  // namespace extblur
