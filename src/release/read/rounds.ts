/** Reads all that a release is planned from. A round is read only if the guards have passed the one before it. */
import type { Repository } from '../../history/load/repository';
import type { Reporter } from '../../host/reporter';
import type { CloneFacts, Facts, RemoteFacts, VersionFacts } from '../facts';
import { isStopped } from '../guards/registry';
import { fetchCommitFacts } from './commit';
import { fetchNewVersion } from './entries';
import { fetchPublishedTag } from './published-tag';
import { fetchRemoteFacts } from './remote';
import { fetchVersionFacts } from './version';

async function fetchCommittedVersion(repository: Repository, known: RemoteFacts): Promise<VersionFacts | undefined> {
  if (known.route.version === undefined) return undefined;
  const facts = fetchVersionFacts(repository, known);
  return facts.route.upTo === 'commit' ? facts : { ...facts, published: await fetchPublishedTag(repository, facts) };
}

/** `reporter` only collects. What the ledger, drafting and the version files tell it becomes the fact `messages`. */
export async function fetchFacts(repository: Repository, clone: CloneFacts, reporter: Reporter): Promise<Facts> {
  const remoteFacts = fetchRemoteFacts({ ...clone, messages: reporter.messages });
  if (isStopped(remoteFacts)) return remoteFacts;

  const versionFacts = await (remoteFacts.route.kind === 'new'
    ? fetchNewVersion(repository, remoteFacts, reporter)
    : fetchCommittedVersion(repository, remoteFacts));
  if (!versionFacts || !('version' in versionFacts)) return versionFacts ?? remoteFacts;
  if (versionFacts.published || isStopped(versionFacts)) return versionFacts;

  return fetchCommitFacts(repository, versionFacts, reporter);
}
