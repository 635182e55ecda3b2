#!/usr/bin/env bash
# Installs conda-forge's build of each program named in build/NAME, unless that version is there.
set -euo pipefail
cd "$(dirname "$0")/.."

for name in "$@"; do
  case $name in
    newest-node) package=nodejs version=26 ;;
    oldest-node) package=nodejs version=20.1 ;;
    couchdb) package=couchdb version=3.3 ;;
    *) echo "Unknown program $name. Name newest-node, oldest-node or couchdb." >&2 && exit 2 ;;
  esac
  # A link is a build of the developer's own.
  if [[ -L build/$name && -d build/$name ]] || compgen -G "build/$name/conda-meta/$package-$version.*" >/dev/null; then
    continue
  fi
  if ! command -v micromamba >/dev/null; then
    echo "$package $version is needed. Install micromamba, or link build/$name to a folder that holds it." >&2
    exit 1
  fi
  rm -rf "build/$name"
  micromamba create --yes --quiet --prefix "$PWD/build/$name" --override-channels --channel conda-forge "$package=$version" >&2
done
