# shellcheck shell=sh disable=SC2154 # The launcher sets the variables.
# Sourced by the launcher of a checkout whose jar is missing or older than its sources.

# shellcheck source=packaging/common.sh
. "$stack_lib/common.sh"

stack_abandon_build() {
  [ -z "$stack_maven" ] || { kill "$stack_maven" && wait "$stack_maven"; } 2>/dev/null
  stack_clean_up
  exit 1
}

stack_clean_up() {
  rm -rf "${stack_home:?}"/*/"$stack_work" "${stack_home:?}/$stack_work" "$stack_build_lock"
}

# Becomes Maven, which runs plugins from the network, with only the variables that a build needs.
# install.sh has the same list, because it must stand alone.
stack_maven_without_secrets() {
  stack_in_settings=$(grep -os '[$]{env\.[A-Za-z0-9_]*' "${HOME-}/.m2/settings.xml" | sed 's/.*\.//; /^GITHUB_TOKEN$/d')
  set -- mvn "$@"
  for stack_name in PATH HOME USER LOGNAME TMPDIR TZ LANG LC_ALL LC_CTYPE SYSTEMROOT USERPROFILE TEMP TMP \
    JAVA_HOME JAVA_TOOL_OPTIONS JDK_JAVA_OPTIONS _JAVA_OPTIONS M2_HOME MAVEN_HOME MAVEN_OPTS MAVEN_ARGS MAVEN_CONFIG \
    MAVEN_USER_HOME MAVEN_SKIP_RC HTTP_PROXY HTTPS_PROXY ALL_PROXY NO_PROXY http_proxy https_proxy all_proxy no_proxy \
    SSL_CERT_FILE SSL_CERT_DIR $stack_in_settings $(echo "${STACK_BUILD_ENV-}" | tr , ' '); do
    if stack_value=$(printenv "$stack_name"); then set -- "$stack_name=$stack_value" "$@"; fi
  done
  exec env -i "$@"
}

stack_build() {
  stack_work=target/launcher/build.$$
  stack_maven=
  trap stack_abandon_build HUP INT TERM
  stack_sweep "$stack_home"/*/target/launcher/build.* "$stack_home"/target/launcher/build.*
  mkdir -p "$stack_home/$stack_work" && : >"$stack_home/$stack_work/began"
  echo "Building stack. This happens once for each change of its sources." >&2
  # In the background, because a shell acts on a signal only between commands and in wait.
  (cd -P "$stack_home" && stack_maven_without_secrets -B -q -Dstyle.color=never -Dquick -DjarOnly -Dmaven.test.skip \
    "-Dbuild.folder=$stack_work" package) </dev/null >"$stack_home/$stack_work/log" 2>&1 &
  stack_maven=$!
  # The jar is dated from the start, so that an edit during the build counts as newer.
  if ! { wait "$stack_maven" && touch -r "$stack_home/$stack_work/began" "$stack_home/cli/$stack_work/stack.jar" &&
    mv -f "$stack_home/cli/$stack_work/stack.jar" "$stack_jar"; }; then
    cat "$stack_home/$stack_work/log" >&2
    stack_clean_up
    stack_fail "the build failed" "Maven's report is above. It needs a full JDK and, at first, Maven Central."
  fi
  stack_clean_up
  trap - HUP INT TERM
}

stack_require_java_17
command -v mvn >/dev/null || stack_fail "stack must be built first, and there is no mvn on the PATH" \
  "Install Maven 3.8 or newer, or use an archive of stack: see docs/guides/install.md."
if ! mkdir -p "${stack_jar%/*}" 2>/dev/null || ! [ -w "${stack_jar%/*}" ]; then
  stack_fail "stack must be built first, and $stack_home cannot be written to" "Install it with install.sh, which builds elsewhere."
fi

stack_build_lock=${stack_jar%/*}/lock
if ! stack_lock "$stack_build_lock" $$; then
  echo "Waiting for another run to finish building stack." >&2
  until stack_lock "$stack_build_lock" $$; do sleep 1; done
fi
if stack_is_built; then
  rm -f "$stack_build_lock"
else
  stack_build
fi
