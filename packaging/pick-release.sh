#!/bin/sh
# Copies what one platform adds to a release. Takes the tag, the platform, the build's dist folder and a new folder.
set -eu
name=stack-${1#v} platform=$2 dist=$3 release=$4

if ! [ -f "$dist/$name-$platform.tar.gz" ]; then
  printf 'error: the build made no %s\n  %s\n' "$name-$platform.tar.gz" \
    "Build on that platform, with -Pruntime -Dstack.describe=$1." >&2
  exit 1
fi
mkdir -p "$release"
cp "$dist/$name-$platform".* "$dist/$name"-npm-* "$release"
# Each platform brings the portable files too, so that a release has them whichever build fails.
cp "$dist/$name".* "$dist/$name"-npm.* "$dist/npm-registry-$name".* "$release"
