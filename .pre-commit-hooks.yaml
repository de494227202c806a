- id: rep132-check
  name: Check CHANGELOG.rst
  description: Finds the faults that a commit adds to ROS changelogs (REP 132).
  entry: rep132 check --pre-commit
  language: node
  files: (^|/)CHANGELOG\.rst$
  require_serial: true

- id: rep132-fix
  name: Fix CHANGELOG.rst
  description: Fixes a ROS changelog to which a commit adds a fault that has one safe answer.
  entry: rep132 check --pre-commit --fix
  language: node
  files: (^|/)CHANGELOG\.rst$
  require_serial: true
