// The pieces of which files are made. The codecs' libraries do not tell of those that they pass over.
#pragma once

#include "extblur/codecs/codecs.hpp"

namespace extblur {

struct Piece {
    std::string_view type;
    std::string_view body;
    std::string_view whole;  ///< with its length and checksum
};

struct Pieces {
    std::vector<Piece> all{};
    std::string_view rest{};  ///< after the last whole piece

    /// Of the first piece of this type, or nothing.
    std::string_view bodyOf(std::string_view type) const;
};

/// The segments, up to the end of the first picture. Each one's type is its marker's second byte.
Pieces jpegSegmentsOf(std::string_view file);
Pieces pngChunksOf(std::string_view file);
Pieces webpChunksOf(std::string_view file);
/// Of JPEG 2000 and HEIF. `skipped` bytes come first.
Pieces boxesIn(std::string_view bytes, std::size_t skipped = 0);

/// Notes what follows a file's last piece, unless that is padding.
void leaveBehindTrailer(std::string_view rest, Document& document);

}  // namespace extblur
