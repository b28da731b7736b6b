# shellcheck shell=bash disable=SC2034
# What the scripts share. Source it.
set -euo pipefail

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
BUILD=${EXTBINOMIAL_BUILD:-$ROOT/build}
CACHE=${EXTBINOMIAL_CACHE:-${XDG_CACHE_HOME:-${HOME:-/tmp}/.cache}/extbinomial}
JOBS=$(getconf _NPROCESSORS_ONLN)
BUILD_PACKAGES=(g++ cmake ninja-build libopencv-dev libxsimd-dev)
EXTBLUR_PACKAGES=(pkgconf libcli11-dev libgif-dev libjpeg-dev liblcms2-dev libopenimageio-dev libopenjp2-7-dev
    libopenexr-dev libtiff-dev libwebp-dev zlib1g-dev libcfitsio-dev libgdal-dev libheif-dev libjxl-dev)
[[ -z ${EXTBINOMIAL_WITHOUT_EXTBLUR:-} ]] || EXTBLUR_PACKAGES=()
EXTBLUR_TEST_PACKAGES=(astropy imagecodecs numpy OpenEXR pillow pillow-heif pydicom pytest pytest-xdist rasterio tifffile)
TEST_PACKAGES=("${BUILD_PACKAGES[@]}" libgtest-dev libbenchmark-dev)
# Clang 19 finds a deprecated call inside the std::stable_sort of GCC 12's library.
CLANG_WITH_LIBSTDCXX=-Wno-deprecated-declarations

say() {
    printf '== %s\n' "$*"
}

fail() {
    printf '%s: %s\n' "${0##*/}" "$*" >&2
    exit 1
}

as_root() {
    if ((EUID == 0)); then
        "$@"
    elif command -v sudo >/dev/null; then
        sudo "$@"
    else
        fail "this needs root, and there is no sudo: $*"
    fi
}

# Runs a command, and shows its output only if it fails.
quietly() {
    local log status=0
    log=$(mktemp)
    "$@" >"$log" 2>&1 || status=$?
    ((status == 0)) || cat "$log" >&2
    rm -f "$log"
    return "$status"
}

install_missing() {
    local package missing=()
    for package in "$@"; do
        [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null) =~ (^|$'\n')installed ]] || missing+=("$package")
    done
    ((${#missing[@]} > 0)) || return 0
    say "Installing missing packages: ${missing[*]}"
    # One unreachable source need not stop the others from serving.
    quietly as_root apt-get update || true
    quietly as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends "${missing[@]}"
}

need_packages() {
    if ! command -v dpkg-query >/dev/null; then
        say "Not a Debian or Ubuntu system; assuming that the equivalents of these are installed: $*"
        return
    fi
    # Scripts that run side by side take turns, as apt would refuse the second.
    {
        flock 9
        install_missing "$@" 9<&-
    } 9</var/lib/dpkg
}

# From Debian 13 on, libheif's encoders are packages of their own.
need_heif_encoders() {
    if apt-cache show libheif-plugin-x265 &>/dev/null; then need_packages libheif-plugin-x265 libheif-plugin-aomenc; fi
}

# Several builds compile the core with the same flags. CXX is set because pip's build would name the compiler otherwise.
share_compiled_code() {
    need_packages ccache
    command -v ccache >/dev/null || return 0
    export CMAKE_CXX_COMPILER_LAUNCHER=ccache CCACHE_DIR=${CCACHE_DIR:-$BUILD/ccache} CXX=${CXX:-c++}
    export CCACHE_BASEDIR=$BUILD # or the joined sources, which each build writes for itself, would never match
}

# configure NAME [CMAKE_OPTION]...
configure() {
    quietly cmake -S "$ROOT" -B "$BUILD/$1" -G Ninja ${CI:+-DEXTBINOMIAL_WERROR=ON} "${@:2}"
}

# build NAME [TARGET]...
build() {
    say "Building in $BUILD/$1"
    quietly ninja -C "$BUILD/$1" -j "$JOBS" "${@:2}"
}

# build_googletest PREFIX [CMAKE_OPTION]...: for a toolchain that Debian has none for, unless it is there already.
build_googletest() {
    [[ -e $1/lib/libgtest.a ]] && return
    say "Building GoogleTest in $1"
    quietly cmake -S /usr/src/googletest -B "$1/build" -G Ninja -DBUILD_GMOCK=OFF -DCMAKE_INSTALL_PREFIX="$1" "${@:2}"
    quietly ninja -C "$1/build" -j "$JOBS" install
}

# make_root SUITE FOLDER: a minimal Debian system, unless it is there already.
make_root() {
    [[ -e $2/complete ]] && return
    need_packages debootstrap debian-archive-keyring
    say "Making a Debian $1 root in $2"
    mkdir -p "$(dirname "$2")"
    quietly as_root debootstrap --variant=minbase "$1" "$2"
    as_root touch "$2/complete"
}

# make_arm64_root SUITE FOLDER PACKAGES: those ARM64 packages unpacked, unless they are there already.
make_arm64_root() {
    [[ -e $2/complete ]] && return
    need_packages mmdebstrap debian-archive-keyring
    say "Making an ARM64 root in $2"
    mkdir -p "$(dirname "$2")"
    as_root rm -rf "$2"
    quietly as_root mmdebstrap --variant=extract --arch=arm64 --include="$3" "$1" "$2"
    as_root touch "$2/complete"
}

# Configures the cross-build in $BUILD/arm64, against the root ARM64_SYSROOT.
configure_arm64() {
    need_packages cmake ninja-build g++-aarch64-linux-gnu qemu-user
    local suite=bookworm
    (($(aarch64-linux-gnu-g++ -dumpversion) <= 12)) || suite=trixie
    ARM64_SYSROOT=$CACHE/arm64-$suite
    make_arm64_root "$suite" "$ARM64_SYSROOT" libopencv-imgproc-dev,libxsimd-dev,libgtest-dev,libbenchmark-dev,g++
    configure arm64 --toolchain "$ROOT/cmake/arm64/toolchain.cmake" -DCMAKE_SYSROOT="$ARM64_SYSROOT"
}

can_count_instructions() {
    [[ $(qemu-aarch64 -h) == *-plugin* ]]
}

# Builds qemu's plugin and the program that makes our calls. COUNTER then has the first arguments of perf/arm's scripts.
build_counter() {
    need_packages g++ python3
    COUNTER=("$BUILD/arm64/block_counter.so" "$ARM64_SYSROOT" "$BUILD/arm64/bin/our_calls")
    quietly c++ -std=c++17 -O2 -Wall -Wextra ${CI:+-Werror} -shared -fPIC -o "${COUNTER[0]}" "$ROOT/perf/arm/block_counter.cpp"
    build arm64 our_calls
}

# in_root FOLDER COMMAND...: runs in /project, which is this checkout. The mounts end with the command.
in_root() {
    # shellcheck disable=SC2016  # the inner shell expands these
    as_root unshare --mount bash -euc '
        root=$1 project=$2
        shift 2
        mkdir -p "$root/project"
        mount --bind "$project" "$root/project"
        for folder in dev proc sys; do mount --rbind "/$folder" "$root/$folder"; done
        # Behind a proxy, pip must trust what this machine trusts.
        if cp /etc/ssl/certs/ca-certificates.crt "$root/host-certificates.crt" 2>/dev/null; then
            export PIP_CERT=/host-certificates.crt REQUESTS_CA_BUNDLE=/host-certificates.crt
        fi
        exec chroot "$root" env --chdir=/project PATH=/usr/sbin:/usr/bin:/sbin:/bin LC_ALL=C.UTF-8 "$@"' - "$1" "$ROOT" "${@:2}"
}

# example PAGE LANGUAGE [N]: prints the Nth block of code in that language, or all of them.
example() {
    awk -v start="\`\`\`$2" -v wanted="${3:-0}" \
        '$0 == "```" { on = 0 } on; $0 == start { on = ++count == wanted || !wanted }' "$ROOT/$1"
}

# check_notices PREFIX: an installed tree has the authors and the terms of each library that is compiled into it.
check_notices() {
    local name names=(xsimd)
    [[ ! -e $1/bin/extblur ]] || names+=(CLI11)
    for name in "${names[@]}"; do
        grep -qzP '(?s)Copyright.*Redistributions in binary form.*SUCH DAMAGE' "$1/share/doc/extbinomial/licenses/$name.txt" ||
            fail "$1 lacks the notice of $name"
    done
}

VENV=$BUILD/venv

need_python_packages() {
    if [[ ! -x $VENV/bin/pip ]]; then
        need_packages python3-dev python3-venv
        python3 -m venv "$VENV"
    fi
    quietly "$VENV/bin/pip" install "$@"
}

# Builds the Python package's wheel in $BUILD/python. WHEEL is then its path.
build_wheel() {
    need_packages g++ cmake ninja-build libxsimd-dev
    need_python_packages scikit-build-core nanobind numpy
    say "Building the wheel in $BUILD/python"
    rm -rf "$BUILD/wheel"
    quietly "$VENV/bin/pip" wheel --no-deps --no-build-isolation --wheel-dir "$BUILD/wheel" \
        --config-settings=build-dir="$BUILD/python" ${CI:+--config-settings=cmake.define.EXTBINOMIAL_WERROR=ON} "$ROOT"
    WHEEL=$(echo "$BUILD"/wheel/*.whl)
}

# With what its tests need.
install_wheel() {
    build_wheel
    need_python_packages --force-reinstall --no-deps "$WHEEL"
    need_python_packages "${WHEEL}[test]"
}

TORCH_ENV=$BUILD/torch-env

# In an environment of its own, with the releases that docs/pytorch.md names. pip's PyTorch may bring gigabytes of CUDA.
install_wheel_beside_torch() {
    build_wheel
    export PYTHONPYCACHEPREFIX=$BUILD/pycache # so only what is imported is compiled, and nothing lands in the sources
    say "Installing PyTorch in $TORCH_ENV"
    if [[ ! -x $TORCH_ENV/bin/pip ]] && command -v micromamba >/dev/null; then
        quietly micromamba create --yes --prefix "$TORCH_ENV" --override-channels --channel conda-forge --no-pyc \
            "$("$VENV/bin/python" -c 'import sys; print("python=%d.%d" % sys.version_info[:2])')" \
            pip pytorch-cpu 'torchvision=0.28.*=cpu*'
    elif [[ ! -x $TORCH_ENV/bin/pip ]]; then
        "$VENV/bin/python" -m venv "$TORCH_ENV"
    fi
    quietly "$TORCH_ENV/bin/pip" install --force-reinstall --no-deps "$WHEEL"
    quietly "$TORCH_ENV/bin/pip" install --no-compile "${WHEEL}[torch]" 'torchvision==0.28.*' 'kornia==0.10.*' 'monai==1.6.*' \
        hypothesis pytest scipy
}
