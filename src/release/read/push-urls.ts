/** A remote can have several URLs to push to, such as a mirror. A push can succeed for only some of them. */
import { isAncestor, resolveCommit } from '../../git/commits';
import { describeRemote } from '../../git/remote';
import { InputError } from '../../text/errors';
import { findRemoteTag, type ReleaseState } from '../state';

/** Throws if only some of the URLs have this tag. The tag is published then, so it may not move. */
export function requireTagOnAllUrlsOrNone(state: ReleaseState, tag: string): void {
  const { pushTargets, destination, checkout } = state;
  const published = findRemoteTag({ remotes: pushTargets }, tag);
  const lacking = pushTargets.find(({ tags }) => !tags.some(({ name }) => name === tag));
  if (!published || !lacking || !destination) return;

  const { root, head } = checkout;
  const { commit } = published.tag;
  const steps: string[] = [];
  if (resolveCommit(root, `refs/tags/${tag}`) !== commit)
    steps.push(`git fetch --force ${describeRemote(published.remote.address)} tag ${tag}`);
  if (destination.ref !== undefined) {
    if (!isAncestor(root, commit, head)) steps.push(`git merge --no-edit ${tag}`);
    steps.push(`git push ${destination.remote} HEAD:${destination.ref}`);
  }
  steps.push(`git push ${destination.remote} tag ${tag}`);
  throw new InputError(
    `the tag ${tag} has reached only some of the URLs that "${destination.remote}" pushes to, and not ${describeRemote(lacking.address)}. To finish its release, run ${steps.map((step) => `"${step}"`).join(', and then ')}.`,
  );
}
