name: rep132
description: Check the CHANGELOG.rst files of ROS packages, and annotate what a pull request gets wrong
branding:
  icon: list
  color: blue

inputs:
  path:
    description: The packages, folders or changelogs to check, one on each line
    default: '.'
  since:
    description: Report only what is new since this revision. "auto" finds the base of a pull request or push, and "none" reports all
    default: auto
  strict:
    description: Fail on warnings too
    default: 'false'
  require-entry:
    description: Fail if a package changed and its pending section did not
    default: 'false'
  config:
    description: The config file, if it is not the nearest .rep132.json
    default: ''

outputs:
  errors:
    description: The number of errors
    value: ${{ steps.check.outputs.errors }}
  warnings:
    description: The number of warnings
    value: ${{ steps.check.outputs.warnings }}
  findings:
    description: The number of findings of any severity
    value: ${{ steps.check.outputs.findings }}
  base:
    description: The revision that was compared with, or nothing
    value: ${{ steps.check.outputs.base }}

runs:
  using: composite
  steps:
    - id: check
      name: Build rep132 and check the changelogs
      shell: bash
      env:
        INPUT_PATH: ${{ inputs.path }}
        INPUT_SINCE: ${{ inputs.since }}
        INPUT_STRICT: ${{ inputs.strict }}
        INPUT_REQUIRE_ENTRY: ${{ inputs.require-entry }}
        INPUT_CONFIG: ${{ inputs.config }}
      run: node "$GITHUB_ACTION_PATH/bin/launch.js" --action
