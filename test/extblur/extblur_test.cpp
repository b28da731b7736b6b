// Runs the extblur command on files as people have them.
#include <gtest/gtest.h>
#include <sys/wait.h>

#include <filesystem>
#include <fstream>
#include <opencv2/extbinomial.hpp>
#include <opencv2/imgcodecs.hpp>

namespace {

namespace fs = std::filesystem;

struct Outcome {
    int status;
    std::string out;
    std::string errors;
};

cv::Mat noise(int type, double top) {
    cv::Mat image(48, 64, type);
    cv::randu(image, cv::Scalar::all(0), cv::Scalar::all(top));
    return image;
}

cv::Mat blurOf(const cv::Mat& image) {
    cv::Mat result;
    cv::extbinomial::GaussianBlur(image, result, {}, 3);
    return result;
}

std::string encoded(const char* extension, const cv::Mat& image, const std::vector<int>& parameters = {}) {
    std::vector<uchar> bytes;
    cv::imencode(extension, image, bytes, parameters);
    return {bytes.begin(), bytes.end()};
}

class Extblur : public ::testing::Test {
protected:
    Extblur() {
        fs::create_directory(folder_);
        fs::current_path(folder_);
        save("in.png", encoded(".png", picture));
    }
    ~Extblur() override {
        std::error_code ignored;
        fs::current_path(folder_.parent_path(), ignored);
        fs::remove_all(folder_, ignored);
    }

    static void save(const std::string& name, const std::string& bytes) {
        std::ofstream(name, std::ios::binary) << bytes;
    }
    static std::string contents(const std::string& name) {
        std::ifstream file(name, std::ios::binary);
        return {std::istreambuf_iterator<char>(file), {}};
    }
    static cv::Mat load(const std::string& name) { return cv::imread(name, cv::IMREAD_UNCHANGED); }

    static Outcome run(const std::string& arguments, const std::string& before = "") {
        const int status =
            std::system((before + "'" EXTBLUR "' " + arguments + " >out.txt 2>errors.txt").c_str());
        return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, contents("out.txt"), contents("errors.txt")};
    }

    static cv::Mat resultOf(const std::string& arguments, const std::string& output) {
        const Outcome outcome = run(arguments + " -o '" + output + "'");
        EXPECT_EQ(outcome.status, 0) << outcome.errors;
        return load(output);
    }

    static void expectOneLine(const Outcome& outcome, int status, const std::string& words) {
        EXPECT_EQ(outcome.status, status) << words;
        EXPECT_EQ(std::count(outcome.errors.begin(), outcome.errors.end(), '\n'), 1) << outcome.errors;
        EXPECT_NE(outcome.errors.find(words), std::string::npos) << outcome.errors;
    }

    const cv::Mat picture = noise(CV_8UC3, 256);

private:
    fs::path folder_ = cv::tempfile();
};

TEST_F(Extblur, GivesTheLibrarysResults) {
    EXPECT_EQ(cv::norm(resultOf("blur in.png", "a.png"), blurOf(picture)), 0);

    cv::Mat expected;
    cv::extbinomial::ExtBinomialFilter::create(2.5, 4, 2, cv::BORDER_WRAP)->apply(picture, expected);
    EXPECT_EQ(
        cv::norm(resultOf("blur --sigma=2.5 --sigma-y 4 --degree 2 --border wrap in.png", "b.png"), expected),
        0);

    cv::extbinomial::blurSharpen(picture, expected, 1.5, 0.25, 2, 6);
    EXPECT_EQ(
        cv::norm(resultOf("sharpen -s 1.5 --smooth 0.25 --amount 2 --threshold 6 in.png", "c.png"), expected),
        0);

    cv::extbinomial::edgeMagnitude(picture, expected, 3);
    cv::normalize(expected, expected, 255, 0, cv::NORM_INF, CV_8U);
    EXPECT_LE(cv::norm(resultOf("edges in.png", "d.png"), expected, cv::NORM_INF), 1);
}

TEST_F(Extblur, ComparesHelpsAndNamesItsVersion) {
    const Outcome comparison = run("compare in.png -o sheet.png");
    for (const char* name : {"extbinomial", "GaussianBlur", "boxFilter", "stackBlur"}) {
        EXPECT_NE(comparison.out.find(name), std::string::npos);
    }
    EXPECT_GT(load("sheet.png").cols, 3 * 400);
    EXPECT_EQ(run("--help").out.rfind("Usage:", 0), 0U);
    EXPECT_NE(run("--version").out.find(cv::extbinomial::getBackend()), std::string::npos);
}

TEST_F(Extblur, KeepsAPhonePhotoUpright) {
    // An Exif segment whose one entry says "turn clockwise".
    const char exif[] =
        "\xFF\xE1\x00\x22"
        "Exif\0\0MM\0\x2A\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\0\0\0\0";
    cv::Mat sideways = cv::Mat::zeros(40, 80, CV_8UC3);
    sideways.colRange(0, 40).setTo(cv::Scalar::all(255));
    save("Été à Paris.JPG", encoded(".jpg", sideways).insert(2, exif, sizeof exif - 1) + "a phone's trailer");
    const cv::Mat result = resultOf("blur 'Été à Paris.JPG'", "résumé 2.JPEG");
    ASSERT_EQ(result.size(), cv::Size(40, 80));
    EXPECT_GT(cv::mean(result.row(0))[0], 250);
    EXPECT_LT(cv::mean(result.row(79))[0], 5);
}

TEST_F(Extblur, KeepsDepthAndGrey) {
    for (const auto& [image, name] : {std::pair(noise(CV_8UC1, 256), "x.png"),
                                      {noise(CV_16UC3, 65536), "x.png"},
                                      {noise(CV_16UC1, 4096), "x.tif"},
                                      {noise(CV_32FC3, 50), "x.tif"}}) {
        ASSERT_TRUE(cv::imwrite(name, image, {cv::IMWRITE_TIFF_COMPRESSION, 1}));
        const cv::Mat result = resultOf(std::string("blur ") + name, name);
        ASSERT_EQ(result.type(), image.type());
        EXPECT_EQ(cv::norm(result, blurOf(image)), 0) << cv::typeToString(image.type());
    }
}

TEST_F(Extblur, ScalesWhereTheFormatLacksTheDepth) {
    save("deep.png", encoded(".png", cv::Mat(20, 20, CV_16UC3, cv::Scalar::all(257 * 100))));
    EXPECT_NEAR(cv::mean(resultOf("blur deep.png", "a.jpg"))[0], 100, 1);

    cv::Mat bright(20, 90, CV_32F, cv::Scalar(2));
    bright.colRange(45, 90) = 8;
    save("bright.tif", encoded(".tif", bright));
    const cv::Mat result = resultOf("blur bright.tif", "b.png");
    ASSERT_EQ(result.type(), CV_16UC1);
    EXPECT_NEAR(result.at<ushort>(0, 0), 65535 / 4.0, 1);
    EXPECT_EQ(result.at<ushort>(0, 89), 65535);
}

TEST_F(Extblur, KeepsTransparencyAndBleedsNoHiddenColour) {
    // A red disc on transparent green, and a grey one on transparent black.
    for (const auto& [name, colour] :
         {std::pair("palette_alpha.png", cv::Vec3b(0, 0, 255)), {"grey_alpha.png", {200, 200, 200}}}) {
        for (const std::string command : {"blur", "sharpen"}) {
            const cv::Mat_<cv::Vec4b> result =
                resultOf(command + " '" TEST_DATA_DIR "/" + name + "'", "a.png");
            ASSERT_EQ(result.size(), cv::Size(40, 40));
            EXPECT_EQ(result(0, 0)[3], 0);
            EXPECT_GT(result(20, 20)[3], 250);
            for (const cv::Vec4b& pixel : result) {
                ASSERT_EQ(pixel[3] > 0 ? cv::Vec3b(pixel.val) : colour, colour) << name << " " << command;
            }
        }
    }
    expectOneLine(run("blur '" TEST_DATA_DIR "/palette_alpha.png' -o flat.jpg"), 0, "white background");
    EXPECT_GT(load("flat.jpg").at<cv::Vec3b>(0, 0)[0], 250);
}

TEST_F(Extblur, ReadsTheTagsOfImagesWithAlpha) {
    // Each is 8x4, half transparent, and (200, 100, 50) in RGB; the PNG is to be turned clockwise.
    const cv::Mat_<cv::Vec4b> tiff = resultOf("blur '" TEST_DATA_DIR "/half_transparent.tif'", "a.png");
    ASSERT_EQ(tiff.size(), cv::Size(8, 4));
    EXPECT_LE(cv::norm(tiff(0, 0), cv::Vec4b(50, 100, 200, 128), cv::NORM_INF), 1);

    // Its left column is opaque, and so ends up on top.
    const cv::Mat_<cv::Vec4b> png = resultOf("blur -s 0.01 '" TEST_DATA_DIR "/sideways_alpha.png'", "b.png");
    ASSERT_EQ(png.size(), cv::Size(4, 8));
    EXPECT_EQ(png(0, 3), cv::Vec4b(50, 100, 200, 255));
    EXPECT_EQ(png(7, 0), cv::Vec4b(50, 100, 200, 128));
}

TEST_F(Extblur, TakesTheFourthChannelOfOpenCvsTiffsForAlpha) {
    const cv::Mat image(9, 9, CV_8UC4, cv::Scalar(10, 20, 30, 128));
    save("in.tif", encoded(".tif", image));
    EXPECT_EQ(cv::norm(resultOf("blur in.tif", "a.png"), image), 0);
}

TEST_F(Extblur, ReadsOpenCvsTiffsOfFloatColour) {
    const cv::Mat image(9, 9, CV_32FC3, cv::Scalar(0.2, 0.5, 0.9));
    save("in.tif", encoded(".tif", image));
    EXPECT_LT(cv::norm(resultOf("blur in.tif", "a.tif"), image, cv::NORM_INF),
              0.03);  // it stores them with loss
}

TEST_F(Extblur, NamesBadFilesInOneLine) {
    save("empty.png", "");
    save("text.png", "not an image");
    for (const std::string extension : {".png", ".jpg", ".tif", ".bmp"}) {
        const std::string bytes = encoded(extension.c_str(), picture);
        save("cut" + extension, bytes.substr(0, bytes.size() * 2 / 3));
    }
    for (const std::string name :
         {"missing.png", "empty.png", "text.png", "cut.png", "cut.jpg", "cut.tif", "cut.bmp", "."}) {
        expectOneLine(run("blur " + name + " -o a.png"), 1, "cannot read " + name);
    }
    expectOneLine(run("blur in.png -o a.xyz"), 1, "a.xyz");
    expectOneLine(run("blur in.png -o nowhere/a.png"), 1, "No such file");
    EXPECT_FALSE(fs::exists("a.png"));
}

TEST_F(Extblur, NamesBadOptionsInOneLine) {
    const std::pair<const char*, const char*> cases[] = {
        {"", "no command"},
        {"smudge in.png -o a.png", "'smudge'"},
        {"blur --radius 3 in.png -o a.png", "'--radius'"},
        {"blur -s 2,5 in.png -o a.png", "'2,5'"},
        {"blur -s nan in.png -o a.png", "'nan'"},
        {"blur -s -1 in.png -o a.png", "'-1'"},
        {"blur --degree 2.5 in.png -o a.png", "whole number"},
        {"blur --border mirror in.png -o a.png", "'mirror'"},
        {"blur --amount 2 in.png -o a.png", "does not apply"},
        {"blur in.png -o", "needs a value"},
        {"blur in.png a.png", "put -o before"}};
    for (const auto& [arguments, words] : cases) expectOneLine(run(arguments), 2, words);
}

TEST_F(Extblur, AFailedWriteLeavesTheOldFile) {
    save("old.png", "precious");
    expectOneLine(run("blur -s 0.5 in.png -o old.png", "ulimit -f 1; "), 1, "cannot write old.png");
    EXPECT_EQ(contents("old.png"), "precious");
    for (const auto& entry : fs::directory_iterator(".")) EXPECT_NE(entry.path().filename().string()[0], '.');
}

TEST_F(Extblur, OneBadFileDoesNotStopABatch) {
    save("bad.png", "?");
    save("last.bmp", encoded(".bmp", picture));
    const Outcome outcome = run("blur in.png bad.png last.bmp --format png -o results");
    expectOneLine(outcome, 1, "bad.png");
    EXPECT_NE(outcome.out.find("[3/3] last.bmp"), std::string::npos);
    EXPECT_EQ(cv::norm(load("results/in.png"), load("results/last.png")), 0);
}

TEST_F(Extblur, ABatchOverwritesNeitherInputsNorItsOwnResults) {
    const std::string original = contents("in.png");
    expectOneLine(run("blur in.png -o ."), 1, "is an input");
    EXPECT_EQ(contents("in.png"), original);

    fs::create_directory("other");
    save("other/in.png", encoded(".png", noise(CV_8UC3, 9)));
    expectOneLine(run("blur in.png other/in.png -o results"), 1, "skipped other/in.png");
    EXPECT_EQ(cv::norm(load("results/in.png"), blurOf(picture)), 0);
}

}  // namespace
