// OpenImageIO encodes the frames, but gives them one pace and endless plays, and some of its versions ignore
// the pace too. So giflib finds the blocks that hold these, and they are set afterwards.
#include <gif_lib.h>

#include "extblur/codecs/codecs.hpp"

namespace extblur {
namespace {

struct Span {
    std::ptrdiff_t begin = 0;
    std::ptrdiff_t end = 0;
};

/// Walks over the records of a GIF in memory.
class GifRecords {
public:
    explicit GifRecords(const std::vector<uchar>& bytes) : bytes_(bytes) {
        int error = 0;
        file_.reset(DGifOpen(this, &read, &error));
        check(file_ != nullptr);
    }

    /// Where the extensions of one kind lie, each with its introducer and terminator.
    std::vector<Span> extensions(int kind) {
        std::vector<Span> found;
        for (GifRecordType type = UNDEFINED_RECORD_TYPE; type != TERMINATE_RECORD_TYPE;) {
            const std::ptrdiff_t begin = position_;
            check(DGifGetRecordType(file_.get(), &type));
            if (type == IMAGE_DESC_RECORD_TYPE) skipImage();
            if (type == EXTENSION_RECORD_TYPE && skipExtension() == kind) found.push_back({begin, position_});
        }
        return found;
    }

private:
    struct Closer {
        void operator()(GifFileType* file) const { DGifCloseFile(file, nullptr); }
    };

    static void check(bool isDone) {
        if (!isDone) throw std::runtime_error("the GIF encoder's result cannot be read back");
    }

    static int read(GifFileType* file, GifByteType* out, int wanted) {
        auto& self = *static_cast<GifRecords*>(file->UserData);
        const auto next = self.bytes_.begin() + self.position_;
        const auto count = std::min<std::ptrdiff_t>(wanted, self.bytes_.end() - next);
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

    const std::vector<uchar>& bytes_;
    std::ptrdiff_t position_ = 0;
    std::unique_ptr<GifFileType, Closer> file_;
};

void setShort(std::vector<uchar>& bytes, std::ptrdiff_t at, int value) {
    value = std::min(value, kMaxGifNumber);
    bytes.at(at) = static_cast<uchar>(value);
    bytes.at(at + 1) = static_cast<uchar>(value >> 8);
}

void setFrameTimes(std::vector<uchar>& bytes, const std::vector<Picture>& frames) {
    constexpr int kDelayOffset = 4;
    const std::vector<Span> controls = GifRecords(bytes).extensions(GRAPHICS_EXT_FUNC_CODE);
    for (std::size_t i = 0; i < frames.size(); ++i) {
        const int ticks = (frames[i].shownMilliseconds() + kGifTickMilliseconds / 2) / kGifTickMilliseconds;
        setShort(bytes, controls.at(i).begin + kDelayOffset, std::max(ticks, 1));
    }
}

/// The encoder's one application extension ends with the number of plays after the first.
void setPlays(std::vector<uchar>& bytes, int plays) {
    const Span loop = GifRecords(bytes).extensions(APPLICATION_EXT_FUNC_CODE).at(0);
    if (plays == 1) {
        bytes.erase(bytes.begin() + loop.begin, bytes.begin() + loop.end);
    } else {
        setShort(bytes, loop.end - 3, std::max(plays - 1, 0));
    }
}

}  // namespace

void writeGif(const Path& path, const std::string& extension, const Document& document) {
    std::vector<uchar> bytes = encodedWithOiio(extension, document);
    setFrameTimes(bytes, document.pages);
    setPlays(bytes, document.plays);
    setContents(path, bytes.data(), bytes.size());
}

}  // namespace extblur
