#include "extblur/tiff_tag.hpp"

namespace extblur {

int tiffTag(const std::vector<unsigned char>& bytes, std::size_t start, unsigned tag) {
    constexpr std::size_t kMagic = 42;
    constexpr std::size_t kEntryBytes = 12;
    const bool isBigEndian = start < bytes.size() && bytes[start] == 'M';
    const auto number = [&](std::size_t offset, std::size_t length) {
        std::size_t value = 0;
        if (start + offset + length > bytes.size()) return value;
        for (std::size_t i = 0; i < length; ++i) {
            value = value * 256 + bytes[start + offset + (isBigEndian ? i : length - 1 - i)];
        }
        return value;
    };
    if (number(2, 2) != kMagic) return 0;
    const std::size_t directory = number(4, 4);
    for (std::size_t i = 0; i < number(directory, 2); ++i) {
        const std::size_t entry = directory + 2 + i * kEntryBytes;
        if (number(entry, 2) == tag) return static_cast<int>(number(entry + 8, 2));
    }
    return 0;
}

}  // namespace extblur
