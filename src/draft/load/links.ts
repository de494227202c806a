/** Makes the links of one repository, and warns if it is not certain where they should lead. */
import type { Repository } from '../../history/load/repository';
import type { Reporter } from '../../host/reporter';
import type { Manifest } from '../../manifest/model';
import { getOrCreate, once } from '../../text/collections';
import { chooseProject, type ProjectChoice } from '../choose-project';
import { makeIssueLinker, type LinkTemplate } from '../links';
import type { SpanParser } from '../markup';
import { projectUrl, resolveRemoteUrl } from '../web-project';

interface PackageWithManifest {
  manifest: Manifest;
  files: { manifest: string | undefined };
}

/** Gives the function that links `#12`, for the link templates of one package. */
export type Linkers = (templates: LinkTemplate[]) => SpanParser;

function warnOfUncertainProject(choice: ProjectChoice, packages: PackageWithManifest[], reporter: Reporter): void {
  if (!choice.project && choice.otherManifests.length === 0) {
    const message = `numbers such as #12 are not linked, because no remote or package.xml names the project's web site. To get links, add <url type="repository"> to package.xml, or set generate.linkTemplates in .rep132.json.`;
    reporter.warn(undefined, { message });
  }
  const outcome = choice.project ? `links go to ${projectUrl(choice.project)}` : 'nothing is linked';
  for (const { manifest, project } of choice.otherManifests) {
    reporter.warn(packages.find((pkg) => pkg.manifest === manifest)?.files.manifest, {
      message: `this file names the project ${projectUrl(project)}, but the remotes or the other packages name another one, so ${outcome}. Correct the URL, or add the right project as the remote "upstream".`,
    });
  }
  if (choice.otherRemote)
    reporter.warn(undefined, {
      message: `the remote is ${projectUrl(choice.otherRemote)}, but most packages name another project, so ${outcome}. If that is wrong, add the right project as the remote "upstream".`,
    });
}

/** The warnings about the project come once in a run, and only if a number needs the project for its link. */
export function makeLinkers(
  packages: PackageWithManifest[],
  remoteUrls: Map<string, string>,
  reporter: Reporter,
): Linkers {
  const manifests = packages.map(({ manifest }) => manifest);
  const getProject = once(() => {
    const choice = chooseProject(manifests, remoteUrls);
    warnOfUncertainProject(choice, packages, reporter);
    return choice.project;
  });
  const byTemplates = new Map<string, SpanParser>();
  return (templates) =>
    getOrCreate(byTemplates, JSON.stringify(templates), () => makeIssueLinker(getProject, templates));
}

export function loadResolvedRemoteUrls(repository: Repository): Map<string, string> {
  const gitConfig = repository.readGitConfig();
  const remoteUrls = new Map<string, string>();
  for (const [name, url] of repository.readRemoteUrls()) remoteUrls.set(name, resolveRemoteUrl(url, gitConfig));
  return remoteUrls;
}

export function loadLinkers(repository: Repository, reporter: Reporter): Linkers {
  return makeLinkers(repository.loadPackages(), loadResolvedRemoteUrls(repository), reporter);
}
