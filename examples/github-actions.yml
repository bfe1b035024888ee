# Copy this to .github/workflows/schemas.yml, and put the folder of your schemas in place of "xsd".
# The repository variable XSDLIFT_REPOSITORY is the address from which you cloned xsdlift.
name: Schemas
on: pull_request
permissions:
  contents: read

jobs:
  gate:
    runs-on: ubuntu-latest
    container: debian:12
    steps:
      - name: Install xsdlift
        env:
          XSDLIFT_REPOSITORY: ${{ vars.XSDLIFT_REPOSITORY }}
        run: |
          apt-get update -qq && apt-get install -y -qq git
          git config --global --add safe.directory "$GITHUB_WORKSPACE"
          git clone --depth 1 "$XSDLIFT_REPOSITORY" /opt/xsdlift && /opt/xsdlift/tools/run --version
          echo /opt/xsdlift/build >>"$GITHUB_PATH"
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - name: Compare with the base branch and with each release
        run: xsdlift diff xsd --against "origin/$GITHUB_BASE_REF..." --against 'v*' --format github
