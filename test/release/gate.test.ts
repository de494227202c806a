/** Every route reads the commit that gets the tag, and not the work tree. */
import { describe, expect, test } from 'vitest';
import { manifest, release, section } from '../support/files';
import { expectRefused, followGitAdvice, merge, prepared, ready, readyWithTwo, run } from '../support/releasing';
import { packageFiles } from '../support/repository';
import { SLOW } from '../support/slow';

const withBadDependency = (xml) => xml.replace('</package>', '<run_depend>other</run_depend></package>');

describe('a direct release', () => {
  test('stops for a package that a sparse checkout lacks, until its advice is followed', async () => {
    const both = readyWithTwo();
    // The files of a copied repository are newer than its index, and git would keep them as edited.
    both.repo.sh('git update-index -q --refresh; git sparse-checkout set sonar');
    followGitAdvice(both.repo, await expectRefused(both, {}, /lidar\/package.xml: error: the commit has this package/));
    expect(await run(both.repo, { dryRun: true })).toMatchObject({ exitCode: 0, files: { length: 4 } });
  });

  test('of one package does not take the plain tag, even if it is asked for', () =>
    expectRefused(readyWithTwo(), { path: 'sonar', tagFormat: '{version}' }, /lidar.*\[version-mismatch\]/));

  test('stops for what crashes bloom, though the config turns that rule off, and names the line in the file', async () => {
    const sections = [section('Forthcoming', '* New', '', '.. rep132-offered: 0123456789ab'), release(), release()];
    const both = ready({ ...packageFiles('', { sections }), '.rep132.json': '{"rules":{"version-duplicate":"off"}}' });
    const line =
      both.repo
        .read()
        .split('\n')
        .findLastIndex((row) => row.startsWith('1.0.0')) + 1;
    const { messages } = await run(both.repo);
    expect(messages).toContainEqual(
      expect.objectContaining({ line, message: expect.stringContaining('version-duplicate') }),
    );
    expect(both.remote.git('tag')).toBe('1.0.0');
  });

  function withHookThatAddsFile() {
    const both = ready({ code: 'one\n' });
    both.repo.hook('pre-commit', 'git add -u');
    both.repo.write({ code: 'unfinished\n' });
    return both;
  }

  test('stops for a file that a hook adds, and keeps that edit', () =>
    expectRefused(withHookThatAddsFile(), {}, /a commit hook added code to the release commit.*--no-tag/));

  test('names that file with --no-tag', async () => {
    const { said } = await run(withHookThatAddsFile().repo, { tag: false });
    expect(said).toContain('warning: a commit hook added code');
  });

  test('releases that file after --no-tag', SLOW, async () => {
    const both = withHookThatAddsFile();
    await run(both.repo, { tag: false });
    await run(both.repo);
    expect(both.remote.git('show', '1.0.1:code')).toBe('unfinished');
  });

  test('is checked again after the commit, since a hook can break a package.xml, and the undo names that edit', async () => {
    const { repo, remote } = ready();
    repo.hook('pre-commit', 'sed -i /license/d package.xml; git add package.xml');
    const { said } = await run(repo);
    expect(said).toMatch(/manifest-invalid[^]*remove that hook[^]*Nothing was released/);
    expect(said).toMatch(/undone. Other edits to package.xml.* are kept/);
    expect([repo.git('log', '--format=%s'), repo.git('tag'), remote.git('tag')]).toEqual(['Start', '1.0.0', '1.0.0']);
  });

  test('does not undo a tag that a hook has made', async () => {
    const { repo, remote } = ready();
    repo.hook('post-commit', 'git tag 1.0.1 HEAD^');
    expect((await run(repo)).said).toContain('something else made or moved the tag 1.0.1');
    expect([repo.git('tag', '--points-at', 'HEAD'), remote.git('tag')]).toEqual(['1.0.0\n1.0.1', '1.0.0']);
  });

  test('pushes no other tag, though push.followTags is set', async () => {
    const { repo, remote } = ready();
    repo.sh('git config push.followTags true; git tag -m Private private');
    await run(repo);
    expect(remote.git('tag')).toBe('1.0.0\n1.0.1');
  });

  test('stops while a merge is under way', async () => {
    const both = ready();
    both.repo.sh('git switch -qc side; git commit -q --allow-empty -m Side; git switch -q main');
    both.repo.git('merge', '-q', '--no-ff', '--no-commit', 'side');
    await expectRefused(both, { dryRun: true }, /merge, rebase or cherry-pick is in progress/);
  });

  test('stops while a rebase is under way', async () => {
    const both = ready();
    both.repo.sh('git commit -q --allow-empty -m Side; git rebase -q --exec false HEAD^ 2>&1 || true');
    await expectRefused(both, { push: false }, /merge, rebase or cherry-pick is in progress/);
  });

  test('leaves an ignored package with a version of its own alone, and needs no changelog for one', SLOW, async () => {
    const { repo, remote } = readyWithTwo({
      '.rep132.json': '{"ignore":["vendor"]}',
      'vendor/old/package.xml': manifest({ name: 'old', version: '3.4.1' }),
      'vendor/tests/package.xml': manifest({ name: 'tests' }),
    });
    expect(await run(repo)).toMatchObject({ exitCode: 0, said: expect.stringContaining('stays at 3.4.1') });
    expect(remote.git('grep', '-h', '-o', '[0-9.]*</version>', '1.0.1', '--', 'vendor')).toBe(
      '3.4.1</version>\n1.0.1</version>',
    );
  });
});

describe('the release branch', () => {
  test('is needed by a direct release, and --branch or the config names it', async () => {
    const both = ready();
    both.repo.sh('git switch -qc acme; git push -qu origin acme');
    await expectRefused(both, {}, /acme does not look like a release branch.*--branch acme/);
    expect(await run(both.repo, { branch: 'acme', dryRun: true })).toMatchObject({ exitCode: 0, tag: '1.0.1' });
    both.repo.commit('Config', { '.rep132.json': '{"release":{"branches":["ac*"]}}' });
    expect(await run(both.repo, { dryRun: true })).toMatchObject({ exitCode: 0, tag: '1.0.1' });
    both.repo.sh('git switch -q main; git merge -q acme');
    await expectRefused(both, {}, /main does not look like a release branch/);
  });

  test('is needed to resume, so the branch of an open pull request gets no tag', async () =>
    expectRefused(await prepared(), {}, /looks like the branch of its pull request/));

  test.each([
    ['reverted', 'git revert -m 1 --no-edit HEAD', /no longer holds 1.0.1/],
    ['reworded', 'sed -i s/New/Better/ CHANGELOG.rst; git commit -qam Reword', /has changed. Pull/],
  ])('on the remote has to hold the release still, and not have %s it', async (_, script, message) => {
    const both = await prepared();
    merge(both, '--no-ff');
    both.remote.clone().sh(`${script}; git push -q`);
    await expectRefused(both, { finish: true }, message);
  });
});

describe('--finish', () => {
  test('refuses a package.xml, and then tags the commit that fixed it', SLOW, async () => {
    const both = await prepared();
    const { repo, remote } = both;
    const good = repo.read('package.xml');
    repo.commit('New', { 'package.xml': withBadDependency(good) });
    const squash = merge(both, '--squash');
    await expectRefused(both, { finish: true }, /manifest-invalid[^]*Merge a fix/);
    repo.commit('Unrelated');
    const fix = repo.commit('Fix package.xml', { 'package.xml': good });
    repo.commit('Later');
    repo.git('push', '-q');
    await expectRefused(both, { finish: true, commit: squash }, /manifest-invalid[^]*give "--commit HEAD"/);
    expect((await run(repo, { finish: true })).said).toMatch(/lacks 1 commit of this branch:\n {2}\w+ Later\n/);
    expect(remote.git('rev-parse', '1.0.1')).toBe(fix);
  });

  test('refuses a package that came in at another version while the pull request was open', async () => {
    const both = await prepared(readyWithTwo());
    both.repo.git('switch', '-q', 'main');
    both.repo.commit('Add radar', { 'radar/package.xml': manifest({ name: 'radar', version: '0.0.0' }) });
    merge(both, '--squash');
    await expectRefused(both, { finish: true, nonInteractive: true }, /radar\/package.xml: error.*version-mismatch/);
  });

  test('names the rest of a rebased pull request, and --commit takes it in once that is pushed', SLOW, async () => {
    const both = await prepared();
    const { repo, remote } = both;
    repo.sh('git switch -q main; git merge -q prepare; git push -q');
    const rest = repo.commit('Address the review');
    expect((await run(repo, { finish: true, dryRun: true })).said).toMatch(
      /warning: .* lacks 1 commit.*\n.* Address the review\n.*--commit/,
    );
    await expectRefused(both, { finish: true, commit: rest }, /not on the remote branch/);
    repo.git('push', '-q');
    await run(repo, { finish: true, commit: rest });
    expect(remote.git('rev-parse', '1.0.1')).toBe(rest);
  });

  test('does not guess the release commit in a shallow clone', async () => {
    const both = await prepared();
    merge(both, '--squash');
    await expectRefused(
      { ...both, repo: both.remote.clone('--depth=1') },
      { finish: true },
      /too shallow to show which/,
    );
  });

  test('moves no tag unless the remote has said that it lacks that tag', async () => {
    const both = await prepared();
    both.repo.git('tag', '1.0.1');
    const merged = merge(both, '--squash');
    both.repo.git('remote', 'set-url', 'origin', `${both.remote.root}/gone`);
    await expectRefused(
      both,
      { finish: true, push: false },
      /If it was never pushed, delete it with "git tag -d 1.0.1"/,
    );
    both.repo.git('remote', 'set-url', 'origin', both.remote.root);
    await run(both.repo, { finish: true, push: false });
    expect(both.repo.git('rev-parse', '1.0.1^{commit}')).toBe(merged);
  });
});

describe('a tag that the remote has already', () => {
  test('is no release if it was made before the version was set', async () => {
    const both = await prepared();
    merge(both, '--no-ff');
    both.remote.git('tag', '1.0.1', 'main^');
    await expectRefused(both, { finish: true }, /tag-version-mismatch[^]*does not hold a release that bloom accepts/);
  });

  test('is no release if it lacks the rest of its pull request', async () => {
    const both = await prepared();
    both.remote.git('tag', '1.0.1', 'prepare');
    both.repo.commit('Address the review');
    merge(both, '--no-ff');
    await expectRefused(both, { finish: true }, /lacks 1 commit of it:\n.* Address the review/);
  });

  test('is not the release that --commit asks for', async () => {
    const both = ready();
    both.repo.commit('Later');
    await expectRefused(both, { finish: true, commit: 'HEAD' }, /the remote has the tag 1.0.0 on \w+, not on/);
  });

  test('stays the release if its section is corrected later, and the difference is named', async () => {
    const { repo } = ready(packageFiles('', { sections: [release('* New')] }));
    repo.commit('Fix a typo', { 'CHANGELOG.rst': repo.read().replace('* New', '* Newer') });
    const { exitCode, said, summary } = await run(repo, { finish: true });
    expect([exitCode, said]).toEqual([0, expect.stringContaining('changed after the tag 1.0.0 was made')]);
    expect(summary).not.toContain('released already');
  });
});

test('a release that creates a changelog names the older one that bloom would not get', async () => {
  const { repo } = readyWithTwo({ '.gitattributes': '*.rst export-ignore\n' });
  repo.sh('git rm -q lidar/CHANGELOG.rst; git commit -qm "Drop the changelog"');
  const { exitCode, said } = await run(repo, { generate: true, dryRun: true });
  expect([exitCode, said]).toEqual([
    0,
    expect.stringMatching(/^sonar\/CHANGELOG.rst: warning: .*\[changelog-not-exported\]$/m),
  ]);
});
