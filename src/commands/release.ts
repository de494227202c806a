/** Checks and plans a release. Nothing is written until all of it is known to be sound. */
import { posix } from 'node:path';
import {
  askRemote,
  clearUnpushed,
  readCheckout,
  readUnpushed,
  uncommitted,
  type Checkout,
  type Upstream,
} from '../host/checkout';
import { commitOf, readTags, repositoryRoot, runGit } from '../host/git';
import { folderOf, pathFrom, realPath, shown } from '../host/paths';
import { readIfPresent } from '../host/read';
import { commandLine } from '../text/strings';
import { PYTHON_FILES } from '../manifest/file-names';
import { bumpManifest, bumpPython } from '../release/bump';
import { commonVersion, nextVersion } from '../release/next-version';
import { blockingFindings } from '../release/stamping';
import { tagsOfPackage, usualPrefix, versionTags } from '../history/tags';
import { InputError, RunError } from '../text/errors';
import { plural, quote } from '../text/strings';
import { isChange, requireOwnFile, type FileChange, rewritesOf } from '../workspace/changes';
import { configFinder } from '../workspace/config';
import { runCommand, type CommandResult, type PlanResult } from './command';
import { ownPackages, packagesAround, loadEditable, requireSome, type Editable } from '../workspace/editable';
import type { Reporter } from '../host/messages';
import { planFinish, requireUpToDate } from './release-finish';
import { carryOut, pushStep, tagStep, type ReleasePlan } from './release-steps';
import { stampAll, type TagOptions } from './tag';

export interface ReleaseOptions extends TagOptions {
  push?: boolean;
  tag?: boolean;
  finish?: boolean;
  tagPrefix?: string;
  keepCompatibility?: boolean;
  nonInteractive?: boolean;
}

function tagNameOf(root: string, packages: Editable[], version: string, { tagPrefix }: ReleaseOptions): string {
  const [{ name = '', version: current = '' } = {}] = packages.map(({ manifest }) => manifest);
  const tag =
    (tagPrefix ?? usualPrefix(tagsOfPackage(versionTags(readTags(root, '--merged=HEAD')), name), current)) + version;
  if (!tag.startsWith('-') && runGit(root, ['check-ref-format', `refs/tags/${tag}`]).ok) return tag;
  throw new RunError(`git allows no tag named ${quote(tag)}. Choose another --tag-prefix.`);
}

function upstreamOf({ branch, upstream }: Checkout, flags: ReleaseOptions): Upstream | undefined {
  if (branch === undefined) throw new InputError('HEAD is detached. Switch to the branch that you want to release.');
  if (!flags.push || !flags.tag) return undefined;
  if (upstream) return upstream;
  throw new InputError(
    `this branch has no upstream to push to. Run "git push -u origin ${branch.replace('refs/heads/', '')}", or use --no-push.`,
  );
}

function bumpsOf(own: Editable, version: string, flags: ReleaseOptions, reporter: Reporter): FileChange[] {
  const { name, version: current, compatibility } = own.manifest;
  const asks = compatibility !== null && !flags.nonInteractive && !flags.dryRun;
  const keep =
    !!flags.keepCompatibility ||
    (asks && !!flags.confirm?.(`Is ${name} ${version} still compatible with ${compatibility}?`, false));
  if (compatibility !== null && !keep)
    reporter.note(`${own.manifestPath}: the compatibility attribute goes. --keep-compatibility keeps it.`);
  const python = PYTHON_FILES.flatMap((file) => {
    const path = posix.join(own.files.folder, file);
    const before = readIfPresent(path);
    return before ? [{ path, before, after: bumpPython(file, before.text, current, version) }] : [];
  });
  return [
    { path: own.manifestPath, before: own.manifestFile, after: bumpManifest(own.source, version, keep) },
    ...python,
  ].filter(isChange);
}

/** Reports all that stands in the way, so that the user can mend it in one go. */
function requireSound(root: string, packages: Editable[], paths: string[], version: string, reporter: Reporter): void {
  const configOf = configFinder();
  const errors = packages.flatMap(({ files, changelogFile, changelogPath: file }) => {
    const { settings, ignored } = configOf(files);
    const findings = changelogFile && !ignored ? blockingFindings(file, changelogFile.text, version, settings) : [];
    return findings.map(({ message, rule, line }) => new InputError(`${message} [${rule}]`, { file, line }));
  });
  for (const path of uncommitted(root, paths)) {
    errors.push(
      new InputError('this file has uncommitted changes. Commit or stash them.', {
        file: shown(posix.join(root, path)),
      }),
    );
  }
  errors.forEach(reporter.error);
  if (errors.length > 0)
    throw new InputError(`nothing was released, because of ${plural(errors.length, 'error')} above.`);
}

function planRelease(
  checkout: Checkout,
  packages: Editable[],
  upstream: Upstream | undefined,
  flags: ReleaseOptions,
  reporter: Reporter,
): ReleasePlan {
  const { root } = checkout;
  const version = nextVersion(packages, flags);
  const tag = tagNameOf(root, packages, version, flags);
  if (commitOf(root, `refs/tags/${tag}`))
    throw new InputError(`the tag ${tag} exists already. Choose another version with --bump or --version.`);
  if (upstream) {
    const remote = askRemote(root, upstream, tag);
    if (remote.tag)
      throw new InputError(`the tag ${tag} exists already on "${upstream.remote}". Pull, or choose another version.`);
    requireUpToDate(checkout, upstream, remote.branch);
  }
  const stamps = stampAll(packages, version, flags, reporter);
  const changes = [...stamps.filter(isChange), ...packages.flatMap((own) => bumpsOf(own, version, flags, reporter))];
  const fromRoot = ({ path }: { path: string }): string => pathFrom(root, realPath(path));
  for (const { path } of changes) requireOwnFile(path);
  requireSound(
    root,
    packages,
    [...new Set([...stamps, ...changes, ...packages.map(({ manifestPath: path }) => ({ path }))].map(fromRoot))],
    version,
    reporter,
  );
  const lacking = packages.length - stamps.length;
  if (
    lacking > 0 &&
    !flags.nonInteractive &&
    !flags.dryRun &&
    !flags.confirm?.(`Release ${plural(lacking, 'package')} with no entry for ${version}?`, false)
  ) {
    throw new InputError(
      `nothing was released, since ${plural(lacking, 'package')} would have no entry. Run "rep132 generate", or confirm with -y.`,
    );
  }

  const pathspecs = changes.map(fromRoot).map((path) => (/^:|[*?[\\]/.test(path) ? `:(literal)${path}` : path));
  const commit = changes.length > 0 ? [['commit', '--quiet', '-m', tag, '--only', '--', ...pathspecs]] : [];
  const summary = !flags.tag
    ? `Committed ${version}. Push this branch and open a pull request. After the merge, run "rep132 release --finish".`
    : upstream
      ? `Released ${tag}. The next step is bloom-release.`
      : `Committed and tagged ${tag}. Push the branch and the tag, then run bloom-release.`;
  return {
    version,
    tag,
    changes,
    summary,
    local: [...commit, ...(flags.tag ? [tagStep(root, tag)] : [])],
    push: upstream && pushStep(upstream, tag, true),
  };
}

async function planOf(
  checkout: Checkout,
  packages: Editable[],
  flags: ReleaseOptions,
  reporter: Reporter,
): Promise<ReleasePlan> {
  const upstream = upstreamOf(checkout, flags);
  if (flags.finish) {
    const version = commonVersion(packages);
    return planFinish(checkout, packages, {
      version,
      tag: tagNameOf(checkout.root, packages, version, flags),
      upstream,
      resume: false,
    });
  }
  const unpushed = upstream && readUnpushed(checkout);
  if (
    unpushed &&
    [flags.version ?? unpushed.version, ...packages.map(({ manifest }) => manifest.version)].every(
      (version) => version === unpushed.version,
    )
  ) {
    const plan = await planFinish(checkout, packages, { ...unpushed, upstream, resume: true });
    // If it was pushed by other means, and there are new entries since, it is the next release that is wanted.
    if (plan.push || packages.every(({ layout }) => !layout?.pending.length)) {
      if (plan.push) reporter.note(`Resuming ${unpushed.version}, whose push did not go through.`);
      else if (!flags.dryRun) clearUnpushed(checkout);
      return plan;
    }
  }
  return planRelease(checkout, packages, upstream, flags, reporter);
}

async function runRelease({ path, ...given }: ReleaseOptions, reporter: Reporter): Promise<PlanResult> {
  const flags = { ...given, push: given.push ?? true, tag: given.tag ?? true };
  const root = repositoryRoot(folderOf(path ?? '.'));
  // A plain tag stands for the whole repository, so that is what is released, from any folder in it.
  const scope = path ?? (flags.tagPrefix && flags.tagPrefix !== 'v' ? '.' : shown(root));
  const packages = requireSome(ownPackages(packagesAround(scope), root, reporter), root).map(loadEditable);
  const checkout = readCheckout(root);
  const plan = await planOf(checkout, packages, flags, reporter);
  const git = [...plan.local, ...(plan.push ? [plan.push.args] : [])];
  if (!flags.dryRun && git.length > 0) {
    const steps = git.map((args) => `  ${commandLine(args).replace(/^(.{100}).+/, '$1…')}\n`).join('');
    if (
      !flags.nonInteractive &&
      flags.confirm?.(`Release ${plan.version} of ${plural(packages.length, 'package')}:\n${steps}Go on?`, true) ===
        false
    ) {
      throw new RunError('stopped at your request. Nothing was changed.');
    }
    await carryOut(checkout, plan);
  }
  return {
    dryRun: !!flags.dryRun,
    version: plan.version,
    tag: plan.tag,
    files: rewritesOf(plan.changes),
    git,
    summary: plan.summary,
  };
}

export function release(cwd: string, options: ReleaseOptions = {}): Promise<CommandResult & PlanResult> {
  return runCommand(cwd, options, (reporter) => runRelease(options, reporter));
}
