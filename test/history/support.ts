import { basename } from 'node:path';
import { expect } from 'vitest';
import { runCommand } from '../../src/commands/command';
import { status } from '../../src/commands/index';
import { loadLedgerRequest, readLedgers, type LedgerOptions } from '../../src/history/load/ledgers';
import { Repository } from '../../src/history/load/repository';
import { commitSubject } from '../../src/history/messages';
import { findPackagesAround, loadEditable } from '../../src/workspace/editable';
import { release, section } from '../support/files';
import { ENV } from '../support/programs';
import { call, changelog, packageFiles, packagePerCase } from '../support/repository';

/** What `readLedgers` gives for the packages at `path`. */
export function ledgers({ root }, { path = '.', ...options }: LedgerOptions & { path?: string } = {}) {
  return runCommand(root, { env: ENV }, (reporter) => {
    const repository = new Repository(path);
    const requests = findPackagesAround(path).map((files) => loadLedgerRequest(repository, loadEditable(files)));
    return readLedgers(repository, requests, options, reporter);
  });
}

const newSubjects = ({ lines }) =>
  lines.filter(({ state }) => state === 'new').map(({ commit }) => commitSubject(commit));

/** The subjects of the new commits in the ledger of the first package. */
export async function newInLedger(repo, options = {}) {
  return newSubjects((await ledgers(repo, options)).ledgers[0]);
}

/** The same for each package, by its folder. */
export async function newByPackage(repo) {
  const all = (await ledgers(repo)).ledgers;
  return Object.fromEntries(
    findPackagesAround(repo.root).map(({ folder }, index) => [basename(folder), newSubjects(all[index])]),
  );
}

/** A shell script that runs the script of each case in the folder of that name. */
export function inEachPackage(cases, scriptOf = (script) => script) {
  return Object.entries(cases)
    .map(([name, each]) => `cd ${name}; ${scriptOf(each)}; cd ..`)
    .join('\n');
}

/** Each commit that `status` shows since the last release, as "state: subject". */
export async function states(repo, options = {}) {
  const { packages, said } = await call(repo, status, options);
  expect(packages, said).toBeDefined();
  return packages[0].commits.map(({ state, subject }) => `${state}: ${subject}`);
}

export const fresh = async (repo, options = {}) =>
  (await states(repo, options)).filter((line) => line.startsWith('new: ')).map((line) => line.slice(5));

const stamped = (version, body) => ({
  version,
  sections: [section(`${version} (2024-02-01)`, ...body), release('* First release')],
});

export const stamp = (version, ...body) => packageFiles('', stamped(version, body));

/** The same for the package of each case. */
export const stampEach = (cases, version, ...body) =>
  packagePerCase(cases, (_, name) => packageFiles('', { name, ...stamped(version, body) }));

export const pending = (...body) => ({
  'CHANGELOG.rst': changelog('sonar', section('Forthcoming', ...body), release('* First release')),
});
