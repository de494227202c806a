/** Tells the branches that releases are made from, by the names that ROS projects give them. */

const DISTROS = new Set(
  `groovy hydro indigo jade kinetic lunar melodic noetic ardent bouncy crystal dashing eloquent foxy galactic humble iron
  jazzy kilted lyrical makoa rolling ros1 ros2`.split(/\s+/),
);

export function isDistro(word: string): boolean {
  return DISTROS.has(word);
}

/** `main`, `jazzy`, `noetic-devel`, `ros2-master`, `1.x`, but not `jazzy-release-1.2.0` or `backport/jazzy`. */
export function isLongLived(branch: string): boolean {
  const lasting = (word: string): boolean =>
    isDistro(word) || /^(?:main|master|trunk|devel|develop|development|dev|stable)$/.test(word);
  return branch.split(/[-_/]/).every(lasting) || /^(?:(?:release|stable|maint)[-/])?v?\d+\.(?:\d+\.)?x$/.test(branch);
}

/** Whether a word of a tag, such as `jazzy`, stands for this branch. */
export function namesBranch(word: string, branch: string | undefined): boolean {
  if (branch === undefined) return false;
  const words = branch.split(/[-_/]/);
  return word === words.join('_') || (isDistro(word) && words.includes(word));
}
