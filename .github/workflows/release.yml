# On the tag v<version>, builds the archives and npm packages of each platform and attaches them to a release.
# It publishes nothing to npm.
name: Release

on:
  push:
    tags: ["v[0-9]+.[0-9]+.[0-9]+*"]

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        # A runtime is linked and trained on its own platform. install.sh asks for these names.
        include:
          - { platform: linux-amd64, runner: ubuntu-24.04 }
          - { platform: linux-aarch64, runner: ubuntu-24.04-arm }
          - { platform: macos-x86_64, runner: macos-15-intel }
          - { platform: macos-aarch64, runner: macos-15 }
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-java@v5
        with:
          distribution: temurin
          java-version: 25
      - uses: actions/setup-node@v6
        with:
          node-version: 22
      - name: Build, and test what was built
        run: mvn -B verify -Pruntime -Dstack.describe="$GITHUB_REF_NAME"
      - name: Pick this platform's files
        run: packaging/pick-release.sh "$GITHUB_REF_NAME" "$PLATFORM" cli/target/dist "builds/$PLATFORM"
        env:
          PLATFORM: ${{ matrix.platform }}
      - uses: actions/upload-artifact@v7
        with:
          name: ${{ matrix.platform }}
          path: builds
          if-no-files-found: error
          retention-days: 7

  release:
    needs: build
    # With the platforms that were built. "Re-run failed jobs" adds the others to the release.
    if: ${{ !cancelled() }}
    runs-on: ubuntu-24.04
    timeout-minutes: 15
    permissions:
      contents: write
      id-token: write
      attestations: write
    steps:
      - uses: actions/download-artifact@v8
        with:
          path: builds
          merge-multiple: true
      # One folder after the other, so that a portable file and its checksum come from the same build.
      - name: Gather the files that the release lacks
        run: |
          mkdir release
          for platform in builds/*/; do cp "$platform"* release; done
          cd release
          sha256sum --check --strict ./*.sha256
          gh release view "$GITHUB_REF_NAME" --json assets --jq '.assets[].name' | xargs rm -f --
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
      - uses: actions/attest-build-provenance@v3
        # A private repository has attestations only on GitHub Enterprise Cloud.
        continue-on-error: ${{ github.event.repository.private }}
        with:
          subject-path: release/*
      # gh keeps a new release a draft until the last file is up, so nobody downloads half of one.
      - name: Attach the files and their checksums
        working-directory: release
        run: |
          case $GITHUB_REF_NAME in *-*) prerelease=true ;; *) prerelease=false ;; esac
          if gh release view "$GITHUB_REF_NAME" >/dev/null; then
            gh release upload "$GITHUB_REF_NAME" ./*
          else
            gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes --prerelease="$prerelease" ./*
          fi
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
