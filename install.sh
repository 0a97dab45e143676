#!/bin/sh
# Downloads or builds stack, and installs it into a prefix. See --help.
set -eu

usage() {
  cat <<'END'
Usage: install.sh [--prefix FOLDER] [--ref REF] [--with-runtime] [--no-build] [SOURCE]

Installs stack into FOLDER/lib/stack, and links FOLDER/bin/stack to it. Where the ref has a release for this platform,
that is downloaded and needs no Java. On another platform, such as Alpine, the release's plain archive is taken, which
needs Java 17 or newer. Otherwise stack is built, which needs a JDK 17 or newer and Maven.

  SOURCE           A clone, a git URL, or a .tar.gz archive of stack. Default: the clone that holds this script.
  --prefix FOLDER  Default: ~/.local.
  --ref REF        The branch, tag or commit of a git URL. Default: its HEAD.
  --with-runtime   When building, include a Java runtime, so that the installation needs no other.
  --no-build       Where there is no release, exit with 3 instead of building.

STACK_RELEASES_URL replaces SOURCE/releases/download as the place of the releases. Set it to off to build always.

Example: ./install.sh --prefix /opt/tools
END
}

fail() {
  printf 'error: %s\n  %s\n' "$1" "$2" >&2
  exit 1
}

need() {
  command -v "$1" >/dev/null || fail "there is no $1 on the PATH" "Install $2."
}

is_clone() {
  [ -f "$1/packaging/archives.xml" ]
}

is_installation() {
  [ -f "$1/lib/jvm.options" ] && [ -f "$1/bin/stack" ]
}

# The name is common, so what is there may be another program.
refuse_to_overwrite_others() {
  if [ -e "$link" ] || [ -h "$link" ]; then
    [ "$(readlink "$link")" = ../lib/stack/bin/stack ] ||
      fail "$link exists, and this script did not put it there" "Remove it, or choose another --prefix."
  fi
  if [ -e "$home" ] && ! is_installation "$home"; then
    fail "$home exists, and is not an installation of stack" "Remove it, or choose another --prefix."
  fi
}

# As the archives are named. Their runtime needs glibc.
platform() {
  case $(ldd --version 2>&1) in *musl*) return 1 ;; esac
  case $(uname -sm) in
    'Linux x86_64') echo linux-amd64 ;;
    'Linux aarch64') echo linux-aarch64 ;;
    'Darwin x86_64') echo macos-x86_64 ;;
    'Darwin arm64') echo macos-aarch64 ;;
    *) return 1 ;;
  esac
}

has_java() {
  major=$("${JAVA_HOME:+$JAVA_HOME/bin/}java" -version 2>&1 </dev/null | sed -n 's/^[a-z]* version "\([0-9]*\).*/\1/p')
  [ "${major:-0}" -ge 17 ]
}

releases_url() {
  [ "${STACK_RELEASES_URL-}" != off ] || return 1
  [ -z "${STACK_RELEASES_URL-}" ] || { echo "${STACK_RELEASES_URL%/}" && return; }
  origin=$source
  [ ! -d "$source" ] || origin=$(git -C "$source" remote get-url origin 2>/dev/null) || return 1
  case $origin in
    # A password in the URL is for git.
    https://* | http://*) echo "$origin" | sed 's|://[^/]*@|://|; s|/*$||; s|\.git$||; s|$|/releases/download|' ;;
    *) return 1 ;;
  esac
}

# The ref if it is a version's tag, or else such a tag on the same commit.
release_tag() {
  case $ref in
    */*) ;;
    v[0-9]*.[0-9]*.[0-9]*) echo "$ref" && return ;;
  esac
  GIT_TERMINAL_PROMPT=0 git ls-remote -- "$source" HEAD 'refs/heads/*' 'refs/tags/*' 2>/dev/null </dev/null |
    awk -v ref="${ref:-HEAD}" '
      { sub(/\^\{\}$/, "", $2); commit[$2] = $1 }
      END {
        split("refs/heads/ refs/tags/", kinds, " ")
        wanted = (ref in commit) ? commit[ref] : ref
        for (i = 1; i <= 2; i++) if ((kinds[i] ref) in commit) wanted = commit[kinds[i] ref]
        for (name in commit) if (commit[name] == wanted && name ~ /^refs\/tags\/v[0-9]+\.[0-9]+\.[0-9][^\/]*$/) print substr(name, 11)
      }' | sort | grep -m 1 .
}

# Fetches the release's file $1 into $work, and is false where there is none. Any other failure ends the script:
# a bad minute of the server is no reason to build.
download() {
  case $releases in https://*) redirects='=https' ;; *) redirects='=http,https' ;; esac
  status=$(curl --silent --show-error --location --proto-redir "$redirects" --connect-timeout 20 --speed-time 60 \
    --retry 2 --output "$work/$1" --write-out '%{http_code}' "$releases/$tag/$1" </dev/null) || status='no complete answer'
  case $status in
    200) ;;
    401 | 403 | 404 | 410) return 1 ;;
    *) fail "cannot download $1 of the release $tag: $status" "Try again, or set STACK_RELEASES_URL=off to build instead." ;;
  esac
}

matches_checksum() {
  [ -f "$1" ] && [ -f "$1.sha256" ] || return 1
  actual=$(sha256sum <"$1" 2>/dev/null || shasum -a 256 <"$1")
  read -r expected _ <"$1.sha256" || :
  [ "${actual%% *}" = "$expected" ]
}

# The cache only saves a download, so a failure here is none of the installation.
keep_in_tool_cache() {
  mkdir -p "$kept" || return 0
  for file in "$name.sha256" "$name"; do
    if ! cp "$work/$file" "$kept/$file.$$" || ! mv -f "$kept/$file.$$" "$kept/$file"; then rm -f "$kept/$file.$$"; fi
  done
}

# Keeps why no release was taken and what would change that, for the error of a build that cannot start.
no_release() {
  cause=$1 remedy=$2
  return 1
}

# Sets archive to the release for this ref and platform, and is false where there is none.
take_release() {
  # A clone without a ref stands for its files as they are now.
  [ -n "$ref" ] || ! is_clone "$source" || no_release "a clone without --ref is built" "Name the tag of a release with --ref" || return
  releases=$(releases_url) ||
    no_release "releases are turned off, or the source has no http(s) URL" "Set STACK_RELEASES_URL to their address" || return
  tag=$(release_tag) || no_release "${ref:-HEAD} is not the tag of a release" "Name such a tag with --ref" || return
  command -v curl >/dev/null || no_release "there is no curl to download the release $tag with" "Install curl" || return
  if platform=$(platform) && take_file "stack-${tag#v}-$platform.tar.gz"; then return; fi
  if [ -z "$runtime" ] && has_java; then
    take_file "stack-${tag#v}.tar.gz" || no_release "found no release $tag, or it needs a login" "Check --ref and the source"
  elif [ -n "$platform" ]; then
    no_release "found no archive of $tag for $platform" "Check --ref and the source. A release's plain archive needs Java 17 or newer: install that"
  else
    no_release "no release has a Java runtime for this system: those are for macOS and for Linux with glibc, which Alpine lacks" \
      "Install Java 17 or newer for the plain archive${runtime:+ and leave out --with-runtime}"
  fi
}

# Sets archive to the release's file $1, and is false where there is none.
take_file() {
  name=$1
  # A fork may have a release of the same version.
  kept=${RUNNER_TOOL_CACHE:+$RUNNER_TOOL_CACHE/stack/${tag#v}/$(echo "$releases" | cksum | cut -d ' ' -f 1)}
  if [ -n "$kept" ] && matches_checksum "$kept/$name"; then
    archive=$kept/$name
    return
  fi
  # A host that wants a login answers with a page of its own.
  download "$name.sha256" && ! grep -qi '<html' "$work/$name.sha256" || return 1
  echo "Downloading $name." >&2
  download "$name" || fail "the release $tag has the checksum of $name, but not the file" "Tell whoever made the release."
  archive=$work/$name
  matches_checksum "$archive" ||
    fail "$name does not match its checksum, so nothing was installed" "Try again. If it stays so, tell whoever made the release."
  [ -z "$kept" ] || keep_in_tool_cache 2>/dev/null
}

# Into $work/source, so that the build leaves a clone as it is.
fetch() {
  mkdir "$work/source"
  if [ -z "$ref" ] && is_clone "$source"; then
    tar -cf "$work/source.tar" -C "$source" --exclude .git --exclude target --exclude .stack .
    tar -xf "$work/source.tar" -C "$work/source"
    chmod -R u+w "$work/source"
    # The copy is no repository, so it is told its version: see packaging/version.xml.
    [ ! -e "$source/.git" ] ||
      git -C "$source" describe --tags --always --dirty --match 'v[0-9]*.[0-9]*.[0-9]*' >"$work/source/packaging/describe.txt" 2>/dev/null || :
    return
  fi
  need git Git
  [ ! -d "$source" ] || source=$(CDPATH='' cd -- "$source" && pwd)
  # The URL may hold a password, so it is not repeated.
  (cd "$work/source" && git init -q && git fetch -q --depth 1 -- "$source" "${ref:-HEAD}" && git checkout -q FETCH_HEAD) ||
    fail "cannot fetch ${ref:-HEAD} from the source" "Name a clone, a git URL or a .tar.gz archive of stack."
  is_clone "$work/source" || fail "the source is not a repository of stack" "Check the URL and --ref."
  # The fetch took no tags, and the build takes its version from one.
  if tag=$(release_tag); then git -C "$work/source" update-ref "refs/tags/$tag" HEAD; fi
}

# Becomes Maven, which runs plugins from the network, with only the variables that a build needs.
# packaging/build.sh has the same list.
maven_without_secrets() {
  in_settings=$(grep -os '[$]{env\.[A-Za-z0-9_]*' "${HOME-}/.m2/settings.xml" | sed 's/.*\.//; /^GITHUB_TOKEN$/d')
  set -- mvn "$@"
  for variable in PATH HOME USER LOGNAME TMPDIR TZ LANG LC_ALL LC_CTYPE SYSTEMROOT USERPROFILE TEMP TMP \
    JAVA_HOME JAVA_TOOL_OPTIONS JDK_JAVA_OPTIONS _JAVA_OPTIONS M2_HOME MAVEN_HOME MAVEN_OPTS MAVEN_ARGS MAVEN_CONFIG \
    MAVEN_USER_HOME MAVEN_SKIP_RC HTTP_PROXY HTTPS_PROXY ALL_PROXY NO_PROXY http_proxy https_proxy all_proxy no_proxy \
    SSL_CERT_FILE SSL_CERT_DIR $in_settings $(echo "${STACK_BUILD_ENV-}" | tr , ' '); do
    if value=$(printenv "$variable"); then set -- "$variable=$value" "$@"; fi
  done
  exec env -i "$@"
}

build() {
  if [ -z "$may_build" ]; then
    echo "Downloaded nothing: $cause." >&2
    exit 3
  fi
  command -v mvn >/dev/null || fail "$cause, and there is no mvn on the PATH to build with" \
    "$remedy, or install Maven 3.8 or newer and a JDK 17 or newer."
  fetch
  echo "Building stack." >&2
  (cd "$work/source" && maven_without_secrets -B -q -Dstyle.color=never -Dquick -Dmaven.test.skip ${runtime:+-Pruntime} package) \
    </dev/null >"$work/log" 2>&1 || {
    cat "$work/log" >&2
    fail "the build failed" "Maven's report is above. It needs a JDK 17 or newer, and Maven Central."
  }
  # The archive with a runtime has a longer name, which starts like the other's.
  jar=$(echo "$work"/source/cli/target/quick/dist/*.jar)
  for archive in "${jar%.jar}"${runtime:+-*}.tar.gz; do :; done
}

verify() {
  [ -f "$archive" ] || fail "there is no $archive" "Check the path. Download an archive before installing it."
  [ ! -f "$archive.sha256" ] || matches_checksum "$archive" ||
    fail "$archive does not match its checksum" "Download both files again."
}

# An installation that is there stays until the new one has been seen to run.
put_in_place() {
  mkdir "$staging/new"
  if ! tar -xzf "$archive" -C "$staging/new" --strip-components 1 || ! is_installation "$staging/new"; then
    fail "$archive is not an archive of stack" "Use a stack-VERSION.tar.gz that its build made."
  fi
  STACK_CLASS_DATA=off "$staging/new/bin/stack" --version </dev/null >/dev/null ||
    fail "the new stack does not run here, so nothing was installed" "See the error above. STACK_RELEASES_URL=off builds for this machine."
  [ ! -e "$home" ] || mv "$home" "$staging/old"
  mv "$staging/new" "$home"
  [ -h "$link" ] || ln -s ../lib/stack/bin/stack "$link"
}

main() {
  prefix=${HOME:+$HOME/.local} source='' ref='' runtime='' may_build=yes
  while [ $# -gt 0 ]; do
    case $1 in
      --prefix | --ref)
        [ -n "${2-}" ] || fail "$1 needs a value" "See install.sh --help."
        if [ "$1" = --prefix ]; then prefix=$2; else ref=$2; fi
        shift
        ;;
      --prefix=?*) prefix=${1#*=} ;;
      --ref=?*) ref=${1#*=} ;;
      --with-runtime) runtime=yes ;;
      --no-build) may_build='' ;;
      -h | --help) usage && exit ;;
      -*) fail "unknown option $1" "See install.sh --help." ;;
      *)
        [ -z "$source" ] || fail "more than one source is named" "See install.sh --help."
        source=$1
        ;;
    esac
    shift
  done
  if [ -z "$source" ]; then
    source=$(dirname -- "$0")
    is_clone "$source" || fail "no source is named, and this script is not in a clone" "Add a git URL or an archive."
  fi
  case $prefix in
    '') fail "HOME is not set" "Pass --prefix." ;;
    /*) ;;
    \~/*) prefix=$HOME/${prefix#*/} ;;
    *) prefix=$PWD/$prefix ;;
  esac
  home=$prefix/lib/stack link=$prefix/bin/stack
  refuse_to_overwrite_others
  if ! mkdir -p "$prefix/lib" "$prefix/bin" 2>/dev/null || ! [ -w "$prefix/lib" ] || ! [ -w "$prefix/bin" ]; then
    fail "cannot write to $prefix" "Choose another --prefix, or run with the rights to it."
  fi

  work=$(mktemp -d) staging=$(mktemp -d "$prefix/lib/.stack.XXXXXX")
  trap 'rm -rf "$work" "$staging"' EXIT
  trap 'exit 1' HUP INT TERM
  case $source in
    *.tar.gz)
      [ -z "$ref$runtime" ] || fail "--ref and --with-runtime are for building, and an archive is built" "Leave them out."
      archive=$source
      verify
      ;;
    *) take_release || build ;;
  esac
  put_in_place

  # Where the archive has no runtime, this run makes the class-data archive, so that the user's first run is a fast one.
  version=$(STACK_CLASS_DATA=${STACK_CLASS_DATA:-wait} "$link" --version </dev/null)
  echo "Installed $version as $link."
  case :$PATH: in *:"$prefix/bin":*) ;; *) echo "Add $prefix/bin to your PATH." ;; esac
}

# Called last, so that a download that was cut short runs nothing.
main "$@"
