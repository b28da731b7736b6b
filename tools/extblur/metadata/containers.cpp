#include "extblur/metadata/containers.hpp"

namespace extblur {
namespace {

/// Where the parts of a piece lie, from its start.
struct Framing {
    std::size_t typeAt;
    std::size_t bodyAt;
    std::uint64_t bodyBytes;
    std::size_t bytesAfter = 0;
};

template <class Frame>
Pieces piecesIn(std::string_view bytes, std::size_t skipped, const Frame& frame, std::string_view last = "") {
    Pieces pieces{{}, bytes.substr(std::min(skipped, bytes.size()))};
    for (std::string_view& rest = pieces.rest; pieces.all.empty() || pieces.all.back().type != last;) {
        const Framing next = frame(rest);
        if (next.bodyAt > rest.size() || next.bodyBytes > rest.size() - next.bodyAt) break;
        pieces.all.push_back({rest.substr(next.typeAt, 4), rest.substr(next.bodyAt, next.bodyBytes),
                              rest.substr(0, next.bodyAt + next.bodyBytes + next.bytesAfter)});
        rest.remove_prefix(pieces.all.back().whole.size());
    }
    return pieces;
}

}  // namespace

std::string_view Pieces::bodyOf(std::string_view type) const {
    const auto found =
        std::find_if(all.begin(), all.end(), [&](const Piece& piece) { return piece.type == type; });
    return found != all.end() ? found->body : "";
}

Pieces jpegSegmentsOf(std::string_view file) {
    enum { kFirstSegment = 0xC0, kFirstRestart = 0xD0, kStart = 0xD8, kEnd = 0xD9, kFill = 0xFF };
    Pieces pieces;
    for (std::size_t at = 0; (at = file.find('\xFF', at)) != file.npos;) {
        const std::uint64_t marker = bigEndianAt(file, at + 1, 1);
        if (marker < kFirstSegment || (marker >= kFirstRestart && marker <= kStart) || marker == kFill) {
            ++at;
            continue;
        }
        const std::string_view whole =
            file.substr(at, 2 + (marker == kEnd ? 0 : bigEndianAt(file, at + 2, 2)));
        pieces.all.push_back(
            {whole.substr(1, 1), whole.substr(std::min<std::size_t>(4, whole.size())), whole});
        at += whole.size();
        if (marker != kEnd) continue;
        pieces.rest = file.substr(at);
        break;
    }
    return pieces;
}

Pieces pngChunksOf(std::string_view file) {
    return piecesIn(
        file, 8,
        [](std::string_view rest) {
            return Framing{4, 8, bigEndianAt(rest, 0, 4), 4};
        },
        "IEND");
}

Pieces webpChunksOf(std::string_view file) {
    return piecesIn(file, 12, [](std::string_view rest) {
        std::uint64_t length = 0;
        for (std::size_t at = 7; at >= 4; --at) length = length << 8U | bigEndianAt(rest, at, 1);
        return Framing{0, 8, length, length % 2};
    });
}

Pieces boxesIn(std::string_view bytes, std::size_t skipped) {
    return piecesIn(bytes, skipped, [](std::string_view rest) {
        const std::uint64_t length = bigEndianAt(rest, 0, 4);
        if (length == 1) return Framing{4, 16, bigEndianAt(rest, 8, 8) - 16};
        return Framing{4, 8, (length == 0 ? rest.size() : length) - 8};
    });
}

void leaveBehindTrailer(std::string_view rest, Document& document) {
    using namespace std::string_view_literals;
    if (rest.find_first_not_of("\0\xFF \r\n"sv) != rest.npos) {
        document.leaveBehind("the data after its picture");
    }
}

}  // namespace extblur
