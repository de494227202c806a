/** The entries and the commits of a release can change between its commit and its tag. */
import { describe, expect, test } from 'vitest';
import { generate } from '../../src/commands';
import { release, section } from '../support/files';
import { edit, expectRefused, merge, prepared, ready, rejected, run, whilePushesFail } from '../support/releasing';
import { call, packageFiles } from '../support/repository';
import { SLOW } from '../support/slow';

const withSections = (...sections) => ready(packageFiles('', { sections: [...sections, release()] }));

function deleteEntry({ repo }) {
  repo.commit('Delete the entry', { 'CHANGELOG.rst': repo.read().replace('* New\n', '') });
}

describe('an empty release', () => {
  test('needs -y if its entries were deleted after the push failed', async () => {
    const both = await rejected();
    deleteEntry(both);
    await expectRefused(both, {}, /is an empty release[^]*would have no entry/);
    expect(await run(both.repo, { nonInteractive: true })).toMatchObject({ exitCode: 0, tag: '1.1.0' });
  });

  test('needs -y if its section has only contributors', () =>
    expectRefused(withSections(section('Forthcoming', '* Contributors: Dev One')), {}, /would have no entry/));

  test('that was agreed to is pushed with no second -y', SLOW, async () => {
    const { repo } = withSections();
    await run(repo, { push: false, nonInteractive: true });
    expect(await run(repo)).toMatchObject({ exitCode: 0, tag: '1.0.1' });
  });

  test('that a pull request brought is tagged, with a warning', SLOW, async () => {
    const both = await prepared();
    deleteEntry(both);
    merge(both, '--no-ff');
    const { exitCode, said } = await run(both.repo, { finish: true });
    expect([exitCode, said]).toEqual([0, expect.stringContaining('1.0.1 is an empty release')]);
  });
});

/** A colleague pushes a commit, and we rebase our release onto it. */
function rebaseOntoColleague({ repo, remote }, subject = 'Theirs') {
  const colleague = remote.clone();
  colleague.commit(subject, { theirs: subject });
  colleague.git('push', '-q');
  repo.git('pull', '-q', '--rebase');
}

/** `start` runs a release of the commits "Kept" and "Minor", and the remote refuses its push. */
async function rejectedWith(start) {
  const both = withSections();
  both.repo.commit('Kept', { kept: '' });
  both.repo.commit('Minor', { minor: '' });
  expect((await whilePushesFail(both.remote, () => start(both.repo))).said).toContain('the push failed');
  return both;
}

describe('after release --generate and a rebase', () => {
  test('a commit with no entry stops the release, until it has one', async () => {
    const both = await rejectedWith((repo) => run(repo, { generate: true }));
    rebaseOntoColleague(both);
    await expectRefused(both, {}, /1 commit with no entry:\n.* Theirs\nAdd them to the section of 1\.0\.1/);
    both.repo.commit('List it', { 'CHANGELOG.rst': both.repo.read().replace('* Kept', '* Theirs\n* Kept') });
    expect(await run(both.repo)).toMatchObject({ exitCode: 0, tag: '1.0.1' });
  });

  test('it does so if every entry was reworded in the editor', async () => {
    const reword = "sed -i 's/^\\* [KM].*/& things/'";
    const both = await rejectedWith((repo) => edit(repo, reword, { generate: true }));
    rebaseOntoColleague(both);
    await expectRefused(both, { generate: true }, / Theirs\n/);
  });

  test('an entry that was deleted in the editor does not stop it', SLOW, async () => {
    const both = await rejectedWith((repo) => edit(repo, "sed -i '/Minor/d'", { generate: true }));
    rebaseOntoColleague(both, 'Theirs [skip changelog]');
    expect(await run(both.repo, { generate: true })).toMatchObject({ exitCode: 0, tag: '1.0.1' });
  });
});

test(
  '--finish does not stop for a reworded entry that the release drafted after an earlier generate',
  SLOW,
  async () => {
    const both = withSections();
    const { repo } = both;
    repo.commit('Early', { early: '' });
    await call(repo, generate);
    repo.commit('Update the changelog', { 'CHANGELOG.rst': repo.read() });
    repo.commit('Late', { late: '' });
    repo.git('switch', '-qc', 'prepare');
    await edit(repo, "sed -i 's/Late/Reworded/'", { generate: true, tag: false });
    merge(both, '--no-ff');
    expect(await run(repo, { finish: true })).toMatchObject({ exitCode: 0, tag: '1.0.1' });
  },
);
