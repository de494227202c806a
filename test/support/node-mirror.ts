import { copyFileSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { serveFolder } from './file-server';
import { folderWith, write } from './files';
import { must } from './programs';

/** Stands in for the downloads of the Node.js project, with one file of `binaries` for each processor. */
export async function serveNode(binaries) {
  const site = folderWith();
  const folder = join(site, process.version);
  const archives = Object.entries(binaries).map(([arch, binary]) => {
    const name = `node-${process.version}-linux-${arch}`;
    mkdirSync(join(folder, name, 'bin'), { recursive: true });
    copyFileSync(binary, join(folder, name, 'bin/node'));
    must('tar', ['-I', 'gzip -1', '-cf', `${name}.tar.gz`, name], { cwd: folder });
    return `${name}.tar.gz`;
  });
  write(folder, { 'SHASUMS256.txt': must('sha256sum', archives, { cwd: folder }) });
  return { folder, archives, env: { NODEJS_ORG_MIRROR: await serveFolder(site), no_proxy: '127.0.0.1' } };
}
