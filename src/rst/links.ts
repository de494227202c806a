/** Gives each link its address, once the whole file is read. */
import { groupBy } from '../text/collections';
import { MAX_FILE_BYTES, MAX_NESTING } from '../text/limits';
import { normalizeName } from './characters';
import { lineOf, reportInline, type Reader, type LinkTarget } from './reader';
import type { Link, Section } from './tree';
import { visibleText } from './walk';

/** Names that lead to one target, and, as `null`, those that are ambiguous. */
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

/** A target with no address of its own takes that of a target on the very next line. */
function chainTargets(targets: LinkTarget[]): void {
  targets.reduceRight((next: LinkTarget | undefined, target) => {
    const [line, nextLine] = [lineOf(target.where.lines, 0), lineOf(next?.where.lines ?? [], 0)];
    if (next && !target.url && !target.alias && nextLine.row === line.row + 1 && line.text.startsWith('.. _')) {
      if (nextLine.text.startsWith('.. _')) Object.assign(target, { url: next.url, alias: next.alias });
    }
    return target;
  }, undefined);
}

export function resolveLinks(reader: Reader, sections: Section[]): Map<string, string | undefined> {
  const names = collectNames(reader);
  const linkNames = new Map<string, string | undefined>();
  names.forEach((target, name) => linkNames.set(name, target?.url));
  const aliases = reader.targets.filter((target) => target.alias !== undefined);
  if (reader.links.length + aliases.length === 0 && !reader.targets.some((target) => target.name === ''))
    return linkNames;

  chainTargets(reader.targets);
  for (const [name, same] of groupBy(sections, ({ title }) => normalizeName(visibleText(title.inlines)))) {
    const where = { lines: [], start: 0, end: 0 };
    if (!names.has(name)) names.set(name, same.length > 1 ? null : { name, url: undefined, alias: undefined, where });
  }
  const follow = (start: LinkTarget | null | undefined): LinkTarget | undefined => {
    let target = start;
    for (let hops = 0; target?.alias !== undefined && hops < MAX_NESTING; hops++) target = names.get(target.alias);
    return target && target.alias === undefined ? target : undefined;
  };
  let budget = MAX_FILE_BYTES;
  const settle = (link: Link, start: LinkTarget | null | undefined, entangled: boolean): void => {
    const target = follow(start);
    const within = budget >= 0;
    budget -= target?.url?.length ?? 0;
    if (budget >= 0) link.url = target?.url;
    else if (within)
      reportInline(
        reader,
        'past-limit',
        link,
        'The addresses of the links up to here are larger than a whole file may be. Use fewer or shorter ones.',
      );
    link.broken = !target;
    if (!target) reportInline(reader, 'unknown-target', link, link.raw, entangled);
  };

  for (const target of aliases) {
    if (!follow(target) && !('type' in target.where))
      reportInline(reader, 'unknown-target', target.where, `${target.alias}_`, true);
  }
  // Anonymous links and unlabelled footnotes take their targets in order.
  const orderOf = (link: Link): string | undefined =>
    link.via === 'order' ? '' : link.via === 'footnote' && '#*'.includes(link.name) ? link.name : undefined;
  const byOrder = groupBy(reader.links, orderOf);
  for (const link of byOrder.get(undefined) ?? []) settle(link, names.get(link.name), names.has(link.name));
  for (const name of ['', '#', '*']) {
    const links = byOrder.get(name) ?? [];
    const targets = reader.targets.filter((target) => target.name === name);
    const paired = name !== '' || links.length === targets.length;
    links.forEach((link, index) => settle(link, paired ? targets[index] : undefined, targets.length > 0));
    if (!paired && links.length === 0 && targets[0]) {
      reportInline(reader, 'malformed-markup', targets[0].where, 'No anonymous link uses this anonymous target.');
    }
  }
  return linkNames;
}
