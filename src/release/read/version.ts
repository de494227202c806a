/** Reads what the version and the tag's name depend on. `release`, `tag`, `version`, `status` and the Action share it. */
import { listAncestorsAmong } from '../../git/commits';
import { isValidTagName } from '../../git/refs';
import type { Ledgers } from '../../history/load/ledgers';
import type { Repository } from '../../history/load/repository';
import { findLargestChange } from '../choose/auto-bump';
import { listRemoteBranches } from '../choose/release-branch';
import { chooseTag, listCommitsToOrder } from '../choose/tag';
import { bumpForChange, chooseVersion, currentVersion } from '../choose/version';
import type { AutoBump, RemoteFacts, VersionFacts } from '../facts';
import { fillPlaceholders } from '../request';
import { describeHigherSeries } from '../series';
import { fetchReleases, fetchTrailedBranch, isTagToPull, readSharedSeries } from './releases';

function summarizeChanges(ledgers: Ledgers): AutoBump {
  return {
    change: findLargestChange(ledgers),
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
export function fetchVersionFacts(repository: Repository, facts: RemoteFacts, ledgers?: Ledgers): VersionFacts {
  const { request, route, chosen, packages, tags } = facts;
  const auto = request.bump === 'auto' && ledgers && !route.version ? summarizeChanges(ledgers) : undefined;
  const mayLeaveSeries = bumpForChange(auto?.change?.kind, currentVersion(packages)) !== 'patch';
  const releases = fetchReleases(repository, facts, mayLeaveSeries);
  if (route.version !== undefined) {
    const released = (chosen?.packages ?? packages).filter(({ manifest }) => manifest.version === route.version);
    return { ...facts, version: route.version, released, releases, ...readTagName(facts, route.version) };
  }
  const change = auto && !describeHigherSeries(facts, releases, auto) ? auto.change?.kind : undefined;
  const version = chooseVersion(packages, request, releases.last, change);
  const tagName = readTagName(facts, version);
  const existing = tags.find(({ name, reached }) => name === tagName.tag && !reached);
  return {
    ...facts,
    ...tagName,
    version,
    released: packages,
    releases,
    auto,
    sharedSeries: readSharedSeries(facts, releases, version, tagName.tag),
    isTagToPull: existing && isTagToPull(facts, existing.commit),
    trailedBranch: fetchTrailedBranch(facts),
  };
}
