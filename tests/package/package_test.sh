#!/usr/bin/env bash
# Uses Retort as it is shipped, from a folder far from the checkout.
#   package_test.sh install|deb|git SOURCE_FOLDER BUILD_FOLDER
set -euo pipefail
way=$1 source=$2 build=$3
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

expect() {
  [[ $2 == *"$1"* ]] || { printf 'expected "%s" in:\n%s\n' "$1" "$2" >&2; exit 1; }
}

check_program() {
  local prefix=$1 command example
  PATH=$prefix/bin:$PATH
  # As the start of a path: a checkout at /retort is not named by share/retort/.
  if LC_ALL=C grep -rlP "(?<![\w.-])\Q$source/\E" "$prefix"; then
    echo "these files name the checkout" >&2
    exit 1
  fi
  expect "$prefix/share/retort/configs/" "$(retort check configs/planner/sussman.yaml 2>&1)"
  for command in $(retort --help | awk '/^  [a-z]+  / { print $1 }'); do
    example=$(retort "$command" --help | grep -A1 '^Example' | tail -n 1)
    timeout 60 bash -c "$example" </dev/null >/dev/null
    expect ".SS retort $command " "$(<"$prefix/share/man/man1/retort.1")"
  done
  # shellcheck disable=SC1091
  expect --optimal "$(source "$prefix/share/bash-completion/completions/retort" &&
    COMP_WORDS=(retort plan --opt) COMP_CWORD=2 && _retort && echo "${COMPREPLY[*]}")"
  # shellcheck disable=SC1091
  expect "distinct" "$(source "$prefix/share/bash-completion/completions/retort" &&
    COMP_WORDS=(retort gamma --mutation d) COMP_CWORD=3 && { _retort 2>/dev/null; echo "${COMPREPLY[*]}"; })"
  test -s "$prefix/share/retort/schemas/gamma.schema.json"
}

check_consumer() {
  cmake -S "$source/tests/package/consumer" -B consumer -G Ninja "$@"
  cmake --build consumer --parallel "$(nproc)"
  rm -rf repository consumer/_deps
  expect $'pickup(b)\nstack(b, a)\n5050\nx = 0\nx = 1' "$(consumer/consumer)"
  expect $'1800030000 -1\n1800030000 -1' "$(consumer/host consumer/libplugin.so)"
}

case $way in
  install)
    cmake --install "$build" --prefix "$scratch/first" >/dev/null
    mv first moved
    check_program "$scratch/moved"
    check_consumer -DCMAKE_PREFIX_PATH="$scratch/moved"
    ;;
  deb)
    cpack --config "$build/CPackConfig.cmake" -B packages
    expect libtbb "$(dpkg-deb --field packages/retort_*.deb Depends)"
    for package in packages/*.deb; do dpkg-deb --extract "$package" root; done
    check_program "$scratch/root/usr"
    check_consumer -DCMAKE_PREFIX_PATH="$scratch/root/usr"
    ;;
  git)
    git init --quiet --bare --initial-branch main repository
    git -C repository fetch --quiet --update-shallow "$source" HEAD:main
    check_consumer -DRETORT_URL="file://$scratch/repository"
    ;;
esac
