#!/usr/bin/env bash
# Installs conda-forge's build of the newest Node in build/newest-node, unless it is there.
set -euo pipefail
cd "$(dirname "$0")/.."

major=26
[[ $(build/newest-node/bin/node --version 2>/dev/null) == v$major.* ]] && exit
if ! command -v micromamba >/dev/null; then
  echo "Node $major is needed. Install micromamba, or link build/newest-node to a folder that holds its bin/node." >&2
  exit 1
fi
rm -rf build/newest-node
micromamba create --yes --quiet --prefix "$PWD/build/newest-node" --override-channels --channel conda-forge "nodejs=$major"
