# Copy this to .github/workflows/. It adds a "Run workflow" button to the tab Actions. docs/action.md explains it.
name: Release now
on:
  workflow_dispatch:
    inputs:
      bump:
        description: The part of the version to raise
        type: choice
        options: [patch, minor, major]
        default: patch
permissions:
  contents: write
concurrency: release-${{ github.ref_name }}
jobs:
  release:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v7
      - uses: OWNER/rep132@v0
        with:
          release: direct
          bump: ${{ inputs.bump }}
