# This workflow has not yet run on GitHub. Only actionlint has checked it.
name: CI

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

defaults:
  run:
    shell: bash

jobs:
  checks:
    name: All checks
    runs-on: ubuntu-24.04
    timeout-minutes: 90
    container:
      image: debian:bookworm
      # Grid Engine and Podman need namespaces and mounts, and Podman's memory caps need the host's cgroups.
      # The checks wait for killed processes to vanish, so an init must collect those without a parent.
      options: --privileged --cgroupns=host --init
    steps:
      # Without git, the checkout would have no history. .ci/run installs the other packages.
      - name: Install what the image lacks
        run: |
          apt-get update -qq
          DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends \
            ca-certificates git netbase procps python3 tzdata
      - uses: actions/checkout@v6
        with:
          fetch-depth: 0 # .ci/compatibility builds the released commits
          persist-credentials: false
      - name: Let root use the checkout, which belongs to the runner's user
        run: |
          git config --system --add safe.directory "$PWD"
          git config --system --add safe.directory "$PWD/.git"
      - uses: actions/setup-go@v6
        with:
          go-version: 1.26.x
      - uses: actions/setup-node@v6
        with:
          node-version: 22
      - run: bash .ci/run

  other-systems:
    name: Tests on ${{ matrix.os }}
    strategy:
      fail-fast: false
      matrix:
        os: [macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    env:
      # Go builds as it does for the wheel, so that pip finds the packages compiled.
      CGO_ENABLED: "0"
      GOFLAGS: -trimpath
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-go@v6
        with:
          go-version: 1.26.x
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - id: install
        run: python -m pip install -r .ci/requirements.txt ./python
      - run: go test ./...
      - run: python -m pytest -q python
        if: ${{ !cancelled() && steps.install.outcome == 'success' }}

  site:
    name: Site
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: pip install -r docs/requirements.txt
      - run: sphinx-build -W docs site
      - uses: actions/upload-artifact@v6
        with:
          name: site
          path: site/
          if-no-files-found: error
