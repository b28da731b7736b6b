#include "opencv/stored_settings.hpp"

#include "opencv/arrays.hpp"

namespace cv::extbinomial::detail {
namespace {

using extb::describe;
using extb::refuse;
using extb::Settings;

constexpr int kFormatVersion = 1;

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

}  // namespace

void writeSettings(FileStorage& storage, const Settings& settings) {
    storage << "formatVersion" << kFormatVersion << "degree" << settings.degree() << "borderType"
            << settings.borderType();
    if (settings.step().empty()) {
        storage << "sigmaX" << settings.sigmaX() << "sigmaY" << settings.sigmaY();
    } else {
        storage << "stepX" << sizeOf(settings.step()).width << "stepY" << sizeOf(settings.step()).height;
    }
    // Last, so that a file cut off in the middle of a number is seen to be incomplete.
    storage << "name" << kFilterName;
}

Settings readSettings(const FileNode& node) {
    if (!node.isMap()) refuseEntry("filter", node, "a map of settings");
    const int version = readInteger(node, "formatVersion");
    if (version != kFormatVersion) {
        refuseEntry("formatVersion", node["formatVersion"],
                    format("%d%s", kFormatVersion,
                           version > kFormatVersion ? ": a newer version of extbinomial wrote it" : ""));
    }
    const int degree = readInteger(node, "degree");
    const int borderType = readInteger(node, "borderType");
    const bool hasStep = !node["stepX"].empty() || !node["stepY"].empty();
    if (hasStep && !(node["sigmaX"].empty() && node["sigmaY"].empty())) {
        refuse("the saved filter", "given by both sigma and step", "one of them", extb::Fault::Unreadable);
    }
    const Settings settings =
        hasStep
            ? Settings::fromStep({readInteger(node, "stepX"), readInteger(node, "stepY")}, degree, borderType)
            : Settings::fromSigma(readReal(node, "sigmaX"), readReal(node, "sigmaY"), degree, borderType);
    if (!node["name"].isString() || node["name"].string() != kFilterName) {
        refuseEntry("name", node["name"], kFilterName);
    }
    return settings;
}

}  // namespace cv::extbinomial::detail
