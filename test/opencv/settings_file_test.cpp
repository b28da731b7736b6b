// ExtBinomialFilter::load, on files as editors leave them.
#include <cstdio>
#include <fstream>
#include <regex>
#include <sstream>

#include "support/checks.hpp"

namespace support {
namespace {

using eb::ExtBinomialFilter;

std::string textOf(const std::string& path) {
    std::stringstream text;
    text << std::ifstream(path, std::ios::binary).rdbuf();
    return text.str();
}

std::string replaced(const std::string& text, const char* pattern, const char* with) {
    return std::regex_replace(text, std::regex(pattern), with);
}

std::string widened(const std::string& text, int width, bool isBigEndian, bool hasMark) {
    std::string wide;
    const auto put = [&](unsigned unit) {
        for (int i = 0; i < width; ++i) {
            wide += static_cast<char>(unit >> 8 * (isBigEndian ? width - 1 - i : i));
        }
    };
    if (hasMark) put(0xFEFF);
    for (const char letter : text) put(static_cast<unsigned char>(letter));
    return wide;
}

class SettingsFile : public ::testing::Test {
protected:
    void TearDown() override { std::remove(path.c_str()); }

    cv::Ptr<ExtBinomialFilter> loadBytes(const std::string& bytes) const {
        std::ofstream(path, std::ios::binary) << bytes;
        return ExtBinomialFilter::load(path);
    }
    AssertionResult refuses(const std::string& bytes, const std::string& cause) const {
        return isRefused([&] { loadBytes(bytes); }, {cause});
    }
    static std::string saved(const ExtBinomialFilter& filter, const char* extension = ".yml") {
        const std::string file = cv::tempfile(extension);
        filter.save(file);
        std::string text = textOf(file);
        std::remove(file.c_str());
        return text;
    }

    const std::string path = cv::tempfile(".txt");
};

TEST_F(SettingsFile, OpensInAnyEncodingWithAnyLineEnds) {
    for (const auto& filter :
         {ExtBinomialFilter::create(2.5, 7, 3), ExtBinomialFilter::createGaussian({9, 0}, 0, 2)}) {
        for (const char* extension : {".yml", ".xml", ".json"}) {
            const std::string text = saved(*filter, extension);
            std::vector<std::string> variants{text,
                                              "\xEF\xBB\xBF" + text,
                                              "\n  " + text,
                                              text.substr(0, text.size() - 1),
                                              replaced(text, "\n", "\r"),
                                              replaced(text, "\n", "  \r\n\r\n"),
                                              replaced(text, "^(%YAML.*\n---|<\\?xml.*)\n", "")};
            for (int i = 0; i < 8; ++i) {
                variants.push_back(widened(variants[i % 2 == 0 ? 5 : 0], 2 << i / 4, i % 4 > 1, i % 2 > 0));
            }
            for (const std::string& bytes : variants) {
                EXPECT_EQ(saved(*loadBytes(bytes)), saved(*filter)) << bytes;
            }
        }
        const std::string compressed = path + ".yml.gz";
        filter->save(compressed);
        EXPECT_EQ(saved(*ExtBinomialFilter::load(compressed)), saved(*filter));
        std::remove(compressed.c_str());
    }
    EXPECT_EQ(ExtBinomialFilter::load(TEST_DATA_DIR "/settings_bom.yml")->getSigmaX(), 2.5);
}

TEST_F(SettingsFile, OpensWhereverTheSettingsWereWritten) {
    const auto filter = ExtBinomialFilter::create(2.5, 7, 3);
    for (const std::string node : {"", "blur", "ExtBinomialFilter"}) {
        cv::FileStorage storage(".yml", cv::FileStorage::WRITE | cv::FileStorage::MEMORY);
        if (node == "ExtBinomialFilter") storage << "other" << 1;
        if (!node.empty()) storage << node << "{";
        filter->write(storage);
        if (!node.empty()) storage << "}";
        EXPECT_EQ(saved(*loadBytes(storage.releaseAndGetString())), saved(*filter)) << node;
    }
}

TEST_F(SettingsFile, ThatCannotBeUsedIsRefusedWithItsCause) {
    const std::string good = saved(*ExtBinomialFilter::create(2.5));
    EXPECT_TRUE(isRefused([&] { ExtBinomialFilter::load(path + ".absent"); }, {".absent", "No such file"}));
    EXPECT_TRUE(isRefused([&] { ExtBinomialFilter::load(TEST_DATA_DIR); }, {"cannot be read"}));
    EXPECT_TRUE(refuses("", "empty"));
    EXPECT_TRUE(refuses("\xFF\xFE", "path is"));
    EXPECT_TRUE(refuses(textOf(TEST_DATA_DIR "/grey_alpha.png"), "not text"));
    EXPECT_TRUE(refuses(good + std::string(1'000'000, '\n'), "1 MB"));
    EXPECT_TRUE(refuses(replaced(good, "   degree", "\tdegree"), "Tabs are prohibited"));
    EXPECT_TRUE(refuses(replaced(good, "2\\.5", "2,5"), "cannot be parsed"));
    EXPECT_TRUE(refuses("%YAML:1.0\n---\nother: 1\n", "formatVersion is missing"));
    EXPECT_TRUE(refuses("%YAML:1.0\n---\n", "missing"));
    for (const char* extension : {".yml", ".xml", ".json"}) {
        const std::string text = saved(*ExtBinomialFilter::createGaussian({9, 0}, 0, 2), extension);
        for (size_t length = 0; length < text.rfind("name"); ++length) {
            EXPECT_TRUE(refuses(text.substr(0, length), "expected")) << text.substr(0, length);
        }
    }
}

TEST_F(SettingsFile, OpensAmongOtherData) {
    const auto filter = ExtBinomialFilter::create(2.5, 7, 3);
    for (const char* extension : {".yml", ".xml", ".json"}) {
        const std::string stored = std::string(TEST_DATA_DIR "/among_other_data") + extension;
        EXPECT_EQ(saved(*ExtBinomialFilter::load(stored)), saved(*filter)) << extension;
        for (const int base64 : {0, int{cv::FileStorage::BASE64}}) {
            cv::FileStorage storage(extension, cv::FileStorage::WRITE | cv::FileStorage::MEMORY | base64);
            storage << "mode"
                    << "binary"
                    << "matrix" << cv::Mat(40, 40, CV_32FC3, cv::Scalar::all(-1));
            storage << "points" << std::vector<cv::KeyPoint>(1000) << "ExtBinomialFilter"
                    << "{";
            filter->write(storage);
            storage << "}";
            EXPECT_EQ(saved(*loadBytes(storage.releaseAndGetString())), saved(*filter)) << extension;
        }
    }
    for (const char* next : {"...\n---\nother: 1\n", "...\n- 1\n"}) {
        EXPECT_EQ(saved(*loadBytes(saved(*filter) + next)), saved(*filter));
    }
    EXPECT_EQ(saved(*loadBytes(replaced(saved(*filter), "---\n", "---\n...\n---\n"))), saved(*filter));
}

TEST_F(SettingsFile, ThatWouldCrashOrHangOpenCvIsRefused) {
    const auto repeated = [](const std::string& part) {
        std::string text;
        for (int i = 0; i < 200'000; ++i) text += part;
        return text;
    };
    const std::string spaces = "ICAgICAgICAgICAgICAgICAgICAgICAgAAAA";
    const std::pair<std::string, const char*> cases[] = {
        {"a: " + repeated("["), "nested"},
        {repeated("- "), "nested"},
        {repeated("a: "), "nested"},
        {"{\"a\": " + repeated("["), "nested"},
        {"<opencv_storage>" + repeated("<a>") + "</opencv_storage>", "nested"},
        {"a:\n  b: 1\n  : 2\n", "empty key"},
        {"a: { : 1 }\n", "empty"},
        {"  a: 1\nbcd-\n\n", "cannot be parsed"},
        {"---\n{ a: 1 } bcd-\n\n", "cannot be parsed"},
        {"<opencv_storage></opencv_storage><a b=", "closing"},
        {"a: !!binary\n", "Base64"},
        {"a: !!binary |\n  " + spaces + "\n", "Base64"},
        {"{\"a\": \"$base64$" + spaces + "\"}", "Base64"},
        {"<opencv_storage><a type_id='binary'>" + spaces + "\n</a></opencv_storage>", "Base64"}};
    for (const auto& [text, cause] : cases) EXPECT_TRUE(refuses(text, cause)) << text.substr(0, 80);
}

TEST_F(SettingsFile, ThatTheFuzzerFoundIsRefused) {
    std::vector<cv::String> files;
    cv::glob(TEST_DATA_DIR "/fuzzed/settings-*", files);
    ASSERT_FALSE(files.empty());
    for (const cv::String& file : files) EXPECT_TRUE(refuses(textOf(file), "expected")) << file;
}

TEST_F(SettingsFile, TheTemplateStaysCallableThroughBothClasses) {
    const std::string file = TEST_DATA_DIR "/format1_sigma.yml";
    EXPECT_EQ(ExtBinomialFilter::load<ExtBinomialFilter>(file)->getSigmaY(), 10.125);
    EXPECT_EQ(cv::Algorithm::load<ExtBinomialFilter>(file, "ExtBinomialFilter")->getSigmaY(), 10.125);
}

TEST_F(SettingsFile, HasTheOldestVersionThatHoldsTheFilter) {
    const auto gaussian = ExtBinomialFilter::createGaussian({31, 0}, 0, 4.5, cv::BORDER_REFLECT, 1e-3);
    EXPECT_NE(saved(*gaussian).find("formatVersion: 2"), std::string::npos);
    EXPECT_EQ(saved(*ExtBinomialFilter::load(TEST_DATA_DIR "/format2_gaussian.json")), saved(*gaussian));
    for (const auto& filter : {ExtBinomialFilter::create(2), ExtBinomialFilter::createWithStep({3, 3}, 2)}) {
        EXPECT_NE(saved(*filter).find("formatVersion: 1"), std::string::npos);
    }
}

TEST_F(SettingsFile, TheManualsExamplesLoad) {
    const std::string manual = replaced(textOf(TEST_DATA_DIR "/../../docs/reference.md"), "\r", "");
    std::vector<double> sigmas;
    for (size_t at = manual.find("```yaml\n"); at != std::string::npos; at = manual.find("```yaml\n", at)) {
        at += 8;
        const std::string example = manual.substr(at, manual.find("```", at) - at);
        sigmas.push_back(loadBytes(example)->getSigmaX());
        EXPECT_EQ(cv::Algorithm::loadFromString<ExtBinomialFilter>(example)->getSigmaX(), sigmas.back());
    }
    ASSERT_EQ(sigmas.size(), 2U);
    EXPECT_DOUBLE_EQ(sigmas[0], 2.5);
    EXPECT_DOUBLE_EQ(sigmas[1], 5);
}

}  // namespace
}  // namespace support
