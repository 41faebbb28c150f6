name: certify

on: [push, pull_request, workflow_dispatch]

permissions:
  contents: read

jobs:
  build:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
      - run: rustup toolchain install 1.95 --profile minimal && cargo +1.95 build --release --locked
      - uses: actions/upload-artifact@v7
        with:
          name: boxproof
          path: target/release/boxproof

  lemma:
    needs: build
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        lemma: [5, 16, 17, 18, 19, 20, side, tight]
    steps:
      - uses: actions/checkout@v6
      - uses: actions/download-artifact@v8
        with:
          name: boxproof
      - run: chmod +x boxproof && BOXPROOF=./boxproof ci/certify certified ${{ matrix.lemma }} --deny-warnings
      - if: ${{ !cancelled() && hashFiles('certified/summary.md') != '' }}
        run: cat certified/summary.md >> "$GITHUB_STEP_SUMMARY"
      - if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v7
        with:
          name: lemma-${{ matrix.lemma }}
          path: certified

  # `check` demands every claim of `all`, so a lemma that the matrix misses turns this job red.
  # It also runs after a failed lemma, since a skipped job would satisfy a required check.
  all:
    needs: lemma
    if: ${{ !cancelled() }}
    runs-on: ubuntu-latest
    steps:
      - uses: actions/download-artifact@v8
      - name: Check all certificates together
        run: |
          mkdir certificates
          for lemma in lemma-*; do cp "$lemma/certificate.json" "certificates/$lemma.json"; done
          chmod +x boxproof/boxproof
          boxproof/boxproof check certificates all --deny-warnings --commit "$GITHUB_SHA" --summary summary.md
      - if: ${{ !cancelled() && hashFiles('summary.md') != '' }}
        run: cat summary.md >> "$GITHUB_STEP_SUMMARY"
