/** The one place that knows which branches releases are made from. */
import type Picomatch from 'picomatch';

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

/** A list in the config settles it. Without one, it is a branch that a remote's HEAD points to, or one with a usual name. */
export function isReleaseBranch(branch: string, configured: string[], defaultBranches: string[]): boolean {
  if (configured.length > 0) return (require('picomatch') as typeof Picomatch)(configured)(branch);
  return defaultBranches.includes(branch) || isLongLived(branch);
}

/** Whether a word of a tag, such as `jazzy`, stands for this branch. */
export function namesBranch(word: string, branch: string | undefined): boolean {
  if (branch === undefined) return false;
  const words = branch.split(/[-_/]/);
  return word === words.join('_') || (isDistro(word) && words.includes(word));
}

/** The one distribution that a branch is for: `jazzy` for `jazzy-devel`, and none for `ros2`. */
export function findDistroOfBranch(branch: string | undefined): string | undefined {
  if (branch === undefined || !isLongLived(branch)) return undefined;
  const [distro, second] = branch.split(/[-_/]/).filter((word) => isDistro(word) && !/^ros\d$/.test(word));
  return second === undefined ? distro : undefined;
}

/** Whether a branch is for a distribution that has left the development branch. */
export function isStableDistroBranch(branch: string | undefined): boolean {
  return (findDistroOfBranch(branch) ?? 'rolling') !== 'rolling';
}

/** Whether the name of a branch has that of a ROS distribution in it, as `jazzy-devel` does. */
export function namesDistro(branch: string): boolean {
  return branch.split(/[-_/]/).some(isDistro);
}
