/** Chooses the route, once. Nothing after this looks at the options that asked for it. */
import type { RemoteFacts } from '../facts';
import type { Route } from '../request';
import { findUnpushedRelease, findWaitingRelease } from '../unfinished';
import { findStampedVersion } from './version';

export function chooseRoute(facts: Omit<RemoteFacts, 'route' | 'tipsWithoutPreviousRelease'>): Route {
  const { route } = facts.request;
  if (route.kind === 'new') {
    const waiting = findWaitingRelease(facts);
    return waiting ? { ...route, ...waiting, kind: 'resume' } : route;
  }
  // The commit of --commit can hold an earlier release than the work tree.
  const unpushed = findUnpushedRelease(facts);
  if (unpushed && facts.chosen?.packages.some(({ manifest }) => manifest.version === unpushed.version))
    return { ...route, version: unpushed.version, unpushedTag: route.kind === 'resume' ? unpushed.tag : undefined };
  return { ...route, version: findStampedVersion(facts.chosen?.packages ?? facts.packages) };
}
