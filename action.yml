name: rep132
description: Check the CHANGELOG.rst files of ROS packages, annotate what a pull request gets wrong, and make releases
branding:
  icon: list
  color: blue

inputs:
  path:
    description: The packages, folders or changelogs to check, one on each line. With a command or a release, the folder to run it in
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
  command:
    description: A rep132 command to run in place of the check, such as "release --finish -y". No shell reads it
    default: ''
  release:
    description: Release in place of the check. "pull-request" keeps a pull request for the next release, and tags it once it is merged. "direct" releases at once
    default: ''
  bump:
    description: The part of the version that a release raises. It is patch, minor or major, or auto to follow Conventional Commits on the development branch
    default: auto
  token:
    description: The token with which a release makes its pull request and its GitHub release. The check does not use it
    default: ${{ github.token }}

outputs:
  errors:
    description: The number of errors
  warnings:
    description: The number of warnings
  findings:
    description: The number of findings of any severity
  base:
    description: The revision that was compared with, or nothing
  version:
    description: The version that this step released, or that in the command's result, or nothing
  tag:
    description: The tag that this step released, or that in the command's result, or nothing. With a command, it can be that of an earlier release
  released:
    description: With a command or a release, "true" if this step made or pushed the tag or made its GitHub release, and otherwise "false"

runs:
  using: node24
  main: bin/action.js
