# Pushing the tag X.Y.Z publishes that version. docs/publishing.md has the steps.
name: Publish

on:
  push:
    tags: ['[0-9]+.[0-9]+.[0-9]+']

permissions:
  contents: read

concurrency: publish

jobs:
  test:
    uses: ./.github/workflows/test.yml

  publish:
    needs: test
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0
      - uses: actions/setup-node@v7
        with:
          node-version: 24
      - run: npm ci --ignore-scripts
      - run: npm run dist
      - name: Commit the built tree to the tags vX.Y.Z and vX
        run: node bin/build/publish-tags.js "$GITHUB_REF_NAME"
      - name: Attach the executables, the .deb files and the tarball to a release
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          cd out
          sha256sum rep132* > SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes --latest="$IS_LATEST" rep132* SHA256SUMS
