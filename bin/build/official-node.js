'use strict';
// Downloads the Node.js project's own build of Node.js for Linux, and checks it against the project's checksums.
const { createHash } = require('node:crypto');
const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { run } = require('./programs.js');

function download(url, file) {
  try {
    run('curl', ['--fail', '--silent', '--show-error', '--location', '--output', file, '--url', url]);
    return readFileSync(file);
  } catch (error) {
    const advice = 'Check that curl is installed and can reach it, or set NODEJS_ORG_MIRROR.';
    throw new Error(`${url} could not be downloaded. ${advice}\n${error.message}`, { cause: error });
  }
}

/** Returns the path of the binary, in `folder`. An executable's blob fits only the version of Node that is running. */
exports.downloadNode = (folder, arch) => {
  const site = (process.env.NODEJS_ORG_MIRROR || 'https://nodejs.org/dist').replace(/\/+$/, '');
  const name = `node-${process.version}-linux-${arch}`;
  const archive = `${name}.tar.gz`;
  const get = (file) => download(`${site}/${process.version}/${file}`, join(folder, file));
  const checksums = get('SHASUMS256.txt').toString().split('\n');
  const checksum = createHash('sha256').update(get(archive)).digest('hex');
  if (!checksums.includes(`${checksum}  ${archive}`))
    throw new Error(`${archive} from ${site} does not match SHASUMS256.txt, so it is not used. Run this again.`);
  run('tar', ['-xzf', archive, `${name}/bin/node`], { cwd: folder });
  return join(folder, name, 'bin/node');
};
