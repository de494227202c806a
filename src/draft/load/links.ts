/** Makes the links of one repository, and warns if it is not certain where they should lead. */
import type { Reporter } from '../../host/reporter';
import type { Manifest } from '../../manifest/model';
import { chooseProject, type ProjectChoice } from '../choose-project';
import { makeIssueLinker, parseLinkTemplate } from '../links';
import type { SpanParser } from '../markup';
import { projectUrl } from '../web-project';

interface PackageWithManifest {
  manifest: Manifest;
  files: { manifest: string | undefined };
}

function warnOfOtherProjects(choice: ProjectChoice, packages: PackageWithManifest[], reporter: Reporter): void {
  const outcome = choice.project ? `links go to ${projectUrl(choice.project)}` : 'nothing is linked';
  for (const { manifest, project } of choice.otherManifests) {
    reporter.warn(packages.find((pkg) => pkg.manifest === manifest)?.files.manifest, {
      message: `this names ${projectUrl(project)}, unlike the remotes or the other packages, so ${outcome}. Correct the URL, or add the right project as the remote "upstream".`,
    });
  }
  if (choice.otherRemote)
    reporter.warn(undefined, {
      message: `the remote is ${projectUrl(choice.otherRemote)}, but most packages name another project, so ${outcome}. If that is wrong, add the right one as the remote "upstream".`,
    });
}

/** Makes the function that links `#12`. At the first such number, it warns if the remotes and packages disagree. */
export function makeLinker(
  packages: PackageWithManifest[],
  remoteUrls: Map<string, string>,
  linkTemplates: string[] | undefined,
  reporter: Reporter,
): SpanParser {
  const templates = (linkTemplates ?? []).map(parseLinkTemplate);
  const manifests = packages.map(({ manifest }) => manifest);
  const choice = chooseProject(manifests, remoteUrls);
  const linkIssues = makeIssueLinker(choice.project, templates);
  let mayWarn = !templates.some(({ prefix }) => prefix === '#');
  return (text) => {
    if (mayWarn && /[#!]\d/.test(text)) {
      mayWarn = false;
      warnOfOtherProjects(choice, packages, reporter);
    }
    return linkIssues(text);
  };
}
