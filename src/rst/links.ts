/** Gives each link its address, once the whole file is read. */
import { groupBy } from '../text/collections';
import { MAX_FILE_BYTES, MAX_NESTING } from '../text/limits';
import { normalizeName } from './characters';
import { getLine } from './lines';
import { reportInline, type LinkTarget, type Reader } from './reader';
import type { Link, Section } from './tree';
import { visibleText } from './walk';

/** The target of each name. It is `null` if the name is ambiguous. */
type TargetsByName = Map<string, LinkTarget | null>;

function collectNames(reader: Reader): TargetsByName {
  const names: TargetsByName = new Map();
  const inUse = new Set(reader.links.map((link) => link.name));
  reader.targets.forEach((target) => {
    if (target.name === '' || target.name === '#' || target.name === '*') return;
    const earlier = names.get(target.name);
    if (earlier === undefined) names.set(target.name, target);
    else if (earlier === null || target.url === undefined || earlier.url !== target.url) {
      names.set(target.name, null);
      reportInline(reader, 'duplicate-target', target.where, target.name, inUse.has(target.name));
    }
  });
  return names;
}

/** Gives a target that has no address the address of the target on the next line, as docutils does. */
function chainTargets(targets: LinkTarget[]): void {
  targets.reduceRight((next: LinkTarget | undefined, target) => {
    const [line, nextLine] = [getLine(target.where.lines, 0), getLine(next?.where.lines ?? [], 0)];
    if (next && !target.url && !target.alias && nextLine.row === line.row + 1 && line.text.startsWith('.. _')) {
      if (nextLine.text.startsWith('.. _')) Object.assign(target, { url: next.url, alias: next.alias });
    }
    return target;
  }, undefined);
}

/** Every section title is also a link target, unless an explicit target has its name. */
function addSectionTargets(names: TargetsByName, sections: Section[]): void {
  for (const [name, same] of groupBy(sections, ({ title }) => normalizeName(visibleText(title.inlines)))) {
    const where = { lines: [], start: 0, end: 0 };
    if (!names.has(name)) names.set(name, same.length > 1 ? null : { name, url: undefined, alias: undefined, where });
  }
}

/** Follows targets that point to other targets. Returns `undefined` if the chain is broken or too long. */
function followAliases(start: LinkTarget | null | undefined, names: TargetsByName): LinkTarget | undefined {
  let target = start;
  for (let hops = 0; target?.alias !== undefined && hops < MAX_NESTING; hops++) target = names.get(target.alias);
  return target && target.alias === undefined ? target : undefined;
}

/**
 * Anonymous links and unlabelled footnotes are paired with their targets by order. Returns the name that those
 * targets share (`''`, `#` or `*`), or `undefined` for a link that finds its target by name.
 */
function sharedTargetName(link: Link): string | undefined {
  if (link.via === 'order') return '';
  return link.via === 'footnote' && '#*'.includes(link.name) ? link.name : undefined;
}

/** Sets `url` and `broken` of each link that has no address in its own text. */
function assignAddresses(reader: Reader, names: TargetsByName): void {
  let bytesLeft = MAX_FILE_BYTES;
  const assign = (link: Link, start: LinkTarget | null | undefined, affectsOtherText: boolean): void => {
    const target = followAliases(start, names);
    const wasWithinLimit = bytesLeft >= 0;
    bytesLeft -= target?.url?.length ?? 0;
    if (bytesLeft >= 0) link.url = target?.url;
    else if (wasWithinLimit) {
      const cause = 'The addresses of the links up to here are larger than a whole file may be.';
      reportInline(reader, 'past-limit', link, `${cause} Use fewer or shorter ones.`);
    }
    link.broken = !target;
    if (!target) reportInline(reader, 'unknown-target', link, link.raw, affectsOtherText);
  };

  const groups = groupBy(reader.links, sharedTargetName);
  for (const link of groups.get(undefined) ?? []) assign(link, names.get(link.name), names.has(link.name));
  for (const name of ['', '#', '*']) {
    const links = groups.get(name) ?? [];
    const targets = reader.targets.filter((target) => target.name === name);
    const paired = name !== '' || links.length === targets.length;
    links.forEach((link, index) => assign(link, paired ? targets[index] : undefined, targets.length > 0));
    if (!paired && links.length === 0 && targets[0]) {
      reportInline(reader, 'malformed-markup', targets[0].where, 'No anonymous link uses this anonymous target.');
    }
  }
}

/** Resolves all links and reports the broken ones. Returns the value for `Document.linkNames`. */
export function resolveLinks(reader: Reader, sections: Section[]): Map<string, string | undefined> {
  const names = collectNames(reader);
  const linkNames = new Map<string, string | undefined>();
  names.forEach((target, name) => linkNames.set(name, target?.url));
  const aliases = reader.targets.filter((target) => target.alias !== undefined);
  if (reader.links.length + aliases.length === 0 && !reader.targets.some((target) => target.name === ''))
    return linkNames;

  chainTargets(reader.targets);
  addSectionTargets(names, sections);
  for (const target of aliases) {
    // An alias inside a link is reported with that link.
    const isInsideLink = 'type' in target.where;
    if (!followAliases(target, names) && !isInsideLink)
      reportInline(reader, 'unknown-target', target.where, `${target.alias}_`, true);
  }
  assignAddresses(reader, names);
  return linkNames;
}
