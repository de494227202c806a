/** Where `git push` with no arguments would push, worked out from git's settings. */
import type { Destination } from '../../git/write';
import { InputError } from '../../text/errors';

type Settings = ReadonlyMap<string, string[]>;

function settingOf(settings: Settings, name: string): string | undefined {
  return settings.get(name)?.at(-1);
}

/** The remote that a branch, or a detached HEAD, fetches from. */
export function fetchRemoteOf(settings: Settings, branch: string | undefined): string | undefined {
  const remotes = [...settings.keys()].flatMap((name) => /^remote\.(.+)\.url$/.exec(name)?.[1] ?? []);
  const own = branch === undefined ? undefined : settingOf(settings, `branch.${branch}.remote`);
  return own ?? (remotes.length === 1 ? remotes[0] : remotes.find((name) => name === 'origin'));
}

export function pushRemoteOf(settings: Settings, branch: string | undefined): string | undefined {
  const own = branch === undefined ? undefined : settingOf(settings, `branch.${branch}.pushremote`);
  const remote = own ?? settingOf(settings, 'remote.pushdefault') ?? fetchRemoteOf(settings, branch);
  return remote === '.' ? undefined : remote;
}

/** Where a refspec sends `ref`, if it takes it. */
function mapped(refspec: string, ref: string): string | undefined {
  const full = (name: string): string =>
    name === 'HEAD' ? ref : name.startsWith('refs/') ? name : `refs/heads/${name}`;
  const [from = '', to = from] = refspec.replace(/^\+/, '').split(':');
  if (from === '') return to === '' ? ref : undefined;
  const [start = '', end] = full(from).split('*');
  if (end === undefined) return start === ref ? full(to) : undefined;
  return ref.startsWith(start) && ref.endsWith(end)
    ? full(to).replace('*', () => ref.slice(start.length, ref.length - end.length))
    : undefined;
}

export function tagDestination(settings: Settings, branch: string | undefined): Destination {
  const remote = pushRemoteOf(settings, branch);
  if (remote !== undefined) return { remote };
  throw new InputError('there is no remote to push the tag to. Add one as "origin", or use --no-push.');
}

export function branchDestination(settings: Settings, branch: string | undefined): Required<Destination> {
  if (branch === undefined)
    throw new InputError(
      'HEAD is detached, so there is no branch to push. Switch to the one that you want to release, or use --no-push.',
    );
  const ref = `refs/heads/${branch}`;
  const remote = pushRemoteOf(settings, branch);
  const upstream = settingOf(settings, `branch.${branch}.merge`);
  const mode = settingOf(settings, 'push.default') ?? 'simple';
  const refuse = (cause: string, mend = `Run "git push -u ${remote ?? 'origin'} ${branch}"`): never => {
    throw new InputError(`${cause}. ${mend}, or use --no-push.`);
  };
  if (remote === undefined) return refuse('this branch has no upstream to push to');

  const refspecs = settings.get(`remote.${remote}.push`);
  if (refspecs) {
    const target = refspecs.map((refspec) => mapped(refspec, ref)).find(Boolean);
    if (target?.startsWith('refs/heads/')) return { remote, ref: target };
    return refuse(`remote.${remote}.push sends this branch to ${target ?? 'nowhere'}`, 'Use --no-tag for a review');
  }
  if (mode === 'nothing')
    return refuse('push.default is "nothing", so git would push no branch', 'Change that setting');
  const triangular = remote !== fetchRemoteOf(settings, branch);
  if (mode === 'current' || mode === 'matching' || (mode === 'simple' && triangular)) return { remote, ref };
  if (triangular)
    return refuse(`"${remote}" is not the remote of this branch's upstream`, 'Set push.default to "simple"');
  if (upstream === undefined) {
    const automatic = /^(?:true|yes|on|1)$/i.test(settingOf(settings, 'push.autosetupremote') ?? '');
    return automatic ? { remote, ref } : refuse('this branch has no upstream to push to');
  }
  if (mode !== 'simple' || upstream === ref) return { remote, ref: upstream };
  const name = upstream.replace('refs/heads/', '');
  return refuse(
    `this branch is ${branch} but its upstream is ${name}, so git would not push it`,
    `Release from ${name}, use --no-tag for a pull request`,
  );
}
