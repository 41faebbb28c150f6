# Builds wheels, binaries and a source distribution. A version tag also puts them into a draft release.
# This workflow has never run, and of its four platforms only x86-64 Linux has been built and tested.
name: release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: ubuntu-22.04, target: x86_64-unknown-linux-gnu }
          - { runner: ubuntu-22.04-arm, target: aarch64-unknown-linux-gnu }
          - { runner: macos-15-intel, target: x86_64-apple-darwin }
          - { runner: macos-15, target: aarch64-apple-darwin }
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.10"
      - name: Build and try the binary
        run: |
          rustup toolchain install 1.95 --profile minimal
          cargo +1.95 build --release --locked --target-dir "$RUNNER_TEMP/target"
          "$RUNNER_TEMP/target/release/boxproof" verify all --deny-warnings
          mkdir dist
          tar -czf dist/boxproof-${{ matrix.target }}.tar.gz LICENSE-* -C "$RUNNER_TEMP/target/release" boxproof
      - uses: PyO3/maturin-action@v1
        with:
          target: ${{ matrix.target }}
          rust-toolchain: "1.95"
          manylinux: "2014"
          args: --release --locked --out dist
      - name: Test the wheel
        run: |
          python -m pip install dist/*.whl pytest sympy --constraint python/requirements.txt
          python -m pytest python/tests
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.target }}
          path: dist

  source:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: PyO3/maturin-action@v1
        with:
          command: sdist
          rust-toolchain: "1.95"
          args: --out dist
      - uses: actions/upload-artifact@v4
        with:
          name: source
          path: dist

  draft:
    if: ${{ github.ref_type == 'tag' }}
    needs: [build, source]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          path: dist
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" dist/* --draft --repo "$GITHUB_REPOSITORY"
        env:
          GH_TOKEN: ${{ github.token }}
