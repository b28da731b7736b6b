#include "extblur/options.hpp"

#include <functional>
#include <map>
#include <opencv2/extbinomial/constants.hpp>
#include <set>
#include <sstream>

namespace extblur {

const char* const kHelp = R"(Usage: extblur COMMAND [OPTION]... FILE -o OUTPUT_FILE
       extblur COMMAND [OPTION]... FILE... -o OUTPUT_FOLDER

Commands:
  blur       Gaussian blur
  edges      edge strength, scaled so that the strongest edge is white
  sharpen    sharpens edges, and can smooth noise at the same time
  compare    prints time and error beside OpenCV's blurs, and draws them side by side

Options:
  -o, --output PATH   a file; or a folder, if there are several inputs, it exists or it ends in /
  -s, --sigma N       the standard deviation in pixels (default 3)
  --sigma-y N         blur: another one down the image
  --degree N          a chain of 1 to 8 boxes in place of the Gaussian (edges: default 3)
  --border NAME       reflect101 (default), reflect, replicate, wrap, constant or renormalize
  --amount N          sharpen: how much contrast is added (default 1)
  --smooth N          sharpen: how much of the blur is mixed in, 0 to 1 (default 0)
  --threshold N       sharpen: contrast up to this many of the image's levels is not sharpened
  --format EXT        the format of the files in an output folder (default: each input's own)
  --threads N         the number of threads (default: all cores)
  -h, --help          prints this
  --version           prints the version and the back end

Exit status: 0 if all went well, 1 if a file failed, 2 for a wrong command line.
)";

namespace {

template <class Value>
Value lookUp(const std::map<std::string, Value>& table, const std::string& what, const std::string& name) {
    if (const auto found = table.find(name); found != table.end()) return found->second;
    std::string names;
    for (const auto& entry : table) names += (names.empty() ? "" : ", ") + entry.first;
    throw UsageError("unknown " + what + " '" + name + "'; expected one of " + names);
}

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

struct Option {
    std::set<Command> commands;
    std::function<void(const std::string& name, const std::string& value)> set;
};

template <class Number>
Option numberOption(std::set<Command> commands, Number& field, Number least, Number most) {
    return {std::move(commands), [&field, least, most](const std::string& name, const std::string& value) {
                field = parseNumber(name, value, least, most);
            }};
}

std::map<std::string, Option> optionsFor(Options& options) {
    const std::set all{Command::Blur, Command::Edges, Command::Sharpen, Command::Compare};
    const std::set filters{Command::Blur, Command::Edges, Command::Sharpen};
    const auto setOutput = [&](const std::string&, const std::string& value) { options.output = value; };
    const auto setFormat = [&](const std::string&, const std::string& value) {
        options.format = value[0] == '.' ? value : "." + value;
    };
    const auto setBorder = [&](const std::string&, const std::string& value) {
        options.border = lookUp<int>({{"reflect101", cv::BORDER_REFLECT_101},
                                      {"reflect", cv::BORDER_REFLECT},
                                      {"replicate", cv::BORDER_REPLICATE},
                                      {"wrap", cv::BORDER_WRAP},
                                      {"constant", cv::BORDER_CONSTANT},
                                      {"renormalize", cv::extbinomial::BORDER_RENORMALIZE}},
                                     "border", value);
    };
    const Option sigma = numberOption(all, options.sigma, 0.001, 10000.0);
    return {{"-o", {all, setOutput}},
            {"--output", {all, setOutput}},
            {"-s", sigma},
            {"--sigma", sigma},
            {"--sigma-y", numberOption({Command::Blur}, options.sigmaY, 0.001, 10000.0)},
            {"--degree", numberOption(filters, options.degree, 1, 8)},
            {"--border", {filters, setBorder}},
            {"--amount", numberOption({Command::Sharpen}, options.amount, 0.0, 1000.0)},
            {"--smooth", numberOption({Command::Sharpen}, options.smooth, 0.0, 1.0)},
            {"--threshold", numberOption({Command::Sharpen}, options.threshold, 0.0, 1e30)},
            {"--format", {all, setFormat}},
            {"--threads", numberOption(all, options.threads, 1, 1024)}};
}

}  // namespace

Options parseOptions(const std::vector<std::string>& arguments) {
    Options options;
    const auto optionsEnd = std::find(arguments.begin(), arguments.end(), "--");
    const auto has = [&](const char* flag) {
        return std::find(arguments.begin(), optionsEnd, flag) != optionsEnd;
    };
    if (has("--help") || has("-h")) return options;
    if (has("--version")) {
        options.command = Command::Version;
        return options;
    }
    if (arguments.empty()) throw UsageError("no command given");
    options.command = lookUp<Command>({{"blur", Command::Blur},
                                       {"edges", Command::Edges},
                                       {"sharpen", Command::Sharpen},
                                       {"compare", Command::Compare}},
                                      "command", arguments.front());

    const std::map<std::string, Option> known = optionsFor(options);
    for (auto argument = arguments.begin() + 1; argument != arguments.end(); ++argument) {
        if (argument == optionsEnd) continue;
        if (argument > optionsEnd || argument->rfind('-', 0) != 0) {
            options.inputs.emplace_back(*argument);
            continue;
        }
        const std::size_t equals = argument->find('=');
        const std::string name = argument->substr(0, equals);
        const auto option = known.find(name);
        if (option == known.end()) throw UsageError("unknown option '" + name + "'");
        if (option->second.commands.count(options.command) == 0) {
            throw UsageError(name + " does not apply to " + arguments.front());
        }
        if (equals == std::string::npos && argument + 1 == optionsEnd) {
            throw UsageError(name + " needs a value");
        }
        option->second.set(name, equals == std::string::npos ? *++argument : argument->substr(equals + 1));
    }
    if (options.inputs.empty()) throw UsageError("no input file given");
    if (options.output.empty()) throw UsageError("no output given: put -o before the output file or folder");
    return options;
}

}  // namespace extblur
