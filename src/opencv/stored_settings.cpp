#include "opencv/stored_settings.hpp"

#include "opencv/arrays.hpp"

namespace cv::extbinomial::detail {
namespace {

using extb::describe;
using extb::refuse;
using extb::Settings;

// Each filter is written in the oldest version that holds it, so that older releases open what they can.
constexpr int kVersionOfChains = 1;
constexpr int kVersionOfGaussians = 2;

[[noreturn]] void refuseEntry(const char* key, const FileNode& entry, const String& accepted) {
    const String value = entry.empty()                     ? "missing"
                         : entry.isString()                ? "\"" + entry.string() + "\""
                         : entry.isInt() || entry.isReal() ? describe(entry.real())
                                                           : "a list or a map";
    refuse(String("the saved ") + key, value, accepted, extb::Fault::Unreadable);
}

int readInteger(const FileNode& node, const char* key) {
    const FileNode entry = node[key];
    if (!entry.isInt()) refuseEntry(key, entry, "a whole number");
    return static_cast<int>(entry);
}

double readReal(const FileNode& node, const char* key) {
    const FileNode entry = node[key];
    if (!entry.isReal() && !entry.isInt()) refuseEntry(key, entry, "a number");
    return entry.real();
}

Settings readChain(const FileNode& node) {
    const int degree = readInteger(node, "degree");
    const int borderType = readInteger(node, "borderType");
    if (node["stepX"].empty() && node["stepY"].empty()) {
        return Settings::fromSigma(readReal(node, "sigmaX"), readReal(node, "sigmaY"), degree, borderType);
    }
    if (!node["sigmaX"].empty() || !node["sigmaY"].empty()) {
        refuse("the saved filter", "given by both sigma and step", "one of them", extb::Fault::Unreadable);
    }
    return Settings::fromStep({readInteger(node, "stepX"), readInteger(node, "stepY")}, degree, borderType);
}

Settings readGaussian(const FileNode& node) {
    return Settings::fromKernelSize({readInteger(node, "ksizeX"), readInteger(node, "ksizeY")},
                                    readReal(node, "sigmaX"), readReal(node, "sigmaY"),
                                    readInteger(node, "borderType"), readReal(node, "tolerance"));
}

}  // namespace

void writeSettings(FileStorage& storage, const Settings& settings) {
    if (settings.isFromKernelSize()) {
        const Size ksize = sizeOf(settings.ksize());
        storage << "formatVersion" << kVersionOfGaussians << "ksizeX" << ksize.width << "ksizeY"
                << ksize.height << "tolerance" << settings.tolerance();
    } else {
        storage << "formatVersion" << kVersionOfChains << "degree" << settings.degree();
    }
    storage << "borderType" << settings.borderType();
    if (const Size step = sizeOf(settings.step()); !step.empty()) {
        storage << "stepX" << step.width << "stepY" << step.height;
    } else {
        storage << "sigmaX" << settings.givenSigmaX() << "sigmaY" << settings.givenSigmaY();
    }
    // Last, so that a file cut off in the middle of a number is seen to be incomplete.
    storage << "name" << kFilterName;
}

Settings readSettings(const FileNode& node) {
    if (!node.isMap()) refuseEntry("filter", node, "a map of settings");
    const int version = readInteger(node, "formatVersion");
    if (version != kVersionOfChains && version != kVersionOfGaussians) {
        refuseEntry(
            "formatVersion", node["formatVersion"],
            version > kVersionOfGaussians ? "1 or 2: a newer version of extbinomial wrote it" : "1 or 2");
    }
    const Settings settings = version == kVersionOfChains ? readChain(node) : readGaussian(node);
    if (!node["name"].isString() || node["name"].string() != kFilterName) {
        refuseEntry("name", node["name"], kFilterName);
    }
    return settings;
}

}  // namespace cv::extbinomial::detail
