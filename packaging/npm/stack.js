#!/bin/sh
':' //; stack_launcher=$(stack_locate=1 node -- "$0" </dev/null) || exit 1; exec "$stack_launcher" "$@"

// The line above is for sh, and means nothing to Node. Node only finds the launcher, and sh then becomes it, so that
// every signal and open file passes. Node must not see the arguments: it would take --env-file for its own.

const { spawn } = require("node:child_process");
const { existsSync } = require("node:fs");
const { dirname, join } = require("node:path");
const { name, version } = require("../package.json");

const supported = ["darwin-arm64", "darwin-x64", "linux-arm64", "linux-x64"];

function fail(message, remedy) {
  console.error(`error: ${message}\n  ${remedy}`);
  process.exit(1);
}

/** Making the report is slow, so it is asked only where musl may be the system's C library. */
function hasMusl() {
  const loader = `/lib/ld-musl-${process.arch === "x64" ? "x86_64" : "aarch64"}.so.1`;
  return existsSync(loader) && !process.report.getReport().header.glibcVersionRuntime;
}

function findLauncher() {
  const platform = `${process.platform}-${process.arch}${hasMusl() ? "-musl" : ""}`;
  const runtime = `${name}-${platform}`;
  if (!supported.includes(platform)) {
    fail(
      `${name} does not support ${platform}, only ${supported.join(", ")}`,
      `Install Java 17 or newer, and use stack-${version}.tar.gz or .zip from the release.`,
    );
  }
  let manifest;
  try {
    manifest = require.resolve(`${runtime}/package.json`);
  } catch {
    fail(
      `${runtime}, which holds stack for this platform, is not installed`,
      `Install ${name} again without --omit=optional or --no-optional. From files, add stack-${version}-npm-${platform}.tgz.`,
    );
  }
  const found = require(manifest).version;
  if (found !== version) {
    fail(`${name} is ${version}, and ${runtime} is ${found}`, "Install both in the same version.");
  }
  return join(dirname(manifest), "bin", "stack");
}

/** For a package manager that hands this file to Node, as Yarn does. */
function run(launcher) {
  const child = spawn(launcher, process.argv.slice(2), { stdio: "inherit" });
  for (const signal of ["SIGHUP", "SIGINT", "SIGTERM"]) {
    process.on(signal, () => child.kill(signal));
  }
  child.on("error", (error) => fail(`cannot start ${launcher}: ${error.code}`, `Install ${name} again.`));
  child.on("exit", (code, signal) => process.exit(code ?? 128 + require("node:os").constants.signals[signal]));
}

if (process.env.stack_locate) {
  console.log(findLauncher());
} else {
  run(findLauncher());
}
