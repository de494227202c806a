/** Works out the web address of a repository from the URL of a remote, or from a package.xml. */
import type { Manifest } from '../manifest/model';

/** A repository on a web site such as GitHub. */
export interface WebProject {
  /** The scheme, host and port. It never has a user name or a password. */
  site: string;
  /** Such as `ros2/rclcpp`. */
  path: string;
}

const URL_WITH_SCHEME = /^(?:git\+)?(?<scheme>https?|ssh|git):\/\/(?<authority>[^/]+)\/(?<path>.+)$/i;
/** Git's short form for SSH, such as `git@github.com:ros2/rclcpp`. */
const SCP_LIKE_URL = /^(?<authority>[^/:]+):(?!\/\/)(?<path>.+)$/;
/** In the URL of a web page, these come after the path of the project. */
const PAGE_NAMES = ['-', 'tree', 'blob', 'issues', 'pulls', 'src'];

/** The host of the web site. The port of an SSH server is not that of the site, so it is dropped. */
function parseHost(authority: string, isWebUrl: boolean): string {
  const hostAndPort = authority.slice(authority.lastIndexOf('@') + 1).toLowerCase();
  const host = isWebUrl ? hostAndPort : hostAndPort.replace(/:\d*$/, '');
  return host.replace(/^(?:www|ssh|altssh)\.(?=git(?:hub|lab)\.com)/, '');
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

export function parseWebProject(url: string): WebProject | undefined {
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
  return { site: `${isWebUrl ? scheme.toLowerCase() : 'https'}://${host}`, path };
}

/** A bug tracker can also be a site such as Jira, whose URL says nothing about the repository. */
const TRACKER_IN_REPOSITORY = /\/issues\/?(?:$|\?)|\/\/(?:www\.)?git(?:hub|lab)\./;

export function findProjectInManifest({ urls }: Manifest): WebProject | undefined {
  const repositories = urls.filter(({ type }) => type === 'repository');
  const trackers = urls.filter(({ type, url }) => type === 'bugtracker' && TRACKER_IN_REPOSITORY.test(url));
  return [...repositories, ...trackers].map(({ url }) => parseWebProject(url)).find(Boolean);
}

export function projectUrl({ site, path }: WebProject): string {
  return `${site}/${path}`;
}
