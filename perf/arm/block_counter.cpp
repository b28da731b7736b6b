// A plugin for qemu-aarch64 that counts how often each block of instructions runs. Each `getppid` of the
// program is a marker. At it, the plugin writes "address runs code" for the blocks that ran since the last
// one, then an empty line. The program must compute on one thread.
#include <cinttypes>
#include <cstdio>
#include <deque>
#include <string>

// The part of qemu's plugin interface, version 1, that is used here. Debian does not ship its header.
// NOLINTBEGIN(readability-identifier-naming)
extern "C" {
using PluginId = std::uint64_t;
using Word = std::uint64_t;
void qemu_plugin_register_vcpu_tb_trans_cb(PluginId id, void (*callback)(PluginId, void* block));
void qemu_plugin_register_vcpu_syscall_cb(PluginId id,
                                          void (*callback)(PluginId, unsigned cpu, std::int64_t number, Word,
                                                           Word, Word, Word, Word, Word, Word, Word));
void qemu_plugin_register_vcpu_tb_exec_inline(void* block, int operation, void* counter, std::uint64_t step);
std::uint64_t qemu_plugin_tb_vaddr(const void* block);
std::size_t qemu_plugin_tb_n_insns(const void* block);
void* qemu_plugin_tb_get_insn(const void* block, std::size_t index);
const void* qemu_plugin_insn_data(const void* instruction);

int qemu_plugin_version = 1;
int qemu_plugin_install(PluginId id, const void* info, int argc, char** argv);
}
// NOLINTEND(readability-identifier-naming)

namespace {

constexpr std::int64_t kGetppid = 173;
constexpr int kAddToCounter = 0;
constexpr std::size_t kInstructionBytes = 4;

struct Block {
    std::uint64_t address;
    std::uint64_t runs = 0;
    std::string code{};
};

std::deque<Block> blocks;  // qemu keeps their counters' addresses
std::FILE* output = nullptr;

void addBlock(PluginId /*id*/, void* translated) {
    Block& block = blocks.emplace_back(Block{qemu_plugin_tb_vaddr(translated)});
    for (std::size_t i = 0; i < qemu_plugin_tb_n_insns(translated); ++i) {
        const void* bytes = qemu_plugin_insn_data(qemu_plugin_tb_get_insn(translated, i));
        block.code.append(static_cast<const char*>(bytes), kInstructionBytes);
    }
    qemu_plugin_register_vcpu_tb_exec_inline(translated, kAddToCounter, &block.runs, 1);
}

template <class... Arguments>
void reportAtMarker(PluginId /*id*/, unsigned /*cpu*/, std::int64_t number, Arguments... /*arguments*/) {
    if (number != kGetppid) return;
    for (Block& block : blocks) {
        if (block.runs == 0) continue;
        std::fprintf(output, "%" PRIu64 " %" PRIu64 " ", block.address, block.runs);
        for (const char byte : block.code) std::fprintf(output, "%02x", static_cast<unsigned char>(byte));
        std::fputc('\n', output);
        block.runs = 0;
    }
    std::fputc('\n', output);
    std::fflush(output);
}

}  // namespace

/// Takes the argument `to=FILE`.
int qemu_plugin_install(PluginId id, const void* /*info*/, int argc, char** argv) {
    const std::string argument = argc == 1 ? argv[0] : "";
    if (argument.rfind("to=", 0) == 0) output = std::fopen(argument.substr(3).c_str(), "w");
    if (output == nullptr) {
        std::fputs("block_counter needs to=FILE, with a file that can be written\n", stderr);
        return 1;
    }
    qemu_plugin_register_vcpu_tb_trans_cb(id, &addBlock);
    qemu_plugin_register_vcpu_syscall_cb(id, &reportAtMarker);
    return 0;
}
