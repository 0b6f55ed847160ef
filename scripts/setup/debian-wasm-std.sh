#!/usr/bin/env bash
# Gives Debian's rustc-web the wasm32-unknown-unknown target. Needs root.
# Debian ships this compiler's standard library for that target as source only, and without a linker.
set -euo pipefail
export PATH=/usr/bin:$PATH
target=wasm32-unknown-unknown
rustlib=$(rustc --print sysroot)/lib/rustlib

lld=lld-$(rustc -vV | sed -n 's/^LLVM version: \([0-9]*\).*/\1/p')
apt-get install -y -qq --no-remove --no-install-recommends "$lld"
host_bin=$rustlib/$(rustc -vV | sed -n 's/^host: //p')/bin
mkdir -p "$host_bin"
[ -e "$host_bin/rust-lld" ] || ln -sf "/usr/bin/$lld" "$host_bin/rust-lld"

echo "entrofolio: compiling the standard library for $target, once" >&2
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
cargo init --quiet --lib --vcs none --name sysroot_probe
unset CARGO_ENCODED_RUSTFLAGS
remap=--remap-path-prefix=${CARGO_HOME:-$HOME/.cargo}=/cargo
RUSTC_BOOTSTRAP=1 RUSTFLAGS="-Zforce-unstable-if-unmarked -Cembed-bitcode=yes $remap" \
  cargo build --release --target $target --target-dir out \
  -Zbuild-std=std,panic_abort,panic_unwind,test,proc_macro
mkdir -p "$rustlib/$target/lib"
find "out/$target/release/deps" \( -name '*.rlib' -o -name '*.rmeta' \) ! -name '*sysroot_probe*' \
  -exec cp {} "$rustlib/$target/lib/" \;
