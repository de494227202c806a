import type V8 from 'node:v8';

/** From about this many packages, V8 starts to optimize, and that takes longer than it saves. */
const MANY_PACKAGES = 30;

/** The newest Node on which the flag is known to exist. V8 complains of one that it lacks. */
const NEWEST_TRIED = 24;

/** A run ends within a second or two, too soon for inlining to pay. Without it, a large workspace takes a sixth less time. */
export function tuneForShortRun(packages: number): void {
  if (packages < MANY_PACKAGES || parseInt(process.versions.node, 10) > NEWEST_TRIED) return;
  (require('node:v8') as typeof V8).setFlagsFromString('--no-turbo-inlining');
}
