# Runs all checks: on each pull request, on main, and for publish.yml.
name: Test

on:
  pull_request:
  push:
    branches: [main]
  workflow_call:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    # The tests need bloom, which Debian has and Ubuntu 24.04 does not.
    container:
      image: node:24-bookworm
      options: --init
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      # git refuses a checkout of another user, and the tests read no config that could allow it.
      - run: chown -R root:root .
      - uses: mamba-org/setup-micromamba@v3
      - run: .ci/run
