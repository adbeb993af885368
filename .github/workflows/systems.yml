# Our own scripts on real systems. docs/testing.md says what each job covers.
name: Systems

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

defaults:
  run:
    shell: bash

jobs:
  linux:
    runs-on: ubuntu-24.04
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      - run: rustup target add x86_64-pc-windows-gnu aarch64-unknown-linux-gnu
      - run: echo "$CONDA/condabin" >>"$GITHUB_PATH"
      - run: .ci/run

  archives:
    runs-on: ubuntu-24.04
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      - run: rustup target add x86_64-pc-windows-gnu aarch64-unknown-linux-gnu
      - run: make dist check-cross
      - uses: actions/upload-artifact@v4
        with:
          name: dist
          path: dist
      - run: echo "CCX_FOR_TESTS=$(scripts/cross/build-ccx.sh)" >>"$GITHUB_ENV"
      - uses: actions/upload-artifact@v4
        with:
          name: calculix-for-tests
          path: ${{ env.CCX_FOR_TESTS }}
          retention-days: 1

  linux-archives:
    needs: archives
    strategy:
      fail-fast: false
      matrix:
        runner: [ubuntu-24.04, ubuntu-24.04-arm]
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          name: dist
      - run: mkdir installed && tar -xzf tdp-*-"$(uname -m)"-linux.tar.gz -C installed --strip-components 1
      - run: scripts/check-prefix.sh installed

  windows:
    needs: archives
    runs-on: windows-2022
    timeout-minutes: 60
    defaults:
      run:
        shell: msys2 {0}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - uses: msys2/setup-msys2@v2
        with:
          msystem: MINGW64
          path-type: inherit
          install: unzip mingw-w64-x86_64-gcc mingw-w64-x86_64-gcc-fortran
      - run: rustup toolchain install stable-gnu --profile minimal --no-self-update && rustup override set stable-gnu
      - run: unzip -q tdp-*-windows.zip && mv tdp-*-windows installed
      - run: CCX=$PWD/ccx.exe scripts/check-prefix.sh installed

  macos:
    runs-on: macos-14
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - run: brew install gcc arpack
      - run: make install PREFIX=installed
      - run: LDFLAGS="-L$(brew --prefix)/lib" scripts/check-prefix.sh installed
