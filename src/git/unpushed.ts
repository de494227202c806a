/** The file in git's folder that records the releases whose push has not succeeded yet. */
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { writeFiles } from '../host/write';
import type { Checkout } from './checkout';

export interface Unpushed {
  version: string;
  tag: string;
  /** The user has agreed to leave later commits of this clone out of the tag. */
  leavesCommitsOut?: boolean;
}

const LEAVES_COMMITS_OUT = 'leaves-commits-out';

/** Each line is `VERSION TAG`, or `VERSION TAG leaves-commits-out`. Users have such files, so these forms must stay. */
function unpushedFile({ gitFolder }: Pick<Checkout, 'gitFolder'>): string {
  return resolve(gitFolder, 'REP132_UNPUSHED');
}

/** The newest comes first. */
export function readUnpushed(checkout: Pick<Checkout, 'gitFolder'>): Unpushed[] {
  const file = unpushedFile(checkout);
  const lines = existsSync(file) ? readFileSync(file, 'utf8').split('\n') : [];
  return lines.flatMap((line) => {
    const [version, tag, remark] = line.trim().split(' ');
    return version && tag ? [{ version, tag, leavesCommitsOut: remark === LEAVES_COMMITS_OUT }] : [];
  });
}

export function writeUnpushed(checkout: Checkout, releases: Unpushed[]): void {
  const path = unpushedFile(checkout);
  if (releases.length === 0) return rmSync(path, { force: true });
  const lines = releases.map(
    ({ version, tag, leavesCommitsOut }) => `${version} ${tag}${leavesCommitsOut ? ` ${LEAVES_COMMITS_OUT}` : ''}\n`,
  );
  writeFiles([{ path, bytes: Buffer.from(lines.join('')) }]);
}
