# A GitHub action for other people's repositories. See docs/ci.md.
name: boxproof certify
description: Proves the inequalities in your files, replays the certificate, and keeps the reports.

inputs:
  targets:
    description: Files and folders of claims, parted by blanks. Give one on each line if a name has a blank.
    required: true
  flags:
    description: Flags of `boxproof certify`, such as `--recursive --timeout 600`.
    default: --deny-warnings
  out:
    description: The folder for the certificate and the reports.
    default: certified
  artifact:
    description: The name under which that folder is kept, or nothing to keep none.
    default: certified

runs:
  using: composite
  steps:
    # Inputs reach the script through the environment, so that no text in them is run.
    - shell: bash
      env:
        TARGETS: ${{ inputs.targets }}
        BOXPROOF_OPTIONS: ${{ inputs.flags }}
        OUT: ${{ inputs.out }}
      run: |
        if [[ $TARGETS == *$'\n'* ]]; then separator=$'\n'; else separator=$' \t\n'; fi
        IFS=$separator read -r -d '' -a targets <<<"$TARGETS" || true
        export BOXPROOF_OPTIONS=${BOXPROOF_OPTIONS//$'\n'/ }
        if [[ -z ${BOXPROOF-} ]]; then
          export RUSTUP_TOOLCHAIN=1.95 CARGO_TARGET_DIR=$RUNNER_TEMP/boxproof-build
          rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal
          # It would replace the flags that the build needs.
          unset RUSTFLAGS
        fi
        status=0
        "$GITHUB_ACTION_PATH/ci/certify" "$OUT" -- ${targets[@]+"${targets[@]}"} || status=$?
        [[ ! -f $OUT/summary.md ]] || cat "$OUT/summary.md" >>"$GITHUB_STEP_SUMMARY"
        exit "$status"
    - uses: actions/upload-artifact@v7
      if: ${{ !cancelled() && inputs.artifact != '' }}
      with:
        name: ${{ inputs.artifact }}
        path: ${{ inputs.out }}
