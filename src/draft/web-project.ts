/** Works out the web address of a repository from the URL of a remote, or from a package.xml. */
import type { GitConfig } from '../git/config';
import type { Manifest } from '../manifest/model';

/** A repository on a server. */
export interface Project {
  /** The scheme, host and port of its web site, never with a user name or a password. An SSH alias gives none. */
  site: string | undefined;
  /** Such as `ros2/rclcpp`. */
  path: string;
}

export interface WebProject extends Project {
  site: string;
}

const URL_WITH_SCHEME = /^(?:git\+)?(?<scheme>https?|ssh|git):\/\/(?<authority>[^/]+)\/(?<path>.+)$/i;
/** Git's short form for SSH, such as `git@github.com:ros2/rclcpp`. */
const SCP_LIKE_URL = /^(?<authority>[^/:]+):(?!\/\/)(?<path>.+)$/;
/** In the URL of a web page, these come after the path of the project. */
const PAGE_NAMES = ['-', 'tree', 'blob', 'issues', 'pulls', 'src'];

const PUBLIC_HOSTS = ['github.com', 'gitlab.com', 'bitbucket.org', 'codeberg.org'];
/** `github.com-work`, `work.github.com`, `github-work.com` and `github.work` are aliases. `github.example.org` is a company's server. */
const ALIAS_OF_PUBLIC_HOST =
  /\b(?:github\.com|gitlab\.com|bitbucket\.org|codeberg\.org)\b|^(?:github|gitlab|bitbucket|codeberg)(?:[-_][^.]*)?\.[^.]+$/;
/** A country code, a common generic domain, or one that private networks use. */
const TOP_LEVEL_DOMAIN =
  /\.(?:[a-z]{2}|com|org|net|edu|gov|mil|int|info|biz|dev|app|cloud|tech|xyz|local|lan|internal|corp)$/;
const IP_ADDRESS = /^\d+(?:\.\d+){3}$/;

/** In an SSH URL, the host can be any name from ~/.ssh/config. Only a name that looks like a real host is trusted. */
function mayBeSshAlias(host: string): boolean {
  if (PUBLIC_HOSTS.includes(host) || IP_ADDRESS.test(host)) return false;
  return ALIAS_OF_PUBLIC_HOST.test(host) || !TOP_LEVEL_DOMAIN.test(host);
}

/** The host of the web site. The port of an SSH server is not that of the site, so it is dropped. */
function parseHost(authority: string, isWebUrl: boolean): string {
  const hostAndPort = authority.slice(authority.lastIndexOf('@') + 1).toLowerCase();
  const host = isWebUrl ? hostAndPort : hostAndPort.replace(/:\d*$/, '');
  return host.replace(/^(?:www|ssh|altssh)\.(?=git(?:hub|lab)\.com|bitbucket\.org)/, '');
}

/** A project has an owner and a name. On GitLab, groups can come between them. */
function parseProjectPath(urlPath: string, host: string): string | undefined {
  const parts = urlPath
    .replace(/[?#].*/, '')
    .split('/')
    .filter(Boolean);
  if (parts.length < 2) return undefined;
  const end = host === 'github.com' ? 2 : parts.findIndex((part, index) => index >= 2 && PAGE_NAMES.includes(part));
  return (end < 0 ? parts : parts.slice(0, end)).join('/').replace(/\.git$/, '');
}

export function parseProject(url: string): Project | undefined {
  const {
    scheme = 'ssh',
    authority,
    path: urlPath,
  } = (URL_WITH_SCHEME.exec(url) ?? SCP_LIKE_URL.exec(url))?.groups ?? {};
  if (authority === undefined || urlPath === undefined) return undefined;
  const isWebUrl = /^http/i.test(scheme);
  const host = parseHost(authority, isWebUrl);
  const path = parseProjectPath(urlPath, host);
  // Unusual characters can be part of a password that has a slash in it, and that must never get into a link.
  if (path === undefined || !/^[\w.-]{2,}(?::\d+)?$/.test(host) || !/^[\w.~/-]+$/.test(path)) return undefined;
  if (isWebUrl) return { site: `${scheme.toLowerCase()}://${host}`, path };
  return { site: mayBeSshAlias(host) ? undefined : `https://${host}`, path };
}

export function hasSite(project: Project | undefined): project is WebProject {
  return project?.site !== undefined;
}

/** Rewrites a URL as git does: the longest `url.BASE.insteadOf` that the URL starts with is replaced by its BASE. */
function applyInsteadOf(url: string, gitConfig: GitConfig): string {
  let longest = { prefix: '', base: '' };
  for (const [setting, prefixes] of gitConfig) {
    const base = /^url\.(.*)\.insteadof$/.exec(setting)?.[1];
    if (base === undefined) continue;
    for (const prefix of prefixes)
      if (url.startsWith(prefix) && prefix.length > longest.prefix.length) longest = { prefix, base };
  }
  return longest.base + url.slice(longest.prefix.length);
}

/**
 * The URL of a remote after `insteadOf`, or before it if that says more about the web site. People use `insteadOf` to
 * expand a short name such as `gh:`, but also to send a public URL to a mirror or to an SSH alias.
 */
export function resolveRemoteUrl(configured: string, gitConfig: GitConfig): string {
  const urls = [applyInsteadOf(configured, gitConfig), configured];
  const withSite = urls.filter((url) => hasSite(parseProject(url)));
  return (
    withSite.find((url) => PUBLIC_HOSTS.some((host) => parseProject(url)?.site?.endsWith(`//${host}`))) ??
    withSite.find((url) => /^https?:/i.test(url)) ??
    withSite[0] ??
    urls.find((url) => parseProject(url)) ??
    configured
  );
}

/** A bug tracker can also be a site such as Jira, whose URL says nothing about the repository. */
const TRACKER_IN_REPOSITORY = /\/issues\/?(?:$|\?)|\/\/(?:www\.)?git(?:hub|lab)\./;

export function findProjectInManifest({ urls }: Manifest): WebProject | undefined {
  const repositories = urls.filter(({ type }) => type === 'repository');
  const trackers = urls.filter(({ type, url }) => type === 'bugtracker' && TRACKER_IN_REPOSITORY.test(url));
  return [...repositories, ...trackers].map(({ url }) => parseProject(url)).find(hasSite);
}

/** The page that shows the commits between two tags, on the sites whose form of that address is known. */
export function compareUrl(project: WebProject, from: string, to: string): string | undefined {
  if (!/github|gitlab|gitea|codeberg/.test(project.site)) return undefined;
  const range = [from, to].map((tag) => tag.split('/').map(encodeURIComponent).join('/')).join('...');
  return `${projectUrl(project)}${project.site.includes('gitlab') ? '/-' : ''}/compare/${range}`;
}

/** Only the path, if the site is not known. */
export function projectUrl({ site, path }: Project): string {
  return site === undefined ? path : `${site}/${path}`;
}
