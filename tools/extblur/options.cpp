#include "extblur/options.hpp"

#include <CLI/CLI.hpp>
#include <map>
#include <opencv2/extbinomial/constants.hpp>
#include <set>
#include <sstream>

#include "extblur/formats.hpp"
#include "extblur/image_file.hpp"

namespace extblur {
namespace {

constexpr const char* kUsage = R"(Usage: extblur COMMAND [OPTION]... FILE -o OUTPUT_FILE
       extblur COMMAND [OPTION]... FILE... -o OUTPUT_FOLDER

A FILE of - is standard input, and -o - with --format is standard output.

Commands:
  blur       Gaussian blur
  edges      edge strength, scaled so that the strongest edge is white
  sharpen    sharpens edges, and can smooth noise at the same time
  compare    prints time and error beside OpenCV's blurs, and draws them side by side

Options:
)";

template <class Value>
Value lookUp(const std::map<std::string, Value>& table, const std::string& what, const std::string& name) {
    if (const auto found = table.find(cv::toLowerCase(name)); found != table.end()) return found->second;
    std::string names;
    for (const auto& entry : table) names += (names.empty() ? "" : ", ") + entry.first;
    throw UsageError("unknown " + what + " '" + name + "'; expected one of " + names);
}

/// The library's own conversion would take "nan", and would not say what is accepted.
template <class Number>
Number parseNumber(const std::string& option, const std::string& text, Number least, Number most) {
    std::istringstream stream(text);
    stream.imbue(std::locale::classic());
    Number value{};
    if (stream >> value && stream.eof() && value >= least && value <= most) return value;
    std::ostringstream message;
    message << option << " is '" << text << "'; expected a " << (std::is_integral_v<Number> ? "whole " : "")
            << "number from " << least << " to " << most
            << (std::is_integral_v<Number> ? "" : ", with a point for decimals, as in 2.5");
    throw UsageError(message.str());
}

int borderNamed(std::string name) {
    name.erase(std::remove_if(name.begin(), name.end(), [](char c) { return c == '_' || c == '-'; }),
               name.end());
    if (startsWith(cv::toLowerCase(name), "border")) name.erase(0, std::strlen("border"));
    return lookUp<int>({{"reflect101", cv::BORDER_REFLECT_101},
                        {"reflect", cv::BORDER_REFLECT},
                        {"replicate", cv::BORDER_REPLICATE},
                        {"wrap", cv::BORDER_WRAP},
                        {"constant", cv::BORDER_CONSTANT},
                        {"renormalize", cv::extbinomial::BORDER_RENORMALIZE}},
                       "border", name);
}

class CommandLine {
public:
    CommandLine() {
        const std::set all{Command::Blur, Command::Edges, Command::Sharpen, Command::Compare};
        const std::set filters{Command::Blur, Command::Edges, Command::Sharpen};
        const std::set blur{Command::Blur};
        const std::set sharpen{Command::Sharpen};
        parser_.set_help_flag();
        parser_.allow_extras()->allow_windows_style_options(false);

        addText("-o,--output", "PATH",
                "a file; or a folder, if there are several inputs, it exists or it ends in /", all,
                [this](const std::string& text) { options_.output = text; });
        addNumber("-s,--sigma", "the standard deviation in pixels (default 3)", all, options_.sigma, 0.001,
                  10000.0);
        addNumber("--sigma-y", "blur: another one down the image; 0 blurs across only", blur, options_.sigmaY,
                  0.0, 10000.0);
        addNumber("--angle", "blur: turns the two sigmas by N degrees, clockwise", blur, options_.angle,
                  -360.0, 360.0);
        addText("--mask", "FILE", "blur: only where this picture is not black", blur,
                [this](const std::string& text) { options_.mask = text; });
        commandsOf_[parser_.add_flag("--linear", options_.isLinear,
                                     "blur: in linear light, so that colours mix without dark seams")] = blur;
        addNumber("--degree", "a chain of 1 to 8 boxes in place of the Gaussian", filters, options_.degree, 1,
                  8);
        addNumber("--tolerance", "the error allowed, as a share of the range; 1e-4 is faster above 8 bits",
                  all, options_.tolerance, 0.0, 1.0);
        addText("--border", "NAME", "reflect101 (default), reflect, replicate, wrap, constant or renormalize",
                filters, [this](const std::string& text) { options_.border = borderNamed(text); });
        addNumber("--amount", "sharpen: how much contrast is added (default 1)", sharpen, options_.amount,
                  0.0, 1000.0);
        addNumber("--smooth", "sharpen: how much of the blur is mixed in, 0 to 1 (default 0)", sharpen,
                  options_.smooth, 0.0, 1.0);
        addNumber("--threshold", "sharpen: contrast up to this many of the image's levels is not sharpened",
                  sharpen, options_.threshold, 0.0, 1e30);
        addText("--format", "EXT",
                "the format in an output folder or on standard output (default: each input's own)", all,
                [this](const std::string& text) { options_.format = text[0] == '.' ? text : "." + text; });
        addNumber("--threads", "the number of threads (default: all cores)", all, options_.threads, 1, 1024);
        parser_.add_flag("-h,--help", "prints this");
        parser_.add_flag("--version", "prints the version and the back end");
        parser_.add_option("words", words_)->group("");
    }

    std::string help() const {
        std::string text = kUsage;
        for (const CLI::Option* option : parser_.get_options()) {
            if (option->get_positional()) continue;
            const std::string letter =
                option->get_snames().empty() ? "" : "-" + option->get_snames().front() + ", ";
            const std::string names = letter + option->get_name() + " " + option->get_option_text();
            text += cv::format("  %-20s%s\n", names.c_str(), option->get_description().c_str());
        }
        return text + "\nExit status: 0 if all went well, 1 if a file failed, 2 for a wrong command line.\n";
    }

    Options parse(const std::vector<std::string>& arguments) {
        try {
            parser_.parse(std::vector(arguments.rbegin(), arguments.rend()));
        } catch (const CLI::ArgumentMismatch&) {
            throw UsageError(arguments.back() + " needs a value");
        } catch (const CLI::ParseError& error) {
            throw UsageError(error.what());
        }
        for (const std::string& extra : parser_.remaining()) {
            if (extra != "--") throw UsageError("unknown option '" + extra.substr(0, extra.find('=')) + "'");
        }
        if (words_.empty()) throw UsageError("no command given");
        options_.command = lookUp<Command>({{"blur", Command::Blur},
                                            {"edges", Command::Edges},
                                            {"sharpen", Command::Sharpen},
                                            {"compare", Command::Compare}},
                                           "command", words_.front());
        options_.inputs.assign(words_.begin() + 1, words_.end());
        checkCombinations();
        return options_;
    }

private:
    void addText(const std::string& names, const char* placeholder, const char* meaning,
                 const std::set<Command>& commands, const std::function<void(const std::string&)>& set) {
        CLI::Option* option = parser_.add_option_function<std::string>(names, set, meaning);
        commandsOf_[option->option_text(placeholder)->multi_option_policy(CLI::MultiOptionPolicy::TakeLast)] =
            commands;
    }

    template <class Field, class Number>
    void addNumber(const std::string& names, const char* meaning, const std::set<Command>& commands,
                   Field& field, Number least, Number most) {
        addText(names, "N", meaning, commands,
                [&field, name = names.substr(names.find("--")), least, most](const std::string& text) {
                    field = parseNumber(name, text, least, most);
                });
    }

    void checkCombinations() {
        for (const auto& [option, commands] : commandsOf_) {
            if (option->count() > 0 && commands.count(options_.command) == 0) {
                throw UsageError(option->get_name() + " does not apply to " + words_.front());
            }
        }
        for (const char* option : {"--border", "--degree", "--sigma-y", "--angle"}) {
            if (parser_.count(option) > 0) options_.optionWithoutHoles = option;
        }
        if (parser_.count("--mask") > 0 && !options_.optionWithoutHoles.empty()) {
            throw UsageError("--mask cannot be used with " + options_.optionWithoutHoles);
        }
        if (options_.angle && options_.degree > 0) throw UsageError("--angle cannot be used with --degree");
        for (const char* option : {"--degree", "--angle"}) {
            if (options_.tolerance >= 0 && parser_.count(option) > 0) {
                throw UsageError(std::string("--tolerance cannot be used with ") + option);
            }
        }
        const double sigmaY = options_.sigmaY.value_or(0);
        if (options_.angle &&
            (options_.sigma < kLeastTurnedSigma || (sigmaY > 0 && sigmaY < kLeastTurnedSigma))) {
            throw UsageError("--angle needs sigmas of 0.5 or more");
        }
        if (parser_.count("--mask") > 0 && options_.mask.empty()) throw UsageError("--mask needs a value");
    }

    CLI::App parser_;
    Options options_;
    std::vector<std::string> words_;
    std::map<const CLI::Option*, std::set<Command>> commandsOf_;
};

/// A word that names no file would turn a single conversion into a batch, and its output into a folder.
void checkForStrayWords(const Options& options) {
    std::error_code ignored;
    const bool isMeantAsFile =
        formatOf(options.output) != nullptr && !std::filesystem::is_directory(options.output, ignored);
    for (const std::filesystem::path& input : options.inputs) {
        if (std::filesystem::exists(input, ignored) || isStandardStream(input)) continue;
        const std::string word = input.string();
        for (const char* dash : {"\u2010", "\u2011", "\u2012", "\u2013", "\u2014", "\u2212"}) {
            if (startsWith(word, dash)) {
                throw UsageError("'" + word + "' is no file, and its dash is not that of an option: type -");
            }
        }
        if (isMeantAsFile && options.inputs.size() > 1) {
            throw UsageError("'" + word + "' is no file, and " + options.output.string() +
                             " can take only one");
        }
    }
}

/// Also gives standard output the format of the input's name, if it has no other.
void checkStandardStreams(Options& options) {
    if (std::any_of(options.inputs.begin(), options.inputs.end(), &isStandardStream)) {
        if (options.writesFolder()) {
            throw UsageError(
                "standard input has no name for an output folder: give one input and one output");
        }
        if (isStandardStream(options.mask)) {
            throw UsageError("standard input cannot be both the input and the mask");
        }
    }
    if (!isStandardStream(options.output)) return;
    if (options.inputs.size() > 1) throw UsageError("standard output can take only one input");
    if (options.format.empty()) options.format = options.inputs.front().extension().string();
    if (formatOf("*" + options.format) == nullptr) {
        throw UsageError("standard output needs --format and a format that extblur writes, such as png");
    }
}

}  // namespace

bool Options::writesFolder() const {
    std::error_code ignored;
    return !isStandardStream(output) &&
           (inputs.size() > 1 || !output.has_filename() || std::filesystem::is_directory(output, ignored));
}

std::string helpText() {
    return CommandLine().help();
}

Options parseOptions(std::vector<std::string> arguments) {
    const auto optionsEnd = std::find(arguments.begin(), arguments.end(), "--");
    const auto has = [&](const char* flag) {
        return std::find(arguments.begin(), optionsEnd, flag) != optionsEnd;
    };
    Options options;
    if (has("--help") || has("-h") || (!arguments.empty() && arguments.front() == "help")) return options;
    if (has("--version") || arguments == std::vector<std::string>{"version"}) {
        options.command = Command::Version;
        return options;
    }
    // The library would keep the sign of "-s=2" in the value.
    for (auto argument = arguments.begin(); argument != optionsEnd; ++argument) {
        if (startsWith(*argument, "-s=")) argument->replace(0, 2, "--sigma");
        if (startsWith(*argument, "-o=")) argument->replace(0, 2, "--output");
    }

    options = CommandLine().parse(arguments);
    if (options.inputs.empty()) throw UsageError("no input file given");
    checkForStrayWords(options);
    if (options.output.empty()) throw UsageError("no output given: put -o before the output file or folder");
    checkStandardStreams(options);
    return options;
}

}  // namespace extblur
