- id: rep132-check
  name: Check CHANGELOG.rst
  description: Finds the problems that a commit adds to ROS changelogs (REP 132).
  entry: rep132 check --pre-commit
  language: node
  files: (^|/)CHANGELOG\.rst$
  require_serial: true

- id: rep132-fix
  name: Fix CHANGELOG.rst
  description: Fixes a ROS changelog to which a commit adds a problem that has one safe fix.
  entry: rep132 check --pre-commit --fix
  language: node
  files: (^|/)CHANGELOG\.rst$
  require_serial: true
