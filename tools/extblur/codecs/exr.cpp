// OpenImageIO renames or drops some of OpenEXR's attributes, and writes several parts only to a disk.
#include <ImfChannelList.h>
#include <ImfFrameBuffer.h>
#include <ImfMultiPartInputFile.h>
#include <ImfMultiPartOutputFile.h>
#include <ImfOpaqueAttribute.h>
#include <ImfOutputPart.h>
#include <ImfPartType.h>
#include <ImfStandardAttributes.h>
#include <ImfStdIO.h>
#include <ImfVersion.h>

#include "extblur/codecs/codecs.hpp"

namespace extblur {
namespace {

/// Its bytes are the attribute's type, a 0, and the value.
Block blockOfAttribute(const std::string& name, const Imf::Attribute& attribute) {
    Imf::StdOSStream value;
    attribute.writeValueTo(value, Imf::EXR_VERSION);
    Block block{"its attribute " + inQuotes(name), Bytes(attribute.typeName()) + '\0' + value.str(), name};
    if (isAmong(name, {"multiView", "view"})) {
        return {"its views", block.bytes, name, Block::Role::Layout};
    }
    if (isAmong(name, {"dataWindow", "displayWindow", "screenWindowCenter", "screenWindowWidth", "name"})) {
        return {"", block.bytes, name, Block::Role::Layout};
    }
    if (isAmong(name, {"envmap", "wrapmodes"})) block.role = Block::Role::Layout;
    if (isAmong(name, {"adoptedNeutral", "whiteLuminance", "colorInteropID", "acesImageContainerFlag",
                       "renderingTransform", "lookModTransform"})) {
        block.role = Block::Role::Levels;
    }
    return block;
}

void insertAttribute(const Block& block, Imf::Header& header) {
    const std::string type = block.bytes.substr(0, block.bytes.find('\0'));
    const std::unique_ptr<Imf::Attribute> attribute(Imf::Attribute::knownType(type.c_str())
                                                        ? Imf::Attribute::newAttribute(type.c_str())
                                                        : new Imf::OpaqueAttribute(type.c_str()));
    Imf::StdISStream value;
    value.str(block.bytes.substr(type.size() + 1));
    attribute->readValueFrom(value, static_cast<int>(block.bytes.size() - type.size() - 1), Imf::EXR_VERSION);
    header.insert(block.code, *attribute);
}

void describeExrPart(const Imf::Header& header, Traits& traits, Document& document) {
    if (Imf::hasChromaticities(header)) {
        const Imf::Chromaticities& c = Imf::chromaticities(header);
        traits.primaries = {
            {{c.red.x, c.red.y}, {c.green.x, c.green.y}, {c.blue.x, c.blue.y}, {c.white.x, c.white.y}}};
    }
    const bool hasUnit = Imf::hasXDensity(header);
    const double x = hasUnit ? Imf::xDensity(header) : 1;
    traits.resolution = {x, x * header.pixelAspectRatio(),
                         hasUnit ? Resolution::Unit::Inch : Resolution::Unit::None};
    if (!hasUnit && header.pixelAspectRatio() == 1) traits.resolution.reset();
    if (header.hasTileDescription() && header.tileDescription().mode != Imf::ONE_LEVEL) {
        document.leaveBehind("its smaller levels");
    }
    for (auto entry = header.begin(); entry != header.end(); ++entry) {
        // These are written anew.
        if (!isAmong<std::string>(
                entry.name(),
                {"channels", "compression", "dwaCompressionLevel", "lineOrder", "type", "tiles", "chunkCount",
                 "version", "preview", "chromaticities", "pixelAspectRatio", "xDensity", "Orientation"})) {
            traits.blocks.push_back(blockOfAttribute(entry.name(), entry.attribute()));
        }
    }
}

std::vector<std::string> channelNamesOf(const Picture& page) {
    const Traits& traits = page.traits;
    if (!traits.bandNames.empty()) return traits.bandNames;
    std::vector<std::string> names(page.bands.channels());
    for (int i = 0; i < page.bands.channels(); ++i) {
        names[i] = i >= page.colourBands()      ? cv::format("band%03d", i)
                   : traits.model == Model::Rgb ? std::string(1, "RGB"[i])
                                                : "Y";
    }
    if (!page.alpha.empty()) names.insert(names.end() - traits.bandsAfterAlpha, "A");
    return names;
}

Imf::PixelType channelTypeOf(const Picture& page) {
    const SampleType type = page.storedType();
    return type.kind == SampleType::Kind::Real && type.bits == 16 ? Imf::HALF : Imf::FLOAT;
}

Imf::Header exrHeaderOf(const Picture& page) {
    const Traits& traits = page.traits;
    Imf::Header header(page.bands.cols, page.bands.rows);
    for (const Block& block : traits.blocks) insertAttribute(block, header);
    header.dataWindow().max = header.dataWindow().min + Imath::V2i(page.bands.cols - 1, page.bands.rows - 1);
    header.setType(Imf::SCANLINEIMAGE);
    // Which promises that.
    if (header.find("acesImageContainerFlag") != header.end()) header.compression() = Imf::NO_COMPRESSION;
    for (const std::string& name : channelNamesOf(page)) header.channels().insert(name, channelTypeOf(page));
    if (const auto& primaries = traits.primaries) {
        const auto point = [&](int i) { return Imath::V2f((*primaries)[i].x, (*primaries)[i].y); };
        Imf::addChromaticities(header, {point(0), point(1), point(2), point(3)});
    }
    if (const auto& resolution = traits.resolution) {
        header.pixelAspectRatio() = static_cast<float>(resolution->y / resolution->x);
        if (resolution->unit != Resolution::Unit::None) {
            Imf::addXDensity(header, static_cast<float>(resolution->x * resolution->unitsPerInch()));
        }
    }
    return header;
}

void writeExrPart(const Picture& page, Imf::OutputPart part) {
    cv::Mat image;
    interleaved(page).convertTo(image, channelTypeOf(page) == Imf::HALF ? CV_16F : CV_32F);
    Imf::FrameBuffer buffer;
    const uchar* band = image.data;
    for (const std::string& name : channelNamesOf(page)) {
        buffer.insert(name, Imf::Slice::Make(channelTypeOf(page), band, part.header().dataWindow(),
                                             image.elemSize(), image.step));
        band += image.elemSize1();
    }
    part.setFrameBuffer(buffer);
    part.writePixels(image.rows);
}

}  // namespace

void describeExr(std::string_view file, Document& document) {
    Imf::StdISStream stream;
    stream.str(Bytes(file));
    const Imf::MultiPartInputFile parts(stream);
    for (int i = 0; i < parts.parts(); ++i) {
        describeExrPart(parts.header(i), document.pages.at(i).traits, document);
    }
}

Bytes encodeExr(const std::string& /*extension*/, const Document& document) {
    std::vector<Imf::Header> headers;
    for (const Picture& page : document.pages) {
        Imf::Header& header = headers.emplace_back(exrHeaderOf(page));
        if (document.pages.size() > 1 && !header.hasName()) {
            header.setName("page" + std::to_string(headers.size() - 1));
        }
    }
    Imf::StdOSStream stream;
    {
        Imf::MultiPartOutputFile file(stream, headers.data(), static_cast<int>(headers.size()));
        for (int i = 0; i < file.parts(); ++i) writeExrPart(document.pages[i], {file, i});
    }
    return stream.str();
}

}  // namespace extblur
