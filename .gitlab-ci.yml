certify:
  image: rust:1.95
  script:
    - ci/certify certified
  cache:
    key:
      files: [Cargo.lock]
    paths: [target]
  artifacts:
    when: always
    paths: [certified]
    reports:
      junit: certified/junit.xml
