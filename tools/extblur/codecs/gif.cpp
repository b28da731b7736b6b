// OpenImageIO encodes the frames, but gives them one pace and endless plays, and some of its versions ignore
// the pace too. So giflib finds the blocks that hold these, and they are set afterwards. It
// finds the comments and other extensions of an input too.
#include <gif_lib.h>

#include "extblur/metadata/containers.hpp"

namespace extblur {
namespace {

struct Span {
    std::ptrdiff_t begin = 0;
    std::ptrdiff_t end = 0;
};

/// Walks over the records of a GIF in memory.
class GifRecords {
public:
    explicit GifRecords(std::string_view bytes) : bytes_(bytes) {
        int error = 0;
        file_.reset(DGifOpen(this, &read, &error));
        check(file_ != nullptr);
    }

    /// Where the extensions of one kind lie, or of all, each with its introducer and terminator.
    std::vector<Span> extensions(std::optional<int> kind = {}) {
        std::vector<Span> found;
        for (GifRecordType type = UNDEFINED_RECORD_TYPE; type != TERMINATE_RECORD_TYPE;) {
            const std::ptrdiff_t begin = position_;
            check(DGifGetRecordType(file_.get(), &type));
            if (type == IMAGE_DESC_RECORD_TYPE) skipImage();
            if (type != EXTENSION_RECORD_TYPE) continue;
            if (const int code = skipExtension(); code == kind.value_or(code)) {
                found.push_back({begin, position_});
            }
        }
        return found;
    }

    std::string_view rest() const { return bytes_.substr(position_); }

private:
    struct Closer {
        void operator()(GifFileType* file) const { DGifCloseFile(file, nullptr); }
    };

    static void check(bool isDone) {
        if (!isDone) throw std::runtime_error("giflib cannot follow its records");
    }

    static int read(GifFileType* file, GifByteType* out, int wanted) {
        auto& self = *static_cast<GifRecords*>(file->UserData);
        const auto* next = dataOf(self.bytes_) + self.position_;
        const auto count = std::min(std::ptrdiff_t{wanted},
                                    static_cast<std::ptrdiff_t>(self.bytes_.size()) - self.position_);
        std::copy_n(next, count, out);
        self.position_ += count;
        return static_cast<int>(count);
    }

    void skipImage() {
        int codeSize = 0;
        GifByteType* block = nullptr;
        check(DGifGetImageDesc(file_.get()) && DGifGetCode(file_.get(), &codeSize, &block));
        while (block != nullptr) check(DGifGetCodeNext(file_.get(), &block));
    }

    int skipExtension() {
        int kind = 0;
        GifByteType* block = nullptr;
        check(DGifGetExtension(file_.get(), &kind, &block));
        while (block != nullptr) check(DGifGetExtensionNext(file_.get(), &block));
        return kind;
    }

    std::string_view bytes_;
    std::ptrdiff_t position_ = 0;
    std::unique_ptr<GifFileType, Closer> file_;
};

void setShort(Bytes& bytes, std::ptrdiff_t at, int value) {
    value = std::min(value, kMaxGifNumber);
    bytes.at(at) = static_cast<char>(value);
    bytes.at(at + 1) = static_cast<char>(value >> 8);
}

void setFrameTimes(Bytes& bytes, const std::vector<Picture>& frames) {
    constexpr int kDelayOffset = 4;
    const std::vector<Span> controls = GifRecords(bytes).extensions(GRAPHICS_EXT_FUNC_CODE);
    for (std::size_t i = 0; i < frames.size(); ++i) {
        const int ticks = (frames[i].shownMilliseconds() + kGifTickMilliseconds / 2) / kGifTickMilliseconds;
        setShort(bytes, controls.at(i).begin + kDelayOffset, std::max(ticks, 1));
    }
}

/// The encoder's one application extension ends with the number of plays after the first.
void setPlays(Bytes& bytes, int plays) {
    const Span loop = GifRecords(bytes).extensions(APPLICATION_EXT_FUNC_CODE).at(0);
    if (plays == 1) {
        bytes.erase(bytes.begin() + loop.begin, bytes.begin() + loop.end);
    } else {
        setShort(bytes, loop.end - 3, std::max(plays - 1, 0));
    }
}

void describeGifExtension(std::string_view whole, Traits& traits) {
    const std::string_view title = whole.substr(3, 8);
    if (bigEndianAt(whole, 1, 1) == COMMENT_EXT_FUNC_CODE) {
        traits.blocks.push_back({"a comment", Bytes(whole)});
    } else if (title == "ICCRGBG1") {
        traits.blocks.push_back({"the colour profile", Bytes(whole), "", Block::Role::Levels});
    } else if (bigEndianAt(whole, 1, 1) != GRAPHICS_EXT_FUNC_CODE &&
               !isAmong(title, {"NETSCAPE", "ANIMEXTS"})) {
        traits.blocks.push_back(
            {title == "XMP Data" ? Block::kXmp : "its extension " + inQuotes(title), Bytes(whole)});
    }
}

}  // namespace

void describeGif(std::string_view file, Document& document) {
    if (const auto aspect = static_cast<double>(bigEndianAt(file, 12, 1)); aspect != 0) {
        for (Picture& page : document.pages) {
            page.traits.resolution = {64, aspect + 15, Resolution::Unit::None};
        }
    }
    try {
        GifRecords records(file);
        for (const Span& span : records.extensions()) {
            describeGifExtension(file.substr(span.begin, span.end - span.begin),
                                 document.pages.front().traits);
        }
        leaveBehindTrailer(records.rest(), document);
    } catch (const std::runtime_error&) {
        document.leaveBehind("its damaged records");
    }
}

Bytes encodeGif(const std::string& extension, const Document& document) {
    Bytes file = encodeWithOiio(extension, document);
    setFrameTimes(file, document.pages);
    setPlays(file, document.plays);
    for (const Block& block : document.pages.front().traits.blocks) file.insert(file.size() - 1, block.bytes);
    return file;
}

}  // namespace extblur
