// The filter as an object: getters, reuse, and saved settings.
#include <cstdio>

#include "support/checks.hpp"

namespace support {
namespace {

using eb::ExtBinomialFilter;

auto settingsOf(const ExtBinomialFilter& filter) {
    return std::tuple(filter.getSigmaX(), filter.getSigmaY(), filter.getStep(), filter.getDegree(),
                      filter.getBorderType());
}

std::string savedAsYaml(const ExtBinomialFilter& filter) {
    cv::FileStorage storage(".yml", cv::FileStorage::WRITE | cv::FileStorage::MEMORY);
    filter.write(storage);
    return storage.releaseAndGetString();
}

void readYaml(ExtBinomialFilter& filter, const std::string& text) {
    const cv::FileStorage storage(text, cv::FileStorage::READ | cv::FileStorage::MEMORY);
    filter.read(storage.root());
}

TEST(Filter, GettersGiveTheArguments) {
    EXPECT_EQ(settingsOf(*ExtBinomialFilter::create()),
              std::tuple(1, 1, cv::Size(), +eb::DEGREE_AUTO, +cv::BORDER_DEFAULT));
    EXPECT_EQ(settingsOf(*ExtBinomialFilter::create(2.5, -1, 3, cv::BORDER_WRAP)),
              std::tuple(2.5, 2.5, cv::Size(), 3, +cv::BORDER_WRAP));
    const auto stepped = ExtBinomialFilter::createWithStep({7, 1}, 4, cv::BORDER_ISOLATED);
    EXPECT_EQ(settingsOf(*stepped), std::tuple(4, 0, cv::Size(7, 1), 4, +cv::BORDER_ISOLATED));
    EXPECT_EQ(stepped->getKernelSize(CV_8U), cv::Size(25, 1));
    EXPECT_EQ(stepped->getDefaultName(), "ExtBinomialFilter");
    EXPECT_FALSE(stepped->empty());
}

TEST(Filter, ServesImagesOfAnySizeAndTypeInTurn) {
    for (const int degree : {0, 3}) {
        const Blur reused = filterOf(6, 0, degree);
        for (const cv::Mat& src : {noise({200, 150}, CV_8U), noise({9, 7}, CV_8U),
                                   noise({200, 150}, CV_32FC2), noise({200, 150}, CV_8UC3)}) {
            EXPECT_TRUE(sameBytes(reused(src), filterOf(6, 0, degree)(src)));
        }
    }
}

TEST(Filter, TilesWithHalfTheKernelAsHaloMatchTheWhole) {
    const cv::Mat src = noise({260, 220}, CV_32F);
    for (const Blur& blur : {filterOf(7, 5, eb::DEGREE_AUTO), filterOf(7, 5, 3), filterWithStep({6, 4}, 3)}) {
        const cv::Size halo = blur.filter->getKernelSize(CV_32F) / 2;
        const cv::Rect tile(100, 90, 40, 30);
        cv::Mat alone = flat(src.size(), CV_32F, NAN);
        const cv::Rect read(tile.tl() - cv::Point(halo), tile.size() + halo * 2);
        src(read).copyTo(alone(read));
        EXPECT_TRUE(sameBytes(blur(alone)(tile), blur(src)(tile))) << blur.name;
    }
}

TEST(SavedSettings, ComeBackInEveryFileFormat) {
    const cv::Mat src = noise({40, 30}, CV_16U);
    for (const char* extension : {".yml", ".xml", ".json"}) {
        for (const Blur& blur : {filterOf(CV_PI, 0.1, 0, +eb::BORDER_RENORMALIZE | +cv::BORDER_ISOLATED),
                                 filterWithStep({4, 1}, 8)}) {
            const std::string path = cv::tempfile(extension);
            blur.filter->save(path);
            const auto loaded = cv::Algorithm::load<ExtBinomialFilter>(path);
            EXPECT_EQ(std::remove(path.c_str()), 0);
            EXPECT_EQ(settingsOf(*loaded), settingsOf(*blur.filter));
            cv::Mat result;
            loaded->apply(src, result);
            EXPECT_TRUE(sameBytes(result, blur(src)));
        }
    }
}

TEST(SavedSettings, OfFormatVersionOneOpen) {
    const auto load = [](const char* name) {
        return cv::Algorithm::load<ExtBinomialFilter>(std::string(TEST_DATA_DIR "/") + name);
    };
    EXPECT_EQ(settingsOf(*load("format1_sigma.yml")), std::tuple(2.5, 10.125, cv::Size(), 0, 24));
    EXPECT_EQ(settingsOf(*load("format1_step.xml")), std::tuple(4, 0, cv::Size(7, 1), 4, 1));
}

TEST(SavedSettings, ReplaceThePlans) {
    const cv::Mat src = noise({40, 30}, CV_8U);
    const Blur blur = filterOf(1, 0, 2);
    const Blur other = filterOf(5, 2, 3);
    ASSERT_FALSE(sameBytes(blur(src), other(src)));
    readYaml(*blur.filter, savedAsYaml(*other.filter));
    EXPECT_TRUE(sameBytes(blur(src), other(src)));
}

TEST(SavedSettings, ThatAreDamagedLeaveTheFilterAsItWas) {
    const auto filter = ExtBinomialFilter::create(3, 4, 5);
    const auto before = settingsOf(*filter);
    const std::string good =
        "%YAML:1.0\n---\nformatVersion: 1\ndegree: 2\nborderType: 4\nsigmaX: 7.5\nsigmaY: 8.5\nname: "
        "ExtBinomialFilter\n";
    const std::vector<std::array<std::string, 3>> damages{
        {"formatVersion: 1", "formatVersion: 3", "newer"},
        {"formatVersion: 1", "other: 1", "formatVersion is missing"},
        {"degree: 2", "degree: 9", "degree is 9"},
        {"degree: 2", "degree: 2.5", "degree is 2.5"},
        {"borderType: 4", "borderType: 77", "borderType"},
        {"sigmaX: 7.5", "sigmaX: wide", "sigmaX is \"wide\""},
        {"sigmaX: 7.5", "sigmaX: .Nan", "sigmaX is"},
        {"sigmaY: 8.5", "sigmaY: [ 1, 2 ]", "sigmaY is a list"},
        {"sigmaY: 8.5", "stepX: 3", "both sigma and step"},
        {"name: ExtBinomialFilter", "name: SVM", "name is \"SVM\""}};
    for (const auto& damage : damages) {
        std::string text = good;
        text.replace(text.find(damage[0]), damage[0].size(), damage[1]);
        EXPECT_TRUE(isRefused([&] { readYaml(*filter, text); }, {damage[2]}));
    }
    for (size_t length = good.find("format"); length < good.size() - 1; ++length) {
        EXPECT_TRUE(isRefused([&] { readYaml(*filter, good.substr(0, length)); }, {}))
            << good.substr(0, length);
    }
    EXPECT_TRUE(isRefused([&] { filter->read(cv::FileNode()); }, {"missing"}));
    EXPECT_EQ(settingsOf(*filter), before);
    readYaml(*filter, good);
    EXPECT_EQ(filter->getSigmaY(), 8.5);
}

}  // namespace
}  // namespace support
