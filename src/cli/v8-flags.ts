import type V8 from 'node:v8';
import type { Progress } from '../host/reporter';
import { loadRestructured } from '../rst/outline';

/** From about this much work, V8 starts to optimize, and that takes longer than it saves. */
const MANY_PACKAGES = 20;
const MANY_COMMITS = 100;

/**
 * A run ends within a second or two: too soon for inlining or early optimizing to pay, or for the young heap to grow in
 * small steps. Each flag has the newest Node on which it is known to exist, since V8 complains of one that it lacks.
 */
const FLAGS = { '--no-turbo-inlining': 24, '--interrupt-budget=200000': 20, '--semi-space-growth-factor=16': 20 };

let isTuned = false;

export function tuneForShortRun({ packages = 0, commits = 0 }: Progress): void {
  if (isTuned || (packages < MANY_PACKAGES && commits < MANY_COMMITS)) return;
  isTuned = true;
  // V8 refuses saved bytecode once a flag has changed, and among many changelogs some will need this library.
  if (packages >= MANY_PACKAGES) loadRestructured();
  const flags = Object.entries(FLAGS).filter(([, newest]) => parseInt(process.versions.node, 10) <= newest);
  if (flags.length === 0) return;
  (require('node:v8') as typeof V8).setFlagsFromString(flags.map(([flag]) => flag).join(' '));
}
