# "language: script" with a launcher that builds on first use, since no bundle is committed.
- id: rep132-check
  name: Check CHANGELOG.rst
  description: Finds faults in ROS changelogs (REP 132). Needs Node.js and npm.
  entry: bin/launch.js check
  language: script
  files: (^|/)CHANGELOG\.rst$
  require_serial: true

- id: rep132-fix
  name: Fix CHANGELOG.rst
  description: Mends the faults in ROS changelogs that have one safe answer. Needs Node.js and npm.
  entry: bin/launch.js check --fix
  language: script
  files: (^|/)CHANGELOG\.rst$
  require_serial: true
