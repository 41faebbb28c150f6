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
          - { runner: ubuntu-24.04, target: x86_64-unknown-linux-gnu }
          - { runner: ubuntu-24.04-arm, target: aarch64-unknown-linux-gnu }
          - { runner: macos-26-intel, target: x86_64-apple-darwin }
          - { runner: macos-26, target: aarch64-apple-darwin }
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - run: rustup toolchain install 1.95 --profile minimal
      # A binary needs the glibc that it was linked with, so it is built where that is 2.17, as the wheels are.
      - name: Build for Linux
        if: ${{ runner.os == 'Linux' }}
        run: |
          docker run --rm --user "$(id -u):$(id -g)" --workdir /source --env CARGO_HOME=/scratch/cargo \
            --volume "$PWD:/source" --volume "$RUNNER_TEMP:/scratch" --volume "$(rustc +1.95 --print sysroot):/rust:ro" \
            "quay.io/pypa/manylinux2014_$(uname -m)" \
            sh -c 'PATH=/rust/bin:$PATH cargo build --release --locked --target-dir /scratch/target &&
              /scratch/target/release/boxproof --version'
      - name: Build for macOS
        if: ${{ runner.os == 'macOS' }}
        run: cargo +1.95 build --release --locked --target-dir "$RUNNER_TEMP/target"
      - name: Try the binary on processors without AVX2
        if: ${{ matrix.target == 'x86_64-unknown-linux-gnu' }}
        run: |
          sudo apt-get update && sudo apt-get install --yes --no-install-recommends qemu-user
          ci/old-processor "$RUNNER_TEMP/target/release/boxproof"
      - name: Try and pack the binary
        run: |
          "$RUNNER_TEMP/target/release/boxproof" certify --out "$RUNNER_TEMP/certified" all --deny-warnings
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
      - uses: actions/upload-artifact@v7
        with:
          name: ${{ matrix.target }}
          path: dist

  source:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
      - uses: PyO3/maturin-action@v1
        with:
          command: sdist
          rust-toolchain: "1.95"
          args: --out dist
      - uses: actions/upload-artifact@v7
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
      - uses: actions/download-artifact@v8
        with:
          path: dist
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" dist/* --draft --repo "$GITHUB_REPOSITORY"
        env:
          GH_TOKEN: ${{ github.token }}
