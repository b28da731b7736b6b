#include "extblur/metadata/tiff_metadata.hpp"

#include <tiff.h>

#include <regex>

#include "extblur/metadata/exif.hpp"

namespace extblur {
namespace {

enum { kLayersField = 37724, kGdalNoDataField = 42113 };

/// Whether it says how the old pixels were stored, or is written from the page's traits.
bool isWrittenAnew(int number) {
    constexpr std::pair<int, int> kRanges[] = {
        {TIFFTAG_SUBFILETYPE, TIFFTAG_FILLORDER},        {TIFFTAG_STRIPOFFSETS, TIFFTAG_STRIPOFFSETS},
        {TIFFTAG_SAMPLESPERPIXEL, TIFFTAG_PLANARCONFIG}, {TIFFTAG_FREEOFFSETS, TIFFTAG_RESOLUTIONUNIT},
        {TIFFTAG_PREDICTOR, TIFFTAG_PREDICTOR},          {TIFFTAG_TILEWIDTH, TIFFTAG_INKSET},
        {TIFFTAG_EXTRASAMPLES, TIFFTAG_SMAXSAMPLEVALUE}, {TIFFTAG_INDEXED, TIFFTAG_JPEGTABLES},
        {TIFFTAG_JPEGPROC, TIFFTAG_REFERENCEBLACKWHITE}, {TIFFTAG_MATTEING, TIFFTAG_TILEDEPTH},
        {TIFFTAG_ICCPROFILE, TIFFTAG_ICCPROFILE},        {TIFFTAG_LERC_PARAMETERS, TIFFTAG_LERC_PARAMETERS}};
    return isMapField(number) || std::any_of(std::begin(kRanges), std::end(kRanges), [&](const auto& range) {
               return number >= range.first && number <= range.second;
           });
}

/// An unknown field of bytes or long integers may point into the old file, or hold a picture.
bool canBeMoved(const TiffField& field) {
    enum {
        kWindowsTitle = 40091,
        kWindowsSubject = 40095,
        kImageJCounts = 50838,
        kImageJData,
        kGeoMetadata = 50909
    };
    return isAmong(field.type, {TIFF_ASCII, TIFF_SHORT, TIFF_SSHORT, TIFF_RATIONAL, TIFF_SRATIONAL,
                                TIFF_FLOAT, TIFF_DOUBLE}) ||
           (field.number >= kWindowsTitle && field.number <= kWindowsSubject) ||
           isAmong(field.number, {TIFFTAG_RICHTIFFIPTC, TIFFTAG_EXIFIFD, TIFFTAG_GPSIFD, kImageJCounts,
                                  kImageJData, kGeoMetadata});
}

/// ImageJ's, tifffile's or OME's; else nothing.
std::string stackDescriptionIn(const TiffFields& fields) {
    const TiffField* field = fieldNumbered(TIFFTAG_IMAGEDESCRIPTION, fields);
    const std::string_view text = field != nullptr ? field->values.substr(0, field->values.find('\0')) : "";
    const bool isOfStack =
        startsWith(text, "ImageJ=") || startsWith(text, "{\"shape\"") || text.find("<OME") != text.npos;
    return std::string(isOfStack ? text : "");
}

/// ImageJ and tifffile can store a whole stack behind one page's tags.
void checkStackIsWhole(const Document& document) {
    const std::string& description = document.pages.front().traits.description;
    std::smatch images;
    const bool claimsMore = startsWith(description, "ImageJ=") && document.pages.size() == 1 &&
                            document.pages.front().bands.channels() == 1 &&
                            std::regex_search(description, images, std::regex("\nimages=(\\d+)")) &&
                            images[1] != "1";
    if (claimsMore || description.find("\"truncated\": true") != std::string::npos) {
        throw std::runtime_error("it is a stack whose later images have no TIFF pages");
    }
}

void describeTiffPage(const TiffView& tiff, const TiffFields& fields, Traits& traits, Document& document) {
    traits.orientation = adoptExif(tiff, fields, traits);
    traits.description = stackDescriptionIn(fields);
    const std::vector<double> extras = tiff.valuesOf(TIFFTAG_EXTRASAMPLES, fields);
    if (traits.map.source) {
        traits.isPremultiplied = std::count(extras.begin(), extras.end(), EXTRASAMPLE_ASSOCALPHA) > 0;
    }
    const bool hasPalette = tiff.valueOf(TIFFTAG_PHOTOMETRIC, fields, 0) == PHOTOMETRIC_PALETTE;
    TiffFields carried;
    for (const TiffField& field : fields) {
        if (isWrittenAnew(field.number) || (field.number == TIFFTAG_COLORMAP && hasPalette)) continue;
        if (field.number == TIFFTAG_XMLPACKET || field.number == TIFFTAG_PHOTOSHOP) {
            traits.blocks.push_back(
                {field.number == TIFFTAG_XMLPACKET ? Block::kXmp : Block::kPhotoshop, Bytes(field.values)});
        } else if (field.number == kLayersField) {
            document.noteChange("the layers are merged");
        } else if (field.number == TIFFTAG_TRANSFERFUNCTION) {
            document.noteChange("its transfer function is dropped");
        } else if (fieldNumbered(EXIFTAG_MAKERNOTE, field.fields) != nullptr) {
            document.leaveBehind("its maker's note");
        } else if (!canBeMoved(field)) {
            document.leaveBehind("its field " + std::to_string(field.number));
        } else {
            carried.push_back(field);
        }
    }
    if (!carried.empty()) traits.blocks.push_back({Block::kExif, tiff.blockOf(carried)});
}

/// They point into the blocks.
TiffFields fieldsOfBlocks(const std::vector<Block>& blocks) {
    TiffFields fields;
    for (const Block& block : blocks) {
        if (block.name == Block::kXmp) fields.push_back({TIFFTAG_XMLPACKET, TIFF_BYTE, block.bytes});
        if (block.name == Block::kPhotoshop) fields.push_back({TIFFTAG_PHOTOSHOP, TIFF_BYTE, block.bytes});
        if (block.name != Block::kExif) continue;
        const TiffFields own = TiffView(block.bytes).mainFields();
        fields.insert(fields.end(), own.begin(), own.end());
    }
    return fields;
}

}  // namespace

bool isMapField(int number) {
    // GeoTIFF's scale, two matrices, tie points and three of keys; GDAL's metadata and no-data; RPCs.
    return isAmong(number, {33550, 33920, 34264, 33922, 34735, 34736, 34737, 42112, kGdalNoDataField, 50844});
}

void describeTiff(std::string_view file, Document& document) {
    const TiffView tiff(file);
    const std::vector<const TiffDirectory*> directories = tiff.pages();
    auto next = directories.begin();
    for (Picture& page : document.pages) {
        if (page.traits.isPreview || next == directories.end()) continue;
        describeTiffPage(tiff, (*next++)->fields, page.traits, document);
    }
    checkStackIsWhole(document);
    if (!tiff.isWhole()) document.leaveBehind("its damaged fields");
    if (next != directories.end()) document.noteChange("the pages that GDAL does not read are dropped");
}

bool needsBigEndianTiff(const Document& document) {
    return std::any_of(document.pages.begin(), document.pages.end(), [](const Picture& page) {
        return std::any_of(page.traits.blocks.begin(), page.traits.blocks.end(), [](const Block& block) {
            return block.name == Block::kExif && startsWith(block.bytes, "MM");
        });
    });
}

void addTiffMetadata(Bytes& file, const Document& document) {
    // A directory that grows is written again at the end.
    const TiffView tiff(file);
    const std::vector<const TiffDirectory*> directories = tiff.pages();
    Bytes tail(file.size() % 2, '\0');
    auto directory = directories.rbegin();
    for (auto page = document.pages.rbegin(); page != document.pages.rend(); ++page) {
        if (page->traits.isPreview) continue;
        if (directory == directories.rend()) throw std::runtime_error("the TIFF encoder has left out a page");
        const TiffDirectory& old = **directory++;
        TiffFields wanted = fieldsOfBlocks(page->traits.blocks);
        const auto& noData = page->traits.map.noData;
        const Bytes text = cv::format("%.17g", noData.value_or(0)) + '\0';
        if (noData) wanted.push_back({kGdalNoDataField, TIFF_ASCII, text});
        TiffFields fields = old.fields;
        std::copy_if(wanted.begin(), wanted.end(), std::back_inserter(fields), [&](const TiffField& field) {
            return !field.values.empty() && fieldNumbered(field.number, old.fields) == nullptr;
        });
        if (fields.size() == old.fields.size()) continue;

        const std::size_t at = file.size() + tail.size();
        tail += tiff.stored(fields, at, tiff.numberIn(file.substr(old.nextAt, tiff.offsetBytes())));
        const Bytes link = tiff.stored(at, tiff.offsetBytes());
        std::copy(link.begin(), link.end(), &file[old.linkAt]);
    }
    if (tiff.offsetBytes() == 4 && file.size() + tail.size() > UINT32_MAX) {
        throw std::runtime_error("it is too large for a TIFF; end its name in .btf");
    }
    if (tail.size() > 1) file += tail;
}

}  // namespace extblur
