#!/usr/bin/env bash
# Tries ./run on a stand-in project, with stand-ins for Debian's package tools.
#   run_test.sh SOURCE_FOLDER
set -euo pipefail
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
project="$scratch/a project"
mkdir -p "$scratch/bin" "$project"
cp "$1/run" "$1/CMakePresets.json" "$project"
(cd "$1" && find . -mindepth 1 -maxdepth 1 -type d ! -name build -exec mkdir "$project/{}" \;)
cd "$scratch"

program() {
  printf '#!/bin/sh\n%s\n' "$2" >"$1"
  chmod +x "$1"
}
expect() {
  # shellcheck disable=SC2053
  [[ $2 == $1 ]] || { printf 'expected "%s", but got:\n%s\n' "$1" "$2" >&2; exit 1; }
}

# shellcheck disable=SC2016
program bin/dpkg-query 'for name; do [ "$name" = libfmt-dev ] && [ ! -f installed ] || echo "installed $name"; done'
program bin/apt-get 'cat >/dev/null; echo "$@" >>installed'
program bin/sudo 'exec "$@"'
PATH=$scratch/bin:$PATH
program "$project/cli/main" 'echo "$@"; cat; exit 4'
cat >"$project/CMakeLists.txt" <<'END'
cmake_minimum_required(VERSION 3.25)
project(StandIn NONE)
add_custom_command(OUTPUT made COMMAND cp ${PROJECT_SOURCE_DIR}/cli/main retort COMMAND touch made DEPENDS cli/main)
add_custom_target(program DEPENDS made)
END
sed -i 's/make_ready retort /make_ready program /' "$project/run"

expect $'run: installing Debian packages*: libfmt-dev\nplan a b\ninput\n4' \
  "$(echo input | "$project/run" plan "a b" 2>&1 || echo $?)"
expect '*install --yes * libfmt-dev' "$(<installed)"

program bin/ninja 'exit 1'
expect $'again\n4' "$("$project/run" again </dev/null 2>&1 || echo $?)"
program "$project/cli/main" 'echo changed'
touch --date '+1 second' "$project/cli/main"
expect $'*run: the build failed*\n2' "$("$project/run" 2>&1 || echo $?)"
rm bin/ninja
expect changed "$("$project/run" 2>&1)"

mv "$project" moved
expect changed "$(moved/run 2>&1)"
