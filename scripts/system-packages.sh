# shellcheck shell=bash disable=SC2034
# What breadbin needs from the system, by Debian's package names. The other scripts source this.

BUILD_PACKAGES=(gcc libc6-dev pkg-config libasound2-dev libudev-dev)
# winit and wgpu load these only when the window opens.
WINDOW_PACKAGES=(
    libx11-6 libx11-xcb1 libxcursor1 libxi6 libxkbcommon0 libxkbcommon-x11-0 libwayland-client0 libvulkan1
)
# Vulkan for most graphics cards, and in software where there is none.
DRIVER_PACKAGE=mesa-vulkan-drivers
# A display, a sound server and a gamepad for the window's tests.
TEST_PACKAGES=(xvfb xdotool pulseaudio pulseaudio-utils libasound2-plugins umockdev)

fail() {
    printf '%s\n' "$@" >&2
    exit 2
}

# Cargo itself would complain about the manifest's edition or the lock file's version, and not about its own age.
require_rust() {
    local wanted found
    wanted=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' "$(dirname "${BASH_SOURCE[0]}")/../Cargo.toml")
    # rustup changes the PATH only of shells that start after it.
    command -v cargo >/dev/null || PATH=$PATH:${CARGO_HOME:-$HOME/.cargo}/bin
    found=$(cargo --version 2>/dev/null | cut -d ' ' -f 2) ||
        fail "breadbin is built with Rust $wanted or later, and cargo was not found. Install it with rustup."
    [ "$(printf '%s\n' "$wanted" "$found" | sort -V | head -n 1)" = "$wanted" ] ||
        fail "breadbin is built with Rust $wanted or later, and this is $found. Install a newer one with rustup."
}

# Whether a package is installed, or another that provides it, as pkgconf does pkg-config.
is_installed() {
    dpkg-query --show --showformat='${db:Status-Status} ${Package} ${Provides} \n' |
        grep -E "^installed (.* )?$1[ ,]" >/dev/null
}

# It gives up rather than remove a package that clashes, as a desktop's own sound server may with PulseAudio.
apt_install() {
    local as_root=(env DEBIAN_FRONTEND=noninteractive)
    if [ "$(id -u)" != 0 ]; then
        command -v sudo >/dev/null && sudo true || return 1
        as_root=(sudo "${as_root[@]}")
    fi
    # One unreachable source fails the update, though the others may have all that is needed.
    "${as_root[@]}" apt-get update -qq || true
    "${as_root[@]}" apt-get install -y -qq --no-install-recommends --no-remove -o DPkg::Lock::Timeout=120 "$@"
}

# Installs those of the given packages that are missing, saying so first. Where that cannot be done, it names them, and
# stops only if breadbin cannot be built: the user may well have the same things under other names.
install_missing() {
    [ "$(uname)" = Linux ] || return 0
    local package missing=() advice
    if command -v apt-get >/dev/null && command -v dpkg-query >/dev/null; then
        for package in "$@"; do
            is_installed "$package" || missing+=("$package")
        done
        [ ${#missing[@]} -gt 0 ] || return 0
        echo "Installing system packages: ${missing[*]}" >&2
        apt_install "${missing[@]}" >&2 && return 0
        advice="They could not be installed. As root, run: apt-get install ${missing[*]}"
        can_build || fail "$advice"
        echo "$advice" >&2
    else
        can_build || fail "Building needs a C compiler, pkg-config, and the development files of ALSA and udev:" \
            "  Fedora: dnf install gcc pkgconf-pkg-config alsa-lib-devel systemd-devel" \
            "  Arch:   pacman -S gcc pkgconf alsa-lib systemd-libs" \
            "  Others: their equivalents of Debian's $*"
    fi
}

can_build() {
    command -v cc >/dev/null && pkg-config --exists alsa libudev 2>/dev/null
}
