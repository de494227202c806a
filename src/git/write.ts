/** The git commands of a release's plan. */
import type { Destination, ReleasePlan } from '../release/plan';

export function pathspecsOf(paths: string[]): string[] {
  return paths.map((path) => (/^:|[*?[\\]/.test(path) ? `:(literal)${path}` : path));
}

export function commitSteps({ commit }: ReleasePlan): string[][] {
  if (!commit) return [];
  const { message, signoff, paths, created } = commit;
  return [
    ...(created.length > 0 ? [['add', '--intent-to-add', '--', ...pathspecsOf(created)]] : []),
    ['commit', '--quiet', ...(signoff ? ['--signoff'] : []), '-m', message, '--only', '--', ...pathspecsOf(paths)],
  ];
}

export function tagSteps({ tag = '', tagging, untag }: ReleasePlan): string[][] {
  if (untag) return [['tag', '--delete', tag]];
  if (!tagging) return [];
  const { kind, commit, overridesConfig } = tagging;
  const unsigned = overridesConfig ? ['--no-sign'] : [];
  const flags = {
    lightweight: unsigned,
    annotated: [...unsigned, '--annotate', '-m', tag],
    signed: ['--sign', '-m', tag],
  }[kind];
  return [commit === undefined ? ['tag', ...flags, tag] : ['tag', '--force', ...flags, tag, commit]];
}

/** For a server with no atomic push there are two. The branch goes first, since a tag cannot be taken back. */
export function pushSteps({ remote, ref }: Destination, tag: string, atomic = true): string[][] {
  const push = (flags: string[], ...refs: string[]): string[] => [
    'push',
    ...flags,
    '--no-follow-tags',
    '--',
    remote,
    ...refs,
  ];
  if (ref === undefined) return [push([], `refs/tags/${tag}`)];
  return atomic
    ? [push(['--atomic'], `HEAD:${ref}`, `refs/tags/${tag}`)]
    : [push([], `HEAD:${ref}`), push([], `refs/tags/${tag}`)];
}

export function gitSteps(plan: ReleasePlan): string[][] {
  return [...commitSteps(plan), ...tagSteps(plan), ...(plan.push ? pushSteps(plan.push, plan.tag ?? '') : [])];
}
