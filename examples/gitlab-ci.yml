# Add this job to .gitlab-ci.yml, and put the folder of your schemas in place of "xsd".
# The CI/CD variable XSDLIFT_REPOSITORY is the address from which you cloned xsdlift.
schemas:
  image: debian:12
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
  variables:
    GIT_DEPTH: "0"
  before_script:
    - apt-get update -qq && apt-get install -y -qq git
    - git clone --depth 1 "$XSDLIFT_REPOSITORY" /opt/xsdlift && /opt/xsdlift/tools/run --version
    - export PATH="/opt/xsdlift/build:$PATH"
    - git fetch --tags origin
  script:
    - xsdlift diff xsd --against "$CI_MERGE_REQUEST_DIFF_BASE_SHA" --against 'v*' --format gitlab >schemas.json
  artifacts:
    when: always
    reports:
      codequality: schemas.json
