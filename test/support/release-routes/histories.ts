/** What happens in one simulated history, as plain data. The names are those of events.ts and obstacles.ts. */
import fc from 'fast-check';

const oneOf = fc.constantFrom;
const someOf = (maxLength, ...names) => fc.array(oneOf(...names), { maxLength, size: 'max' });
const oneIn = (count) => fc.integer({ min: 1, max: count }).map((number) => number === 1);
const halfTheTime = (...names) => fc.oneof(fc.constant(undefined), oneOf(...names));

const BY_COLLEAGUE = [
  'colleagueCommits',
  'colleagueReleases',
  'colleagueReleasesOtherBranch',
  'colleagueAddsPackage',
  'colleagueAddsPackageAtZero',
  'colleagueRemovesPackage',
];

const release = fc.record({
  branch: oneOf('main', 'main', 'jazzy'),
  bump: oneOf(undefined, undefined, 'patch', 'minor', 'auto'),
  isDirect: fc.boolean(),
  /** A direct release needs this too, if its branch turns out to be protected. */
  mergeMethod: oneOf('merge', 'squash', 'rebase'),
  commitHook: fc.oneof(
    { weight: 2, arbitrary: fc.constant(undefined) },
    { weight: 1, arbitrary: oneOf('stagesEdits', 'writesFile', 'tidiesManifest', 'rewordsEntry', 'breaksManifest') },
  ),
  interruption: oneOf(
    undefined,
    'preCommitFails',
    'prePushFails',
    'preReceiveFails',
    'branchIsProtected',
    'tagIsRejected',
    'diesAfterCommit',
    'diesAfterTag',
    'diesAfterPush',
    'noPush',
  ),
  beforeRelease: halfTheTime('sparseCheckout', 'sparseCheckout', 'breakFile', ...BY_COLLEAGUE),
  afterInterruption: someOf(
    2,
    'commitFix',
    'commitFix',
    'reword',
    'addNextEntry',
    'breakFile',
    'pushBranch',
    'colleagueReverts',
    ...BY_COLLEAGUE,
  ),
  duringReview: someOf(
    2,
    'commitFix',
    'reword',
    'breakFile',
    'breakAndFixFile',
    'releaseTooEarly',
    'finishTooEarly',
    'catchUp',
    ...BY_COLLEAGUE,
  ),
  afterMerge: halfTheTime(
    'colleagueReverts',
    'colleagueReverts',
    'colleagueRewords',
    'colleagueFinishes',
    'sparseCheckout',
    ...BY_COLLEAGUE,
  ),
  pullsColleaguesWork: fc.boolean(),
});

export const releaseHistory = fc.noBias(
  fc.record({
    tagPrefix: oneOf('', '', 'v'),
    hasAnnotatedTags: fc.boolean(),
    hasAtomicPush: oneIn(3).map((lacks) => !lacks),
    entriesBy: oneOf('add', 'generate', '--generate'),
    pullMethod: oneOf('--rebase', '--no-rebase'),
    /** Which of the ways to break a file is used, and which of two ways that a message offers is taken. */
    damage: fc.nat(5),
    takesSecondWay: fc.boolean(),
    asksStatus: oneIn(3),
    startsWithYes: oneIn(3).map((waits) => !waits),
    releases: oneIn(8).chain((hasTwo) => (hasTwo ? fc.tuple(release, release) : fc.tuple(release))),
  }),
);
