import { join } from 'node:path';
import { makeConfigLoader } from '../config/load';
import { chooseProject } from '../draft/choose-project';
import { loadResolvedRemoteUrls } from '../draft/load/links';
import { compareUrl } from '../draft/web-project';
import { loadConvertible } from '../emit/load/convertible';
import { readReleaseTags } from '../emit/load/release-tags';
import { findWorkspaceName } from '../emit/load/workspace-name';
import { notesContext, type NotesContext } from '../emit/notes/context';
import {
  notesPieces,
  requireNotesOptions,
  type NamedChangelog,
  type NotesFormat,
  type NotesOptions,
} from '../emit/notes/notes';
import type { NotesSelection } from '../emit/notes/select';
import { exists, realPath, displayPath } from '../host/paths';
import { readFile } from '../host/read';
import type { Reporter } from '../host/reporter';
import { CHANGELOG_NAME } from '../manifest/file-names';
import { InputError, tryOrError, RunError, UserError } from '../text/errors';
import { toJson } from '../text/strings';
import { findWorkspace, type PackageFiles } from '../workspace/find-packages';
import { runCommand, type CommandOptions, type CommandResult } from './command';
import { writeOrReturnPieces, withTemplateFile, type TextResult } from './output';

export interface RenderOptions
  extends CommandOptions, NotesSelection, Pick<NotesOptions, 'format' | 'by' | 'title' | 'strict'> {
  path?: string;
  /** The path of a Handlebars template. */
  template?: string;
  printContext?: boolean;
  output?: string;
  /** Receives the text piece by piece, and the result has none. This takes far less memory for long notes. */
  onText?: (piece: string) => void;
}

function chooseFormat({ format, template, output }: RenderOptions): NotesFormat {
  if (format) return format;
  if ([template, output].some((name) => /(?:^|[./])html?(?:\.hbs|\.handlebars)?$/i.test(name ?? ''))) return 'html';
  if (/\.txt$/i.test(output ?? '')) return 'text';
  return /\.rst$/i.test(output ?? '') ? 'rst' : 'markdown';
}

function noChangelogError(path: string): InputError {
  const outside = displayPath(join(path, CHANGELOG_NAME));
  const message = exists(outside)
    ? `no package here has a CHANGELOG.rst. To render the one that belongs to no package, run "rep132 render ${outside}".`
    : 'there is no CHANGELOG.rst to render. "rep132 generate --all" drafts one from git.';
  return new InputError(message, { file: path });
}

function requireOutputIsNotInput(output: string | undefined, packages: PackageFiles[]): void {
  if (output === undefined || !exists(output)) return;
  const target = realPath(output);
  if (packages.some(({ changelog }) => changelog && realPath(changelog) === target))
    throw new RunError(
      'this is one of the changelogs that are read, so it cannot be the output. Name another file with --output.',
      { file: output },
    );
}

/** For the notes of one release. It is `null` without git, its tags, or a known web site. */
function findCompareUrl(packages: PackageFiles[], { single, releases: [release, other] }: NotesContext): string | null {
  const version = single && !other ? release?.version : undefined;
  const tags = version && readReleaseTags(packages, version);
  if (!tags) return null;
  const manifests = tags.repository.loadPackages().map(({ manifest }) => manifest);
  const { project } = chooseProject(manifests, loadResolvedRemoteUrls(tags.repository));
  return (project && compareUrl(project, tags.previousTag, tags.tag)) ?? null;
}

function renderPath({ path = '.', ...flags }: RenderOptions, reporter: Reporter): TextResult {
  const options: NotesOptions = {
    ...flags,
    format: chooseFormat(flags),
    template: flags.template === undefined ? undefined : readFile(flags.template).text,
    onWarning: (warning) => reporter.warn(warning.file, warning),
  };
  requireNotesOptions(options);
  const { packages } = findWorkspace(path, reporter.error);
  reporter.progress({ packages: packages.length });
  requireOutputIsNotInput(flags.output, packages);

  const loadConfig = makeConfigLoader();
  let loadedCount = 0;
  function* loadChangelogs(): Iterable<NamedChangelog> {
    for (const files of packages) {
      const { manifest, changelog } =
        reporter.attempt(() =>
          loadConvertible(files, 'notes', { rules: loadConfig(files).settings, strict: flags.strict }, reporter),
        ) ?? {};
      if (!changelog) continue;
      loadedCount++;
      yield { name: manifest?.name, changelog, file: files.changelog };
    }
  }
  const workspaceName = findWorkspaceName(path, packages);
  const context = tryOrError(() => notesContext(loadChangelogs(), { ...options, workspaceName }));
  // A RunError is about a flag, so its message must not name the path.
  if (context instanceof RunError) throw context;
  if (loadedCount === 0) {
    if (reporter.exitCode > 0) return { text: '', written: [] };
    throw noChangelogError(path);
  }
  if (context instanceof UserError) throw Object.assign(context, { file: path });
  context.compareUrl = findCompareUrl(packages, context);
  const pieces = flags.printContext ? [toJson(context)] : notesPieces(context, options);
  return withTemplateFile(flags.template, () => writeOrReturnPieces(pieces, flags.output, flags.onText));
}

export function render(cwd: string, options: RenderOptions = {}): Promise<CommandResult & TextResult> {
  return runCommand(cwd, options, (reporter) => renderPath(options, reporter));
}
