/** Reads what the version and the tag's name depend on. `release`, `tag`, `version`, `status` and the Action share it. */
import { listAncestorsAmong } from '../../git/commits';
import { readFileAtCommits } from '../../git/objects';
import { isValidTagName } from '../../git/refs';
import type { Ledgers } from '../../history/load/ledgers';
import { decodeFile } from '../../host/read';
import { parseManifest } from '../../manifest/parse';
import { tryOrUndefined } from '../../text/errors';
import { describeHigherSeries, findLargestChange } from '../choose/auto-bump';
import { isKnownReleaseBranch, listRemoteBranches } from '../choose/release-branch';
import { chooseTag, listCommitsToOrder } from '../choose/tag';
import { bumpForChange, chooseVersion, currentVersion } from '../choose/version';
import type { AutoBump, RemoteFacts, VersionFacts } from '../facts';
import { fillPlaceholders } from '../request';
import { fetchBranchTip } from './fetch';

function fetchVersionsOfOtherBranches(facts: RemoteFacts): AutoBump['otherBranches'] {
  const { clone, remotes, branch } = facts;
  const [pkg] = facts.packages;
  if (!pkg) return [];
  const isOther = ({ name }: { name: string }): boolean => name !== branch && isKnownReleaseBranch(facts, name);
  const onRemotes = listRemoteBranches(remotes)
    .filter((each) => isOther(each) && fetchBranchTip(facts, each))
    .map(({ name, commit, remote }) => ({ name, commit, isDefault: name === remote?.defaultBranch }));
  const others = [...clone.branches.filter(isOther), ...onRemotes];
  const tips = others.map(({ commit }) => commit);
  const manifests = readFileAtCommits(clone.root, pkg.gitPaths.manifest, tips);
  return others.flatMap(({ name, commit, isDefault }) => {
    const bytes = manifests.get(commit);
    const version = bytes && tryOrUndefined(() => parseManifest(decodeFile('', bytes).text).version);
    return version ? [{ name, version, isDefault }] : [];
  });
}

function fetchAutoBump(facts: RemoteFacts, ledgers: Ledgers): AutoBump {
  const change = findLargestChange(ledgers);
  const isPatch = bumpForChange(change?.kind, currentVersion(facts.packages)) === 'patch';
  return {
    change,
    otherBranches: isPatch ? [] : fetchVersionsOfOtherBranches(facts),
    lacksCommits: ledgers.ledgers.some(({ hasAllCommits }) => !hasAllCommits),
    lacksFiles: ledgers.lacksFiles,
  };
}

function readTagName(facts: RemoteFacts, version: string): Pick<VersionFacts, 'tag' | 'tagDoubt' | 'isTagValid'> {
  const { request, route, clone, packages, otherPackages, remotes, tags, packageTags } = facts;
  if (route.unpushedTag !== undefined && request.tagForm === undefined)
    return { tag: route.unpushedTag, isTagValid: true };
  const { form, doubt } = chooseTag({
    tags,
    released: packages.map(({ owner }) => owner),
    others: otherPackages.map(({ owner }) => owner),
    branches: new Set([...clone.branches, ...listRemoteBranches(remotes)].map(({ name }) => name)),
    ancestors: listAncestorsAmong(clone.root, listCommitsToOrder(tags, packageTags)),
    requestedForm: request.tagForm,
    configIsShared: otherPackages.some(({ configFile }) => packages.some(({ config }) => config.file === configFile)),
    forPullRequest: route.upTo === 'commit',
  });
  const tag = form && fillPlaceholders(form, { version });
  return { tag, tagDoubt: doubt, isTagValid: tag === undefined || isValidTagName(clone.root, tag) };
}

/** `ledgers` has to be given for a new release with `--bump auto`. */
export function fetchVersionFacts(facts: RemoteFacts, ledgers?: Ledgers): VersionFacts {
  const { request, route, chosen, packages, packageTags } = facts;
  if (route.version !== undefined) {
    const released = (chosen?.packages ?? packages).filter(({ manifest }) => manifest.version === route.version);
    return { ...facts, version: route.version, released, ...readTagName(facts, route.version) };
  }
  const auto = request.bump === 'auto' && ledgers ? fetchAutoBump(facts, ledgers) : undefined;
  const change = auto && !describeHigherSeries(facts, auto) ? auto.change?.kind : undefined;
  const version = chooseVersion(packages, request, packageTags, change);
  return { ...facts, version, released: packages, auto, ...readTagName(facts, version) };
}
