import { expect, test } from 'vitest';
import { add, generate } from '../../src/commands/index';
import { chooseProject } from '../../src/draft/choose-project';
import { makeIssueLinker } from '../../src/draft/links';
import { parseProject, projectUrl, resolveRemoteUrl } from '../../src/draft/web-project';
import { plainText } from '../../src/emit/plain';
import { mergeMessage } from '../../src/history/messages';
import { call, packageFiles, repository } from '../support/repository';

test.each([
  ['https://github.com/team/sonar.git', 'https://github.com/team/sonar'],
  ['https://github.com/team/sonar/tree/main/pkg', 'https://github.com/team/sonar'],
  ['git@github.com:team/sonar', 'https://github.com/team/sonar'],
  ['ssh://git@gitlab.example.org:2222/a/b/c.git', 'https://gitlab.example.org/a/b/c'],
  ['https://oauth2:t@k@git.example.org:8443/a/b/-/issues?x=1', 'https://git.example.org:8443/a/b'],
  ['https://me:pass/word@git.example.org/a/b', undefined],
  ['/srv/git/sonar.git', undefined],
  ['file:///srv/git/sonar.git', undefined],
])('reads the remote %s', (url, site) => {
  const project = parseProject(url);
  expect(project && `${project.site}/${project.path}`).toBe(site);
});

test.each([
  ['github.com', '(#1) o/r#2 PR#3', '(#1 <S/a/b/issues/1>) o/r#2 <S/o/r/issues/2> PR#3 <S/a/b/issues/3>'],
  ['github.com', '!4 C#9 &#38; #1a2b https://e.org/x#5', '!4 C#9 &#38; #1a2b https://e.org/x#5'],
  [
    'gitlab.com',
    '#1 !2 g/s/p!3',
    '#1 <S/a/b/-/issues/1> !2 <S/a/b/-/merge_requests/2> g/s/p!3 <S/g/s/p/-/merge_requests/3>',
  ],
])('on %s, links %s', (host, text, linked) => {
  expect(plainText(makeIssueLinker(() => parseProject(`git@${host}:a/b`), [])(text))).toBe(
    linked.replaceAll('S/', `https://${host}/`),
  );
});

test.each([
  ["Merge branch 'x' into 'main'\n\nAdd it\n\nSee merge request a/b!12", 'Add it (!12)'],
  ["Merge pull request 'Add it' (#12) from x into main", 'Add it (#12)'],
  ['Merged in x (pull request #12)\n\nAdd it', 'Add it (#12)'],
  ['Add it (#12)', 'Add it (#12)'],
])('finds the title in merge %#', (message, subject) => expect(mergeMessage({ message }).subject).toBe(subject));

test.each([
  'git@github.com-work:a/b',
  'git@github.com_work:a/b',
  'git@github.com.me:a/b',
  'git@work.github.com:a/b',
  'git@github.me:a/b',
  'git@github-work.com:a/b',
  'git@gitlab.example.org-work:a/b',
  'git@git.work:a/b',
  'ssh://git@work:2222/a/b.git',
  'git@work:a/b',
  'gh:a/b',
])('%s is an SSH alias, and names no web site', (url) => {
  expect(parseProject(url)).toEqual({ site: undefined, path: 'a/b' });
});

test.each(['github.com', 'bitbucket.org', 'github.example.com', 'gitlab.uni-example.de', 'code.example.io'])(
  'git@%s is a web site',
  (host) => expect(parseProject(`git@${host}:a/b`).site).toBe(`https://${host}`),
);

test.each([
  ['gh:a/b', { 'git@github.com:': 'gh:' }, 'https://github.com/a/b'],
  ['gh:a/b', { 'git@github.com:': 'gh:', 'https://example.org/c/': 'gh:a/', 'x:': 'g' }, 'https://example.org/c/b'],
  [
    'https://old.example.org/a/b',
    { 'https://new.example.org/': 'https://old.example.org/' },
    'https://new.example.org/a/b',
  ],
  ['https://example.org/a/b', { 'git@login.example.org:': 'https://example.org/' }, 'https://example.org/a/b'],
  ['git@github.com:a/b', { 'git@github.com-work:': 'git@github.com:' }, 'https://github.com/a/b'],
  ['git@github.com:a/b', { 'https://mirror.example.org/': 'git@github.com:' }, 'https://github.com/a/b'],
  ['git@git.example.org:a/b', { '/srv/git/': 'git@git.example.org:' }, 'https://git.example.org/a/b'],
])('%s with insteadOf %j is %s', (url, rewrites, expected) => {
  const config = new Map(Object.entries(rewrites).map(([base, prefix]) => [`url.${base}.insteadof`, [prefix]]));
  expect(projectUrl(parseProject(resolveRemoteUrl(url, config)))).toBe(expected);
});

test.each([
  ['the package that has its name', ['team/b', 'other/template'], { origin: 'work:me/b' }, 'team/b'],
  ['a remote with its path', [], { origin: 'work:a/b', web: 'https://example.org/a/b' }, 'a/b'],
  ['no fork', [], { upstream: 'work:a/b', origin: 'https://example.org/me/b' }, undefined],
  ['no template', ['other/template'], { origin: 'work:a/b' }, undefined],
])('with an SSH alias, links go to %s', (_, paths, remotes, expected) => {
  const manifests = paths.map((path) => ({ urls: [{ type: 'repository', url: `https://example.org/${path}` }] }));
  expect(chooseProject(manifests, new Map(Object.entries(remotes))).project?.path).toBe(expected);
});

test('an unknown site gets one warning in a run, and insteadOf makes it known', async () => {
  const repo = repository({ ...packageFiles('a'), ...packageFiles('b') });
  repo.git('remote', 'add', 'origin', 'gh:acme/kite.git');
  repo.commit('One (#1), two (#2)', { 'a/1': '', 'b/1': '' });
  expect((await call(repo, add, { text: 'C#9 https://e.org/#1', path: 'a' })).messages).toEqual([]);
  expect((await call(repo, generate)).messages).toMatchObject([{ message: expect.stringContaining('not linked') }]);
  expect(repo.read('b/CHANGELOG.rst')).toContain('* One (#1), two (#2)\n');

  repo.git('config', 'url.git@github.com:.insteadOf', 'gh:');
  expect((await call(repo, add, { text: 'Three (#3)', path: 'a' })).messages).toEqual([]);
  expect(repo.read('a/CHANGELOG.rst')).toContain('<https://github.com/acme/kite/issues/3>');
});
