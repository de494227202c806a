/** Fetches the commits that a remote has named, and that the clone lacks. No ref of the clone changes. */
import { fetchObject } from '../../git/remote';
import { tagsOfPastReleases, type VersionTag } from '../../history/tags';
import type { KnownBranch } from '../choose/release-branch';
import type { RemoteFacts } from '../facts';
import { findRemoteWithTag } from '../tags';

/** It returns whether the clone has the commit then. */
export function fetchBranchTip({ clone }: RemoteFacts, { name, commit, remote }: KnownBranch): boolean {
  return !remote || fetchObject(clone.root, remote, `refs/heads/${name}`, commit);
}

/** `id` is the commit of the tag, or its tag object. It returns whether the clone has that then. */
export function fetchTag({ clone, remotes }: RemoteFacts, name: string, id: string): boolean {
  const remote = findRemoteWithTag(remotes, name);
  return !!remote && fetchObject(clone.root, remote, `refs/tags/${name}`, id);
}

/** The tags whose commits the clone has, which a ledger needs. It fetches the last release if that is on another branch. */
export function fetchTagsForLedger(facts: RemoteFacts): VersionTag[] {
  const { clone, packages, tags } = facts;
  const inClone = new Set(clone.tags.map(({ name }) => name));
  const lastReleases = new Set(
    packages.flatMap(({ owner }) => {
      const past = tagsOfPastReleases(tags, owner);
      return past.filter(({ version }) => version === past[0]?.version).map(({ name }) => name);
    }),
  );
  return tags.filter(({ name, reached, commit }) => {
    if (reached || inClone.has(name)) return true;
    return !clone.isShallow && lastReleases.has(name) && fetchTag(facts, name, commit);
  });
}
