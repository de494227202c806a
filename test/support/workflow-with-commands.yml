# Copy this to .github/workflows/, and name your release branches below. docs/release-pull-request.md explains it.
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
    env:
      GH_TOKEN: ${{ github.token }}
      BRANCH: ${{ github.ref_name }}
      # Name your development branch here. Only it starts a new series: the others get patch releases.
      BUMP: ${{ github.ref_name == 'main' && '--bump auto' || '' }}
    steps:
      - uses: actions/checkout@v5
        with:
          ref: ${{ github.ref_name }} # its newest commit, also for a run that had to wait
          fetch-depth: 0

      - id: finish
        name: Tag the release that was merged
        uses: OWNER/rep132@v0
        with:
          # The runner has no key, so it cannot sign the tag, even if the last one is signed.
          command: release --finish -y --tag-kind annotated --branch ${{ github.ref_name }}
      # "tag" is also set if the tag was there before, so a GitHub release that is missing is made on the next run.
      - if: steps.finish.outputs.tag
        uses: OWNER/rep132@v0
        with:
          command: render --release ${{ steps.finish.outputs.version }} --output "${{ runner.temp }}/released.md"
      - if: steps.finish.outputs.tag
        name: Make its GitHub release
        env:
          TAG: ${{ steps.finish.outputs.tag }}
          DEFAULT_BRANCH: ${{ github.event.repository.default_branch }}
        run: |
          gh release view "$TAG" >/dev/null 2>&1 && exit
          [ "$BRANCH" = "$DEFAULT_BRANCH" ] && latest=true || latest=false
          body="$RUNNER_TEMP/body.md"
          # GitHub takes no more than 125,000 characters.
          LC_ALL=C awk '(size += length + 1) > 120000 { print "\nThe changelogs have the rest."; exit } 1' \
            "$RUNNER_TEMP/released.md" >"$body"
          gh release create "$TAG" --verify-tag --title "$TAG" --notes-file "$body" --latest=$latest

      - id: draft
        name: Draft the next release
        uses: OWNER/rep132@v0
        with:
          command: release --generate ${{ env.BUMP }} --no-tag -y --branch ${{ github.ref_name }}
      - if: steps.draft.outputs.version
        uses: OWNER/rep132@v0
        with:
          command: render --release ${{ steps.draft.outputs.version }} --output "${{ runner.temp }}/next.md"
      - name: Keep its pull request up to date
        env:
          VERSION: ${{ steps.draft.outputs.version }}
        run: |
          head="rep132/release-$BRANCH"
          number=$(gh pr list --base "$BRANCH" --head "$head" --json number,isCrossRepository \
            --jq 'map(select(.isCrossRepository | not))[0].number // empty')
          # A review adds a commit, or amends ours. The committer is then another one than the author.
          was_reviewed() {
            [ "$(git rev-list --count "origin/$BRANCH..origin/$head")" -gt 1 ] ||
              [ "$(git log -1 --format=%ae "origin/$head")" != "$(git log -1 --format=%ce "origin/$head")" ]
          }
          if [ -n "$number" ] && was_reviewed; then
            echo "::warning::Pull request #$number has commits from its review, so it is not drafted again."
          elif [ -z "$VERSION" ]; then
            [ -z "$number" ] || gh pr close "$number" --comment "Nothing is left to release."
          else
            git push --force-with-lease origin "HEAD:refs/heads/$head"
            body="$RUNNER_TEMP/body.md"
            # GitHub takes no more than 65,536 characters.
            LC_ALL=C awk '(size += length + 1) > 60000 { print "\nThe changelogs have the rest."; exit } 1' \
              "$RUNNER_TEMP/next.md" >"$body"
            title=$(git log -1 --format=%s)
            if [ -n "$number" ]; then
              gh pr edit "$number" --title "$title" --body-file "$body"
            else
              gh pr create --base "$BRANCH" --head "$head" --title "$title" --body-file "$body"
            fi
          fi
