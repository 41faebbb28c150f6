certify:
  image: rust:1.95
  variables:
    CARGO_HOME: $CI_PROJECT_DIR/.cargo-home
  script:
    - ci/certify certified all --deny-warnings
  # Only downloads. The lemmas are compiled in, and Cargo can take another branch's `target` for current.
  cache:
    key:
      files: [Cargo.lock]
      prefix: crates
    paths: [.cargo-home/registry/cache]
  artifacts:
    when: always
    paths: [certified]
    reports:
      junit: certified/junit.xml
