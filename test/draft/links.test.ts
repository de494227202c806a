import { expect, test } from 'vitest';
import { makeIssueLinker } from '../../src/draft/links';
import { parseWebProject } from '../../src/draft/web-project';
import { plainText } from '../../src/emit/plain';
import { mergeMessage } from '../../src/history/messages';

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
  const project = parseWebProject(url);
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
  expect(plainText(makeIssueLinker(parseWebProject(`git@${host}:a/b`), [])(text))).toBe(
    linked.replaceAll('S/', `https://${host}/`),
  );
});

test.each([
  ["Merge branch 'x' into 'main'\n\nAdd it\n\nSee merge request a/b!12", 'Add it (!12)'],
  ["Merge pull request 'Add it' (#12) from x into main", 'Add it (#12)'],
  ['Merged in x (pull request #12)\n\nAdd it', 'Add it (#12)'],
  ['Add it (#12)', 'Add it (#12)'],
])('finds the title in merge %#', (message, subject) => expect(mergeMessage({ message }).subject).toBe(subject));
