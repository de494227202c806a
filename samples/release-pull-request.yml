# Copy this to .github/workflows/, and name your release branches. docs/release-pull-request.md explains it.
name: Release
on:
  push:
    branches: [main, jazzy, humble]
permissions:
  contents: write
  pull-requests: write
concurrency: release-${{ github.ref_name }}
jobs:
  release:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v7
      - uses: OWNER/rep132@v0
        with:
          release: pull-request
