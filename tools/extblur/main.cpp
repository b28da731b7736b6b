// extblur: the library's filters for image files.
#include <csignal>
#include <iostream>
#include <opencv2/extbinomial.hpp>
#include <set>

#include "extblur/commands.hpp"
#include "extblur/image_file.hpp"

namespace extblur {
namespace {

namespace fs = std::filesystem;

void report(const std::string& message) {
    std::cerr << "extblur: " << message << "\n";
}

/// Reports whatever `action` throws in one line, and returns whether it went well.
bool attempt(const std::string& subject, const std::function<void()>& action) {
    try {
        action();
        return true;
    } catch (const cv::Exception& error) {
        report(subject + error.err.substr(0, error.err.find('\n')));
    } catch (const std::bad_alloc&) {
        report(subject + "not enough memory");
    } catch (const std::exception& error) {
        report(error.what());
    }
    return false;
}

void convert(const fs::path& input, const fs::path& output, const Options& options) {
    const auto command = options.command == Command::Blur      ? blur
                         : options.command == Command::Edges   ? edges
                         : options.command == Command::Sharpen ? sharpen
                                                               : compare;
    const std::string remark = writePicture(output, command(readPicture(input), options));
    if (!remark.empty()) report(remark);
}

bool convertAll(const Options& options) {
    std::error_code error;
    fs::create_directories(options.output, error);
    if (error) {
        throw std::runtime_error("cannot make the folder " + options.output.string() + ": " +
                                 error.message());
    }

    std::set<fs::path> originals;
    for (const fs::path& input : options.inputs) originals.insert(fs::weakly_canonical(input, error));
    std::set<fs::path> written;
    std::size_t number = 0;
    for (const fs::path& input : options.inputs) {
        fs::path output = options.output / input.filename();
        if (!options.format.empty()) output.replace_extension(options.format);
        std::cout << "[" << ++number << "/" << options.inputs.size() << "] " << input.string() << std::endl;
        attempt(input.string() + ": ", [&] {
            if (written.count(output) > 0 ||
                (fs::exists(output) && originals.count(fs::canonical(output)) > 0)) {
                throw std::runtime_error("skipped " + input.string() + ": " + output.string() +
                                         " is an input, or another input's result");
            }
            convert(input, output, options);
            written.insert(output);
        });
    }
    std::cout << written.size() << " of " << number << " written to " << options.output.string() << "\n";
    return written.size() == number;
}

bool run(const Options& options) {
    if (options.command == Command::Help) return static_cast<bool>(std::cout << kHelp);
    const std::string backend = cv::extbinomial::getBackend();
    if (options.command == Command::Version) {
        return static_cast<bool>(std::cout
                                 << "extblur " EXTBINOMIAL_VERSION " (OpenCV " CV_VERSION ", back end "
                                 << backend << ")\n");
    }
    if (options.threads > 0) cv::setNumThreads(options.threads);

    std::error_code ignored;
    if (options.inputs.size() > 1 || !options.output.has_filename() ||
        fs::is_directory(options.output, ignored)) {
        if (!options.format.empty()) checkOutputFormat(options.output / ("*" + options.format));
        return convertAll(options);
    }
    if (!options.format.empty()) {
        throw std::runtime_error("--format is for an output folder; a file's extension gives its format");
    }
    checkOutputFormat(options.output);
    return attempt(options.inputs.front().string() + ": ",
                   [&] { convert(options.inputs.front(), options.output, options); });
}

}  // namespace
}  // namespace extblur

int main(int argc, char** argv) {
#ifdef SIGXFSZ
    std::signal(SIGXFSZ, SIG_IGN);  // a limit on file size is a failed write like any other
#endif
    extblur::Options options;
    if (!extblur::attempt("", [&] { options = extblur::parseOptions({argv + 1, argv + argc}); })) return 2;
    bool succeeded = false;
    extblur::attempt("", [&] { succeeded = extblur::run(options); });
    return succeeded ? 0 : 1;
}
