/** Turns `#12`, `org/repo#12` and `!12` into links. */
import { replaceInText, text } from '../changelog/spans';
import { LINK_TEMPLATE_FORM } from '../config/schema';
import { RunError } from '../text/errors';
import { escapeRegExp, quote } from '../text/strings';
import type { SpanParser } from './markup';
import type { WebProject } from './web-project';

/** Links `prefix` and a number to `url`, with the number in place of `{id}`. */
export interface LinkTemplate {
  prefix: string;
  url: string;
}

/** The parts of `org/repo#12`. */
interface IssueReference {
  /** `undefined` for an issue of this project. */
  projectPath: string | undefined;
  prefix: string;
  id: string;
}

/** Parses `URL` or `PREFIX=URL`. */
export function parseLinkTemplate(option: string): LinkTemplate {
  const [, prefix = '#', url] = LINK_TEMPLATE_FORM.exec(option) ?? [];
  if (url) return { prefix, url };
  throw new RunError(
    `${quote(option)} is not a link template. Write it as "https://example.org/issues/{id}", or "ROS-=https://example.org/ROS-{id}".`,
  );
}

const ANY_URL = String.raw`\b[a-z]{2,9}://\S+`;
const PROJECT_PATH = String.raw`(?<![\w./-])([\w.-]+(?:/[\w.-]+)+)(?=[#!])`;
/** `C#9` and `&#38;` are not references, but `PR#9` is one. */
const REFERENCE_START = String.raw`(?<![\w&])|(?<=\b(?:PR|pr|MR|[Ii]ssue|[Bb]ug|[Ff]ix|[Ff]ixes))`;

/** The groups are the project's path, the prefix and the number. A URL matches with no groups, to protect its `#12`. */
function referencePattern(templates: LinkTemplate[]): RegExp {
  const prefixes = [...templates.map(({ prefix }) => escapeRegExp(prefix)), '#', '!'].join('|');
  return new RegExp(String.raw`${ANY_URL}|(?:${PROJECT_PATH}|${REFERENCE_START})(${prefixes})(\d+)\b`, 'g');
}

function urlFromTemplate(templates: LinkTemplate[], { projectPath, prefix, id }: IssueReference): string | undefined {
  if (projectPath !== undefined) return undefined;
  return templates.find((template) => template.prefix === prefix)?.url.replaceAll('{id}', id);
}

function urlOnSite({ site, path }: WebProject, { projectPath, prefix, id }: IssueReference): string | undefined {
  const base = `${site}/${projectPath ?? path}`;
  if (prefix === '#') return site.includes('gitlab') ? `${base}/-/issues/${id}` : `${base}/issues/${id}`;
  // Only GitLab writes a merge request as !12.
  return prefix !== '!' || /github|bitbucket/.test(site) ? undefined : `${base}/-/merge_requests/${id}`;
}

/** `getProject` is called only for a reference that no template covers. */
export function makeIssueLinker(getProject: () => WebProject | undefined, templates: LinkTemplate[]): SpanParser {
  const pattern = referencePattern(templates);
  const findUrl = (reference: IssueReference): string | undefined => {
    const url = urlFromTemplate(templates, reference);
    if (url !== undefined) return url;
    const project = getProject();
    return project && urlOnSite(project, reference);
  };
  return (line) =>
    replaceInText(line, pattern, ([whole, projectPath, prefix, id]) => {
      if (prefix === undefined || id === undefined) return [text(whole)];
      const url = findUrl({ projectPath, prefix, id });
      return [url === undefined ? text(whole) : { type: 'link', text: whole, url }];
    });
}
