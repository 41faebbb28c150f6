# A GitLab job for other people's repositories. See docs/ci.md.
# Set BOXPROOF_TARGETS, and BOXPROOF_REPOSITORY to the git address of boxproof, or BOXPROOF to an installed binary.
boxproof:
  image: rust:1.95
  script:
    - |
      if [ -z "${BOXPROOF:-}" ]; then
        checkout=$(mktemp -d)
        git -C "$checkout" init --quiet
        git -C "$checkout" fetch --quiet --depth 1 "${BOXPROOF_REPOSITORY:?is not set}" "${BOXPROOF_REF:-HEAD}"
        git -C "$checkout" checkout --quiet FETCH_HEAD
        BOXPROOF=$(env -u RUSTFLAGS "$checkout/ci/binary")
      fi
    - |
      "$BOXPROOF" certify --out certified ${BOXPROOF_OPTIONS---deny-warnings} -- ${BOXPROOF_TARGETS:-}
  artifacts:
    when: always
    paths: [certified]
    reports:
      junit: certified/junit.xml
