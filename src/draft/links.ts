/** Turns `#12`, `org/repo#12` and `!12` into links. */
import type { Span } from '../changelog/model';
import { replaceInText, text } from '../changelog/spans';
import type { Manifest } from '../manifest/model';
import { RunError } from '../text/errors';
import { literalPattern, quote } from '../text/strings';

/** A repository on a web site. `origin` is the scheme, host and port, and never holds credentials. */
export interface Forge {
  origin: string;
  project: string;
}

/** Links `prefix` and a number to `url`, with the number in place of `{id}`. */
export interface LinkTemplate {
  prefix: string;
  url: string;
}

export function readForge(address: string): Forge | undefined {
  const [, scheme, authority, path] =
    /^(?:git\+)?(https?|ssh|git):\/\/([^/]+)\/(.+)$/i.exec(address) ?? /^()([^/:]+):(?!\/\/)(.+)$/.exec(address) ?? [];
  if (authority === undefined || path === undefined) return undefined;
  const web = /^http/i.test(scheme ?? '');
  const host = authority.slice(authority.lastIndexOf('@') + 1).toLowerCase();
  const site = (web ? host : host.replace(/:\d*$/, '')).replace(/^(?:www|ssh|altssh)\.(?=git(?:hub|lab)\.com)/, '');
  const [first = '', ...others] = path
    .replace(/[?#].*/, '')
    .split('/')
    .filter(Boolean);
  const end = others.findIndex(
    (part, index) => index > 0 && ['-', 'tree', 'blob', 'issues', 'pulls', 'src'].includes(part),
  );
  const parts = [first, ...others.slice(0, site === 'github.com' ? 1 : end < 0 ? undefined : end)];
  const project = parts.join('/').replace(/\.git$/, '');
  // Anything odd, such as a password with a slash in it, gives no link at all.
  if (parts.length < 2 || !/^[\w.-]{2,}(?::\d+)?$/.test(site) || !/^[\w.~/-]+$/.test(project)) return undefined;
  return { origin: `${web ? scheme?.toLowerCase() : 'https'}://${site}`, project };
}

/** The repository that a manifest names. Unlike a remote, it is not a fork. */
export function forgeOfManifest({ urls }: Manifest): Forge | undefined {
  const repositories = urls.filter(({ type }) => type === 'repository');
  const trackers = urls.filter(
    ({ type, url }) => type === 'bugtracker' && /\/issues\/?(?:$|\?)|\/\/(?:www\.)?git(?:hub|lab)\./.test(url),
  );
  return [...repositories, ...trackers].map(({ url }) => readForge(url)).find(Boolean);
}

/** Reads `URL` or `PREFIX=URL`. */
export function readLinkTemplate(option: string): LinkTemplate {
  const [, prefix = '#', url] = /^(?:([^=\s:]+)=)?(https?:\/\/\S*\{id\}\S*)$/.exec(option) ?? [];
  if (url) return { prefix, url };
  throw new RunError(
    `${quote(option)} is no link template. Write it as "https://example.org/issues/{id}", or "ROS-=https://example.org/ROS-{id}".`,
  );
}

function forgeUrl(
  { origin, project: own }: Forge,
  project: string | undefined,
  mark: string,
  id: string,
): string | undefined {
  const base = `${origin}/${project ?? own}`;
  if (mark === '#') return `${base}${origin.includes('gitlab') ? '/-' : ''}/issues/${id}`;
  return /github|bitbucket/.test(origin) ? undefined : `${base}/-/merge_requests/${id}`;
}

export function linker(forge: Forge | undefined, templates: LinkTemplate[]): (line: string) => Span[] {
  const marks = [...templates.map(({ prefix }) => literalPattern(prefix)), '#', '!'].join('|');
  // A URL is matched first, and left alone, so that "#12" in its fragment is not taken for an issue.
  const reference = new RegExp(
    `\\b[a-z]{2,9}://\\S+|(?:(?<![\\w./-])([\\w.-]+(?:/[\\w.-]+)+)(?=[#!])|(?<![\\w&])|(?<=\\b(?:PR|pr|MR|[Ii]ssue|[Bb]ug|[Ff]ix|[Ff]ixes)))(${marks})(\\d+)\\b`,
    'g',
  );
  return (line) =>
    replaceInText(line, reference, ([whole, project, mark, id]) => {
      if (mark === undefined || id === undefined) return [text(whole)];
      const template = project === undefined ? templates.find(({ prefix }) => prefix === mark) : undefined;
      const url = template
        ? template.url.replaceAll('{id}', id)
        : forge && '#!'.includes(mark)
          ? forgeUrl(forge, project, mark, id)
          : undefined;
      return [url === undefined ? text(whole) : { type: 'link', text: whole, url }];
    });
}
