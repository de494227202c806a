/** The facts of a release with no problem, and the way from a guard's example to whole facts. */
import { parseLayout } from '../../src/changelog/layout';
import { stampedVersions } from '../../src/history/releases';
import { parseTagName } from '../../src/history/tags';
import { parseManifestSource } from '../../src/manifest/parse';
import { makeRequest } from '../../src/release/request';
import { manifest, section } from './files';

const layoutWith = (headings) => parseLayout(headings.map((heading) => section(heading, '* Entry')).join('\n'));

const commit = () => ({
  id: 'head',
  parents: ['start'],
  author: { name: 'Dev One', email: 'dev@example.org' },
  message: '1.0.1\n',
  files: [],
});
const tag = () => ({ name: '1.0.0', commit: 'start', date: '', reached: true });
const remote = () => ({
  address: 'origin',
  tags: [tag()],
  branches: new Map([['main', 'head']]),
  defaultBranch: 'main',
});
const difference = () => ({ name: 'sonar', version: '1.0.1', lacksSection: false, hasOtherSection: false });
const branchTip = () => ({ name: 'main', commit: 'theirs', lackingCount: 1, hasPackages: true, differences: [] });
const stamping = () => ({ commit: commit(), isPushed: false, otherFiles: [] });

function sonar(kind) {
  const [version, top] = kind === 'new' ? ['1.0.0', 'Forthcoming'] : ['1.0.1', '1.0.1 (2024-02-01)'];
  const source = parseManifestSource(manifest({ name: 'sonar', version }));
  return {
    files: { folder: '.' },
    manifest: source.manifest,
    source,
    manifestPath: 'package.xml',
    changelogPath: 'CHANGELOG.rst',
    layout: layoutWith([top, '1.0.0 (2024-01-01)']),
    config: { ignored: false, settings: {}, release: {} },
    hasOwnTags: false,
  };
}

/** By the name of a fact: what an example's value starts from, if the good release has none. For a list, that is one item. */
const BLANKS = {
  packages: sonar,
  released: sonar,
  tags: tag,
  packageTags: tag,
  publishedTags: tag,
  remotes: remote,
  targets: remote,
  tips: () => ({ remote: remote(), commit: 'head', isInHead: true }),
  otherPackages: () => ({ hasMarkers: false }),
  recorded: () => ({ version: '1.0.1', tag: '1.0.1' }),
  chosen: (kind) => ({ commit: 'head', packages: [sonar(kind)] }),
  change: () => ({ commit: commit() }),
  branches: () => ({ name: 'main', commit: 'head', version: '1.0.0' }),
  laterTags: tag,
  sharedSeries: () => ({ tag: parseTagName('1.0.2') }),
  published: () => ({
    ...{ name: '1.0.1', commit: 'head', remote: remote(), isInHead: true, isFetched: true },
    ...{ differences: [], findings: [], lacking: [], branchTips: [] },
  }),
  branchTips: branchTip,
  remoteTip: branchTip,
  differences: difference,
  differencesAtHead: difference,
  findings: () => ({ severity: 'warning', rule: 'some-rule', message: 'A fault.', file: 'CHANGELOG.rst', line: 1 }),
  uncommitted: () => ({ file: 'CHANGELOG.rst', isHidden: false }),
  unlisted: () => ({ commit: commit(), needsEntry: true }),
  stamping,
  forcePush: () => ({ tip: 'start', removed: [commit()], own: [] }),
  ...Object.fromEntries(
    ['removed', 'own', 'lacking', 'laterCommits', 'madeAfterFailedPush'].map((name) => [name, commit]),
  ),
};

/** The package sonar goes from 1.0.0 to 1.0.1, on main. 1.0.0 is tagged on the commit "start", and origin is at "head". */
function goodRelease(kind) {
  const isNew = kind === 'new';
  const settings = new Map([
    ['branch.main.remote', ['origin']],
    ['branch.main.merge', ['refs/heads/main']],
  ]);
  const branches = [undefined, 'origin'].map((remote) => ({
    name: 'main',
    commit: 'head',
    remote,
    isDefault: !!remote,
  }));
  const planned = { refs: [{ from: 'refs/heads/main', to: 'refs/heads/main' }] };
  const ofBranch = kind === 'finish' ? { tips: [] } : { ref: 'refs/heads/main', planned, tips: [BLANKS.tips()] };
  const existing = {
    ...{ commit: 'head', releaseCommit: 'head', landing: commit(), packages: [sonar(kind)], isInHead: true },
    ...{ laterCommits: [], madeAfterFailedPush: [], differencesAtHead: [], isMerged: kind === 'finish' || undefined },
  };
  return {
    request: makeRequest({}),
    route: { kind, upTo: 'push', version: isNew ? undefined : '1.0.1' },
    clone: {
      head: 'head',
      branch: 'main',
      tags: [tag()],
      branches,
      remoteUrls: new Map([['origin', 'team']]),
      settings,
    },
    ...{ branch: 'main', packages: [sonar(kind)], otherPackages: [], recorded: [], messages: [] },
    push: { remote: 'origin', isMirror: false, targets: [remote()], ...ofBranch },
    ...{ remotes: [remote()], tags: [tag()], packageTags: [tag()], publishedTags: new Map([['1.0.0', tag()]]) },
    tipsWithoutPreviousRelease: new Set(),
    ...{ version: '1.0.1', released: [sonar(kind)], tag: '1.0.1', isTagValid: true },
    releases: { last: '1.0.0', laterTags: [], branches: [], series: new Map() },
    entries: { unlisted: [], isComplete: true },
    ...(isNew ? { newCommit: { missingManifests: [] } } : { existing, stamping: stamping() }),
    ...{ uncommitted: [], findings: [], signing: {} },
  };
}

function merge(base, change, name, kind) {
  const blank = () => BLANKS[name]?.(kind) ?? {};
  if (typeof change !== 'object') return change;
  if (name === 'layout') return layoutWith(change);
  if (base instanceof Set) return new Set(change);
  if (Array.isArray(change)) return change.map((item) => merge(blank(), item, undefined, kind));
  const entries = Object.entries(change);
  if (base instanceof Map) return new Map(entries.map(([key, value]) => [key, merge(blank(), value, undefined, kind)]));
  const start = base ?? blank();
  return { ...start, ...Object.fromEntries(entries.map(([key, value]) => [key, merge(start[key], value, key, kind)])) };
}

/** Fills in what follows from other facts: the parts of a tag's name, and what a package says about its tags. */
function complete(facts) {
  const withParts = (each) => ({ ...parseTagName(each.name), ...each });
  const withOwner = (pkg) => ({
    ...pkg,
    owner: {
      ...pkg.manifest,
      stamped: stampedVersions(pkg.layout),
      siblings: new Set(['sonar']),
      branch: facts.branch,
    },
  });
  const { tags, packageTags, packages, releases } = facts;
  return {
    ...facts,
    tags: tags.map(withParts),
    packageTags: packageTags.map(withParts),
    packages: packages.map(withOwner),
    releases: {
      ...releases,
      laterTags: releases.laterTags.map(withParts),
      series: new Map([...releases.series].map(([series, some]) => [series, some.map(withParts)])),
    },
  };
}

/** The facts of an example. A list or a map in it replaces that of the good release, and an object changes it. */
export function factsOf(example, kind) {
  const route = example.route?.kind ?? kind;
  return complete(merge(goodRelease(route), example, undefined, route));
}
