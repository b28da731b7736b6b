// extblur: the library's filters for image files.
#include <csignal>
#include <iostream>
#include <opencv2/extbinomial.hpp>
#include <set>

#include "extblur/commands.hpp"
#include "extblur/image_file.hpp"
#include "extblur/progress.hpp"

namespace extblur {
namespace {

namespace fs = std::filesystem;

struct Outcome {
    bool isDone = false;
    std::string line{};  ///< the fault, or a remark

    bool report() const {
        if (!line.empty()) std::cerr << "extblur: " << line << "\n";
        return isDone;
    }
};

/// `action` returns its remark. A fault that does not name its file gets `subject` in front.
Outcome attempt(const std::string& subject, const std::function<std::string()>& action) {
    try {
        return {true, action()};
    } catch (const FileError& error) {
        return {false, error.what()};
    } catch (const cv::Exception& error) {
        return {false, subject + error.err.substr(0, error.err.find('\n'))};
    } catch (const std::bad_alloc&) {
        return {false, subject + "not enough memory"};
    } catch (const std::exception& error) {
        return {false, subject + error.what()};
    }
}

std::string convert(const Path& input, const Path& output, const Options& options, const cv::Mat& mask) {
    const bool isPiped = isStandardStream(output);
    if (!isPiped) checkOutputFormat(output);
    const auto isOutput = [&](const Path& path) {
        std::error_code absent;
        return !isPiped && fs::equivalent(isStandardStream(path) ? "/dev/stdin" : path, output, absent);
    };
    const bool isInPlace = isOutput(input);
    if (!isInPlace && isOutput(options.mask)) {
        throw FileError("cannot write " + output.string() + ": it is the mask");
    }
    // A redirected input is read by its name, for the files beside it.
    Document document = applyCommand(readDocument(isInPlace ? output : input), options, mask);
    document.replacesItsFile = isInPlace;
    return isPiped ? writeToStandardOutput(options.format, document) : writeDocument(output, document);
}

bool convertAll(const Options& options, const cv::Mat& mask) {
    std::error_code error;
    fs::create_directories(options.output, error);
    if (error) throw FileError("cannot make the folder " + options.output.string() + ": " + error.message());

    std::set<Path> originals{fs::weakly_canonical(options.mask, error)};
    for (const Path& input : options.inputs) originals.insert(fs::weakly_canonical(input, error));
    std::set<Path> written;
    Progress progress(options.inputs.size());
    for (const Path& input : options.inputs) {
        Path output = options.output / input.filename();
        if (!options.format.empty()) output.replace_extension(options.format);
        progress.begin(input.string());
        if (options.command == Command::Compare) progress.clear();  // it prints a table
        const Outcome outcome = attempt(input.string() + ": ", [&] {
            if (written.count(output) > 0 ||
                (fs::exists(output) && originals.count(fs::canonical(output)) > 0)) {
                throw FileError("skipped " + input.string() + ": " + output.string() +
                                " is an input, or another input's result");
            }
            return convert(input, output, options, mask);
        });
        progress.clear();
        if (outcome.report()) written.insert(output);
    }
    std::cout << written.size() << " of " << options.inputs.size() << " written to "
              << options.output.string() << "\n";
    return written.size() == options.inputs.size();
}

bool run(const Options& options) {
    if (options.command == Command::Help) return static_cast<bool>(std::cout << helpText());
    const std::string backend = cv::extbinomial::getBackend();
    if (options.command == Command::Version) {
        return static_cast<bool>(std::cout
                                 << "extblur " EXTBINOMIAL_VERSION " (OpenCV " CV_VERSION ", back end "
                                 << backend << ")\n");
    }
    if (options.threads > 0) cv::setNumThreads(options.threads);
    const cv::Mat mask = options.mask.empty() ? cv::Mat() : maskOf(readDocument(options.mask).pages.front());

    if (options.writesFolder()) {
        if (!options.format.empty()) checkOutputFormat(options.output / ("*" + options.format));
        return convertAll(options, mask);
    }
    if (!options.format.empty() && !isStandardStream(options.output)) {
        throw std::runtime_error(
            "--format is for an output folder or -o -; a file's extension gives its format");
    }
    const Path& input = options.inputs.front();
    return attempt(input.string() + ": ", [&] { return convert(input, options.output, options, mask); })
        .report();
}

}  // namespace
}  // namespace extblur

int main(int argc, char** argv) {
#ifdef SIGXFSZ
    std::signal(SIGXFSZ, SIG_IGN);  // a limit on file size is a failed write like any other
#endif
    extblur::Options options;
    const auto parse = [&] {
        options = extblur::parseOptions({argv + 1, argv + argc});
        return std::string();
    };
    if (!extblur::attempt("", parse).report()) return 2;
    bool succeeded = false;
    extblur::attempt("", [&] {
        succeeded = extblur::run(options);
        return std::string();
    }).report();
    return succeeded ? 0 : 1;
}
