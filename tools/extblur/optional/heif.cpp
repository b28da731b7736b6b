// HEIC and AVIF. OpenImageIO cuts them to 8 bits, and passes on no profile.
#include <libheif/heif.h>

#include "common/levels.hpp"
#include "extblur/colour.hpp"
#include "extblur/metadata/exif.hpp"
#include "extblur/optional/heif_items.hpp"

namespace extblur {
namespace {

struct HeifRejection : std::runtime_error {
    explicit HeifRejection(const std::string& words)
        : std::runtime_error("the file is damaged: " + words), complaint(words) {}
    std::string complaint;
};

void checkHeif(const heif_error& error) {
    if (error.code == heif_error_Ok) return;
    if (isAmong(error.code, {heif_error_Invalid_input, heif_error_Decoder_plugin_error})) {
        throw HeifRejection(error.message);
    }
    throw std::runtime_error("libheif says: " + std::string(error.message));
}

auto newHeifContext() {
    static const heif_error kStarted =
        heif_init(nullptr);  // it loads the codecs; a missing one is named later
    static_cast<void>(kStarted);
    return owned(heif_context_alloc(), &heif_context_free);
}

[[noreturn]] void refuseForLackOfPlugin(const std::string& codec, const std::string& plugin) {
    throw std::runtime_error("this machine's libheif has no " + codec + ": install libheif-plugin-" + plugin);
}

void checkHeifBrands(const Bytes& bytes) {
    const auto has = [&](const char* brand) {
        const int length = static_cast<int>(std::min<std::size_t>(bytes.size(), INT_MAX));
        return heif_read_main_brand(dataOf(bytes), length) == heif_fourcc_to_brand(brand) ||
               heif_has_compatible_brand(dataOf(bytes), length, brand) == 1;
    };
    if (has("msf1") || has("avis")) {
        throw std::runtime_error("it is an animated HEIC or AVIF, and only one frame could be read");
    }
    if (has("avif") && heif_have_decoder_for_format(heif_compression_AV1) == 0) {
        refuseForLackOfPlugin("decoder for AVIF", "dav1d");
    }
    if ((has("heic") || has("heix")) && heif_have_decoder_for_format(heif_compression_HEVC) == 0) {
        refuseForLackOfPlugin("decoder for HEIC", "libde265");
    }
}

/// The colours are given by a profile, or else by the code points of ITU-T H.273.
void readHeifColours(const heif_image_handle* handle, Traits& traits) {
    traits.profile.resize(heif_image_handle_get_raw_color_profile_size(handle));
    if (!traits.profile.empty()) {
        checkHeif(heif_image_handle_get_raw_color_profile(handle, traits.profile.data()));
    }
    heif_color_profile_nclx* found = nullptr;
    if (heif_image_handle_get_nclx_color_profile(handle, &found).code != heif_error_Ok) return;
    const auto codes = owned(found, &heif_nclx_color_profile_free);
    adoptColourCodes({codes->color_primaries, codes->transfer_characteristics}, traits);
}

void readHeifMetadata(const heif_image_handle* handle, Traits& traits, Document& document) {
    std::vector<heif_item_id> ids(heif_image_handle_get_number_of_metadata_blocks(handle, nullptr));
    heif_image_handle_get_list_of_metadata_block_IDs(handle, nullptr, ids.data(),
                                                     static_cast<int>(ids.size()));
    for (const heif_item_id id : ids) {
        Bytes bytes(heif_image_handle_get_metadata_size(handle, id), '\0');
        if (!bytes.empty()) checkHeif(heif_image_handle_get_metadata(handle, id, bytes.data()));
        const std::string type = heif_image_handle_get_metadata_type(handle, id);
        if (type == "Exif") {
            addExif(bytes, traits);
        } else if (type == "mime" && bytes.find("<rdf:") != bytes.npos) {
            traits.blocks.push_back({Block::kXmp, bytes});
        } else {
            document.leaveBehind("its item " + inQuotes(type));
        }
    }
    if (heif_image_handle_has_depth_image(handle) != 0 ||
        heif_image_handle_get_number_of_auxiliary_images(handle, LIBHEIF_AUX_IMAGE_FILTER_OMIT_ALPHA) > 0) {
        document.leaveBehind("its depth or gain map");
    }
}

heif_chroma heifLayout(bool isWide, bool hasAlpha) {
    if (!isWide) return hasAlpha ? heif_chroma_interleaved_RGBA : heif_chroma_interleaved_RGB;
    return hasAlpha ? heif_chroma_interleaved_RRGGBBAA_LE : heif_chroma_interleaved_RRGGBB_LE;
}

/// The library's pixels, not a copy.
cv::Mat viewOfHeif(heif_image* image, heif_channel channel, int type) {
    int step = 0;
    uchar* pixels = heif_image_get_plane(image, channel, &step);
    if (pixels == nullptr) throw std::runtime_error("libheif gave no pixels");
    return {heif_image_get_height(image, channel), heif_image_get_width(image, channel), type, pixels,
            static_cast<std::size_t>(step)};
}

auto decodedHeif(const heif_image_handle* handle, heif_colorspace colours, heif_chroma layout) {
    heif_image* decoded = nullptr;
    checkHeif(heif_decode_image(handle, &decoded, colours, layout, nullptr));
    return owned(decoded, &heif_image_release);
}

/// Empty unless the picture is stored as grey. On its way to RGB, libheif 1.15 leaves such a one in
/// television's range.
cv::Mat greyOfHeif(const heif_image_handle* handle, int depth) {
    const auto image = decodedHeif(handle, heif_colorspace_undefined, heif_chroma_undefined);
    if (heif_image_get_chroma_format(image.get()) != heif_chroma_monochrome) return {};
    heif_color_profile_nclx* found = nullptr;
    heif_image_get_nclx_color_profile(image.get(), &found);
    const auto codes = owned(found, &heif_nclx_color_profile_free);
    const bool isFull = !codes || codes->full_range_flag != 0;
    const int bits = heif_image_get_bits_per_pixel_range(image.get(), heif_channel_Y);
    const double black = isFull ? 0 : std::ldexp(16, bits - 8);
    const double white = isFull ? std::ldexp(1, bits) - 1 : std::ldexp(235, bits - 8);
    const double scale = tools::whiteOf(depth) / (white - black);
    cv::Mat grey;
    viewOfHeif(image.get(), heif_channel_Y, bits > 8 ? CV_16U : CV_8U)
        .convertTo(grey, depth, scale, -black * scale);
    return grey;
}

/// The library turns it upright. Exif's orientation only repeats what the file's own boxes say.
Picture readHeifImage(heif_context* context, heif_item_id id, SizeLimit& limit, Document& document) {
    heif_image_handle* handle = nullptr;
    checkHeif(heif_context_get_image_handle(context, id, &handle));
    const auto releaseHandle = owned(handle, &heif_image_handle_release);
    const bool hasAlpha = heif_image_handle_has_alpha_channel(handle) != 0;
    const bool isWide = heif_image_handle_get_luma_bits_per_pixel(handle) > 8;
    const int bands = hasAlpha ? 4 : 3;
    limit.add(heif_image_handle_get_width(handle), heif_image_handle_get_height(handle), bands);
    const auto decoded = decodedHeif(handle, heif_colorspace_RGB, heifLayout(isWide, hasAlpha));

    Traits traits{Model::Rgb, heif_image_handle_is_premultiplied_alpha(handle) != 0};
    readHeifMetadata(handle, traits, document);
    readHeifColours(handle, traits);
    traits.significantBits =
        isWide ? heif_image_get_bits_per_pixel_range(decoded.get(), heif_channel_interleaved) : 8;
    const int depth = isWide ? CV_16U : CV_8U;
    cv::Mat image;
    viewOfHeif(decoded.get(), heif_channel_interleaved, CV_MAKETYPE(depth, bands))
        .convertTo(image, depth, tools::whiteOf(depth) / (std::ldexp(1, traits.significantBits) - 1));
    Picture page = pictureOf(image, hasAlpha ? 3 : -1, std::move(traits));
    const bool looksGrey = cv::norm(someBands(image, 0, 2), someBands(image, 1, 2), cv::NORM_INF) == 0;
    if (const cv::Mat grey = looksGrey ? greyOfHeif(handle, depth) : cv::Mat(); !grey.empty()) {
        if (!isProfileFor(page.traits.profile, Model::Rgb)) page.traits.model = Model::Grey;
        page.bands = page.traits.model == Model::Grey ? grey : joined({grey, grey, grey});
    }
    return page;
}

auto heifImageOf(const Picture& page, bool isAvif) {
    const cv::Mat pixels = interleaved(page);
    const bool isWide = pixels.depth() == CV_16U;
    // libheif 1.15 asks for the wrong profile of AV1 at 10 bits, upon which its encoder ends the program.
    const int bits = !isWide                                                                            ? 8
                     : isAvif || page.traits.significantBits == 11 || page.traits.significantBits == 12 ? 12
                                                                                                        : 10;
    heif_image* created = nullptr;
    checkHeif(heif_image_create(pixels.cols, pixels.rows, heif_colorspace_RGB,
                                heifLayout(isWide, !page.alpha.empty()), &created));
    auto image = owned(created, &heif_image_release);
    checkHeif(heif_image_add_plane(created, heif_channel_interleaved, pixels.cols, pixels.rows, bits));
    const cv::Mat view = viewOfHeif(created, heif_channel_interleaved, pixels.type());
    pixels.convertTo(view, view.depth(), (std::ldexp(1, bits) - 1) / tools::whiteOf(view.depth()));
    if (const std::vector<uchar>& profile = page.traits.profile; !profile.empty()) {
        checkHeif(heif_image_set_raw_color_profile(created, "prof", profile.data(), profile.size()));
    }
    return image;
}

auto heifEncoderFor(heif_context* context, bool isAvif) {
    heif_encoder* found = nullptr;
    if (heif_context_get_encoder_for_format(context, isAvif ? heif_compression_AV1 : heif_compression_HEVC,
                                            &found)
            .code != heif_error_Ok) {
        refuseForLackOfPlugin(isAvif ? "encoder for AVIF" : "encoder for HEIC", isAvif ? "aomenc" : "x265");
    }
    auto encoder = owned(found, &heif_encoder_release);
    constexpr int kQuality = 90;
    checkHeif(heif_encoder_set_lossy_quality(found, kQuality));
    // As for JPEG. But phones decode HEIC in hardware, which may take only colour of half the resolution.
    if (isAvif) heif_encoder_set_parameter_string(found, "chroma", "444");
    return encoder;
}

Document readHeifPictures(const Bytes& bytes, const HeifItems& items) {
    const auto context = newHeifContext();
    checkHeifBrands(bytes);
    checkHeif(heif_context_read_from_memory_without_copy(context.get(), bytes.data(), bytes.size(), nullptr));
    std::vector<heif_item_id> ids(heif_context_get_number_of_top_level_images(context.get()));
    heif_context_get_list_of_top_level_image_IDs(context.get(), ids.data(), static_cast<int>(ids.size()));
    heif_item_id primary = 0;
    checkHeif(heif_context_get_primary_image_ID(context.get(), &primary));
    const auto isNoFurtherPage = [&](heif_item_id id) { return id == primary || items.isTile(id); };
    ids.erase(std::remove_if(ids.begin(), ids.end(), isNoFurtherPage), ids.end());
    ids.insert(ids.begin(), primary);

    Document document;
    SizeLimit limit;
    for (const heif_item_id id : ids) {
        document.pages.push_back(readHeifImage(context.get(), id, limit, document));
    }
    return document;
}

}  // namespace

Document readHeif(const Path& path) {
    const Bytes bytes = contentsOf(path);
    const HeifItems items(bytes);
    try {
        Document document = readHeifPictures(bytes, items);
        items.describe(document);
        return document;
    } catch (const HeifRejection& rejection) {
        // The library calls input invalid also if it lacks the means for it.
        const std::string part = items.unusualPart();
        if (part.empty()) throw;
        throw std::runtime_error("it has " + part + ", which libheif " + heif_get_version() +
                                 " cannot read here: " + rejection.complaint);
    }
}

Bytes encodeHeif(const std::string& extension, const Document& document) {
    const Picture& page = document.pages.front();
    const auto context = newHeifContext();
    const auto encoder = heifEncoderFor(context.get(), extension == ".avif");
    const auto image = heifImageOf(page, extension == ".avif");

    // Without these codes, each reader would guess how the colours were turned into YCbCr.
    const auto codes = owned(heif_nclx_color_profile_alloc(), &heif_nclx_color_profile_free);
    const ColourCodes colours = page.traits.codes.value_or(
        page.traits.profile.empty() ? ColourCodes{}
                                    : ColourCodes{ColourCodes::kUnspecified, ColourCodes::kUnspecified});
    codes->color_primaries = static_cast<heif_color_primaries>(colours.primaries);
    codes->transfer_characteristics = static_cast<heif_transfer_characteristics>(colours.transfer);
    codes->matrix_coefficients = heif_matrix_coefficients_ITU_R_BT_601_6;
    codes->full_range_flag = 1;
    checkHeif(heif_image_set_nclx_color_profile(image.get(), codes.get()));
    const auto options = owned(heif_encoding_options_alloc(), &heif_encoding_options_free);
    options->output_nclx_profile = codes.get();
    options->macOS_compatibility_workaround_no_nclx_profile = 0;

    heif_image_handle* handle = nullptr;
    checkHeif(heif_context_encode_image(context.get(), image.get(), encoder.get(), options.get(), &handle));
    const auto releaseHandle = owned(handle, &heif_image_handle_release);
    for (const Block& block : page.traits.blocks) {
        const auto add =
            block.name == Block::kExif ? &heif_context_add_exif_metadata : &heif_context_add_XMP_metadata;
        checkHeif(add(context.get(), handle, block.bytes.data(), static_cast<int>(block.bytes.size())));
    }

    Bytes bytes;
    heif_writer writer{1, [](heif_context*, const void* data, std::size_t size, void* target) {
                           static_cast<Bytes*>(target)->append(static_cast<const char*>(data), size);
                           return heif_error{heif_error_Ok, heif_suberror_Unspecified, ""};
                       }};
    checkHeif(heif_context_write(context.get(), &writer, &bytes));
    return bytes;
}

}  // namespace extblur
