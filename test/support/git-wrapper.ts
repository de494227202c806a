import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith } from './files';
import { ENV, must } from './programs';

/** An environment whose git first runs some lines of shell, and then the real git. */
export function withGitThatRuns(script) {
  const realGit = must('sh', ['-c', 'command -v git']).trim();
  const folder = folderWith({ git: `#!/bin/sh\n${script}\nexec ${realGit} "$@"\n` });
  chmodSync(join(folder, 'git'), 0o755);
  return { ...ENV, PATH: `${folder}:${ENV.PATH}` };
}
