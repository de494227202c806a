'use strict';
// Stops on a Node that is too old. This file, and those that load it, keep to syntax that Node 6 reads.
const NEEDED = '18.19';
const ADVICE = `Install a newer one, or use the rep132 executable or .deb, which need none.
For the pre-commit hook, add "language_version: 24.11.0" below its "id" in .pre-commit-config.yaml.
pre-commit then downloads that Node.js, and does not use the system's.`;

const rank = (version) => version.split('.')[0] * 1000 + Number(version.split('.')[1]);

if (rank(process.versions.node) < rank(NEEDED)) {
  console.error(`rep132: error: this is Node.js ${process.versions.node}, and ${NEEDED} or later is needed. ${ADVICE}`);
  process.exit(2);
}
