/** Chooses the one project that the links of a repository lead to. */
import type { Manifest } from '../manifest/model';
import { groupBy } from '../text/collections';
import { lastPathPart } from '../text/folders';
import { findProjectInManifest, hasSite, parseProject, projectUrl, type Project, type WebProject } from './web-project';

interface ManifestProject {
  manifest: Manifest;
  project: WebProject;
}

export interface ProjectChoice {
  project: WebProject | undefined;
  /** The manifests that name another project. */
  otherManifests: ManifestProject[];
  /** The first remote, if no remote is the chosen project or a fork of it. */
  otherRemote?: Project;
}

/** The same for `http` and `https`, and in any case. */
function comparisonKey(project: WebProject): string {
  return projectUrl(project).replace(/^\w+:/, '').toLowerCase();
}

/** A fork keeps the name of its repository. */
function haveSameName(a: Project, b: Project): boolean {
  return lastPathPart(a.path).toLowerCase() === lastPathPart(b.path).toLowerCase();
}

/**
 * `remoteUrls` are by the name of the remote. Neither source is certain: any remote but `upstream` can be a fork, and
 * the URL in a package.xml can be left over from a template.
 */
export function chooseProject(manifests: Manifest[], remoteUrls: Map<string, string>): ProjectChoice {
  const named = manifests.flatMap((manifest): ManifestProject[] => {
    const project = findProjectInManifest(manifest);
    return project ? [{ manifest, project }] : [];
  });
  const byCount = [...groupBy(named, ({ project }) => comparisonKey(project)).values()].sort(
    (a, b) => b.length - a.length,
  );
  const [first = [], second = []] = byCount;
  const mostNamed = first.length > second.length ? first[0]?.project : undefined;
  const majority = first.length > 1 && first.length > manifests.length / 2 ? mostNamed : undefined;

  const upstream = parseProject(remoteUrls.get('upstream') ?? '');
  const remotes = [remoteUrls.get('origin') ?? '', ...remoteUrls.values()].flatMap((url) => parseProject(url) ?? []);
  const matchesRemote = (project: WebProject): boolean => remotes.some((remote) => haveSameName(remote, project));
  const namedLikeRemote = byCount.flat().find(({ project }) => matchesRemote(project))?.project;

  // If the main remote is an SSH alias, a remote with another path is no substitute, because that can be a fork.
  const mainRemote = upstream ?? remotes[0];
  const remoteProject = [mainRemote, ...remotes].filter(hasSite).find(({ path }) => path === mainRemote?.path);
  const fallback = mainRemote ? remoteProject : mostNamed;
  const chosen = (upstream && remoteProject) ?? namedLikeRemote ?? majority ?? fallback;
  return {
    project: chosen,
    otherManifests: named.filter(({ project }) => !chosen || comparisonKey(project) !== comparisonKey(chosen)),
    otherRemote: chosen && !matchesRemote(chosen) ? remotes[0] : undefined,
  };
}
