/** Chooses the one project that the links of a repository lead to. */
import type { Manifest } from '../manifest/model';
import { groupBy } from '../text/collections';
import { forgeOfManifest, readForge, type Forge } from './links';

export interface ForgeChoice {
  forge: Forge | undefined;
  /** The manifests that name another project. */
  dissent: { manifest: Manifest; forge: Forge }[];
  /** The remote that names another project, and is no fork of the chosen one. */
  otherRemote?: Forge;
}

export function addressOf({ origin, project }: Forge): string {
  return `${origin}/${project}`;
}

function keyOf(forge: Forge): string {
  return addressOf(forge).replace(/^\w+:/, '').toLowerCase();
}

/** A fork keeps the name of its repository. */
function sameName(a: Forge, b: Forge): boolean {
  return keyOf(a).split('/').at(-1) === keyOf(b).split('/').at(-1);
}

/** `remotes` are URLs by name. Any but `upstream` can be a fork, and a manifest can be left over from a template. */
export function chooseForge(manifests: Manifest[], remotes: Map<string, string>): ForgeChoice {
  const named = manifests.flatMap((manifest) => {
    const forge = forgeOfManifest(manifest);
    return forge ? [{ manifest, forge }] : [];
  });
  const votes = [...groupBy(named, ({ forge }) => keyOf(forge)).values()].sort((a, b) => b.length - a.length);
  const [first = [], second = []] = votes;
  const leader = first.length > second.length ? first[0]?.forge : undefined;
  const upstream = readForge(remotes.get('upstream') ?? '');
  const others = [remotes.get('origin') ?? '', ...remotes.values()].flatMap((url) => readForge(url) ?? []);
  const forge =
    upstream ??
    votes.flat().find((vote) => others.some((remote) => sameName(remote, vote.forge)))?.forge ??
    (first.length > 1 && first.length > manifests.length / 2 ? leader : (others[0] ?? leader));
  return {
    forge,
    dissent: named.filter((vote) => !forge || keyOf(vote.forge) !== keyOf(forge)),
    otherRemote: forge && !upstream && !others.some((remote) => sameName(remote, forge)) ? others[0] : undefined,
  };
}
