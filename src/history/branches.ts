/** The one place that knows which branches releases are made from. */

const DISTROS = new Set(
  `groovy hydro indigo jade kinetic lunar melodic noetic ardent bouncy crystal dashing eloquent foxy galactic humble iron
  jazzy kilted lyrical makoa rolling ros1 ros2`.split(/\s+/),
);

/** Whether a word is the name of a ROS distribution. */
export function isDistro(word: string): boolean {
  return DISTROS.has(word);
}

/**
 * Whether a branch is named as projects name the branches that they keep: `main`, `jazzy`, `noetic-devel`,
 * `ros2-master` or `1.x`, but not `jazzy-release-1.2.0` or `backport/jazzy`.
 */
export function isLongLived(branch: string): boolean {
  const isUsualWord = (word: string): boolean =>
    isDistro(word) || /^(?:main|master|trunk|devel|develop|development|dev|stable)$/.test(word);
  const isSeries = /^(?:(?:release|stable|maint)[-/])?v?\d+\.(?:\d+\.)?x$/.test(branch);
  return isSeries || branch.split(/[-_/]/).every(isUsualWord);
}

export interface BranchEvidence {
  /** Whether `release.branches` of the config has a branch. It is `undefined` if the config has no such list. */
  isConfigured: ((branch: string) => boolean) | undefined;
  /** The branches that the HEAD of a remote points to. */
  defaultBranches: string[];
  /**
   * Whether tags and merges show that a branch has releases of its own. It is asked last, since it may run git.
   * `isKnownReleaseBranch` judges other branches by the remote's default and by their names.
   */
  hasOwnReleases?: (branch: string, isKnownReleaseBranch: (name: string) => boolean) => boolean;
}

/** A list in the config settles it. Without one, any sign counts: the remote's default, the name, or earlier releases. */
export function isReleaseBranch(branch: string, evidence: BranchEvidence): boolean {
  if (evidence.isConfigured) return evidence.isConfigured(branch);
  const isKnownReleaseBranch = (name: string): boolean => evidence.defaultBranches.includes(name) || isLongLived(name);
  return isKnownReleaseBranch(branch) || !!evidence.hasOwnReleases?.(branch, isKnownReleaseBranch);
}

/** Whether a word of a tag, such as `jazzy`, stands for this branch. */
export function namesBranch(word: string, branch: string | undefined): boolean {
  if (branch === undefined) return false;
  const words = branch.split(/[-_/]/);
  return word === words.join('_') || (isDistro(word) && words.includes(word));
}

/** Whether the name of a branch has that of a ROS distribution in it, as `jazzy-devel` does. */
export function namesDistro(branch: string): boolean {
  return branch.split(/[-_/]/).some(isDistro);
}
