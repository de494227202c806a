/** Plans what `rep132 generate` writes for each package, from a history that is already read. */
import { contentOfPart } from '../changelog/content';
import { pendingOf, readLayout, type Layout } from '../changelog/layout';
import type { Content } from '../changelog/model';
import { bareText } from '../changelog/spans';
import { compareVersions, newestFirst } from '../changelog/version';
import { writeBullets, writeFile, writeHeading, type LinkNames } from '../changelog/write';
import { entryOf, groupBy } from '../text/collections';
import { InputError, RunError } from '../text/errors';
import { squeeze } from '../text/strings';
import { allReleases, lastRelease, type Boundary, type ReleaseEvidence } from '../history/boundaries';
import { draftsOf, type Draft, type DraftOptions } from './drafts';
import { reach, type Commit, type History } from '../history/commits';
import { addToPending, contributorsBullet } from './pending';

export interface GenerateSubject extends ReleaseEvidence {
  name: string;
  layout: Layout | undefined;
  /** Where the range starts, if that is known without the history: `--since`, or a tag. */
  base: string | undefined;
  /** The commits that earlier runs read through. */
  through: string[];
  drafting: DraftOptions;
}

export interface Generated {
  text: string;
  added: number;
}

/** A change is the same after a rebase or a cherry-pick if all of this is. */
function identityOf({ author, date, message }: Commit): string {
  return `${author.email} ${date} ${message.split('\n', 1)[0]}`;
}

function subjectOf([first]: Content[]): string {
  return first?.type === 'paragraph' ? squeeze(bareText(first.spans)) : '';
}

/** The bullets of drafts, without repeats. */
function distinct(drafts: Draft[]): Content[][] {
  return [...new Map(drafts.map(({ body }) => [JSON.stringify(body), body])).values()];
}

export class Generator {
  private readonly reachable: Set<string>;
  private readonly order: Map<string, number>;
  /** Packages mostly share their releases, so each walk over the graph is done once. */
  private readonly ancestors = new Map<string, Set<string>>();
  private readonly assignments = new Map<string, Map<string, string>>();
  private readonly rebased = new Map<string, Set<string>>();
  /** In a shallow clone: the commits whose parents are missing. */
  private readonly cutOff: string[];

  constructor(
    private readonly history: History,
    private readonly head: string,
    shallow: boolean,
  ) {
    this.reachable = new Set(reach(history, [head]));
    this.order = new Map([...history.commits.keys()].map((id, index) => [id, index]));
    this.cutOff = shallow ? [...this.reachable].filter((id) => history.commits.get(id)?.parents.length === 0) : [];
  }

  private ancestorsOf(ids: string[]): Set<string> {
    return entryOf(this.ancestors, ids.join(), () => new Set(reach(this.history, ids)));
  }

  private requireHistory(known: Set<string>): void {
    if (this.cutOff.every((id) => known.has(id))) return;
    throw new RunError(
      'this clone is shallow, and lacks the history that is needed. Run "git fetch --unshallow --tags", or check out with fetch-depth: 0.',
    );
  }

  private draftsFor({ trail, drafting }: GenerateSubject, wanted: (commit: Commit) => boolean): Draft[] {
    const commits = trail.changes.filter(
      (commit) => this.reachable.has(commit.id) && wanted(drafting.merges?.get(commit.id) ?? commit),
    );
    return draftsOf(commits, drafting).sort((a, b) => (this.order.get(a.id) ?? 0) - (this.order.get(b.id) ?? 0));
  }

  private extend(subject: GenerateSubject, text: string | undefined, drafts: Draft[]): Generated {
    const pending = subject.layout && pendingOf(subject.layout);
    const listed = pending ? contentOfPart(pending).flatMap((block) => (block.type === 'list' ? block.items : [])) : [];
    const known = new Set(listed.map(({ body }) => subjectOf(body)));
    const bullets = distinct(drafts.filter(({ body }) => !known.has(subjectOf(body))));
    const contributors = drafts.flatMap(({ authors }) => authors);
    // With nothing new the marker stays, so that committing the changelog does not make the next run change it.
    const through = drafts.length > 0 ? this.head : undefined;
    return {
      text: addToPending(text, subject.name, { bullets, onTop: true, contributors, through }),
      added: bullets.length,
    };
  }

  /** Adds the commits since the last release, or since the last run, to the pending section. */
  pending(subject: GenerateSubject): Generated {
    const ahead = subject.layout?.releases.find(({ heading }) => compareVersions(heading.version, subject.version) > 0);
    if (ahead) {
      const message = `${ahead.heading.version} is stamped, but package.xml is still at ${subject.version}. Finish that release with "rep132 release" first.`;
      throw new InputError(message, { line: ahead.title.textLine });
    }
    const last = subject.base === undefined ? lastRelease(subject, this.history, this.reachable) : undefined;
    // At the edge of a shallow clone every file looks new, so nothing can be told from it.
    const base =
      subject.base ?? (last && (last.tagged || !this.cutOff.includes(last.commit.id)) ? last.commit.id : undefined);
    const done = this.ancestorsOf([...(base === undefined ? [] : [base]), ...subject.through]);
    this.requireHistory(done);
    const rebased = entryOf(this.rebased, subject.through.join(), () => {
      const gone = [...this.ancestorsOf(subject.through)].filter((id) => !this.reachable.has(id));
      return new Set(gone.flatMap((id) => this.history.commits.get(id) ?? []).map(identityOf));
    });
    const isNew = (commit: Commit): boolean =>
      !done.has(commit.id) && !(rebased.size > 0 && rebased.has(identityOf(commit)));
    return this.extend(subject, subject.layout?.document.source.text, this.draftsFor(subject, isNew));
  }

  /** The version that each commit was first released in. */
  private assign(boundaries: Boundary[]): Map<string, string> {
    const place = ({ commit }: Boundary): number => this.order.get(commit.id) ?? 0;
    const oldestFirst = [...boundaries].sort((a, b) => place(b) - place(a) || compareVersions(a.version, b.version));
    return entryOf(this.assignments, oldestFirst.map(({ version, commit }) => version + commit.id).join(), () => {
      const seen = new Set<string>();
      return new Map(
        oldestFirst.flatMap(({ version, commit }) => reach(this.history, [commit.id], seen).map((id) => [id, version])),
      );
    });
  }

  /** A whole file, with a section for each release since the package began. */
  whole(subject: GenerateSubject): Generated {
    this.requireHistory(new Set());
    const boundaries = allReleases(subject, this.history, this.reachable).sort(newestFirst);
    const versionOf = this.assign(boundaries);
    const drafts = groupBy(
      this.draftsFor(subject, () => true),
      ({ id }) => versionOf.get(id),
    );
    const present = new Set(subject.trail.changes.map(({ id }) => versionOf.get(id)));
    const names: LinkNames = new Map();
    let added = 0;
    const sections = boundaries
      .slice(0, boundaries.findLastIndex(({ version }) => present.has(version)) + 1)
      .map(({ version, commit }) => {
        const own = drafts.get(version) ?? [];
        const [bullets, authors] = [distinct(own), own.flatMap((draft) => draft.authors)];
        added += bullets.length;
        const lines = writeBullets(authors.length > 0 ? [...bullets, contributorsBullet(authors)] : bullets, names);
        return writeHeading(`${version} (${commit.date.slice(0, 10)})`).concat(lines);
      });
    const released = writeFile(subject.name, sections);
    const [fault] = readLayout(released).document.faults;
    if (fault)
      throw new InputError(
        `a commit message cannot be written as RST (${fault.kind}). Leave it out with --since, or drop --full-messages.`,
      );
    const result = this.extend(subject, released, drafts.get(undefined) ?? []);
    return { text: result.text, added: added + result.added };
  }
}
