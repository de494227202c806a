/** Finds the problems for which catkin_pkg, and therefore bloom, refuses a package.xml that rep132 can read. */
import type { Decoded } from '../text/encoding';
import { quote } from '../text/strings';
import type { Manifest } from './model';
import type { ManifestSource } from './parse';
import { allowedAttributes, isValidCondition, isDependencyTag, unknownTagAdvice, VERSION_LIMITS } from './schema';
import { trimmedText, type XmlTag } from './xml';

interface ManifestFault {
  /** An offset in the text. */
  start: number;
  /** The cause and the next step. It starts with a lower-case letter. */
  message: string;
}

/** Records one problem. */
type Refuse = (where: { start: number }, message: string) => void;

const MAX_MANIFEST_FAULTS = 100;
const EMAIL = /^[\w%+-]+(?:\.[\w%+-]+)*@(?:[a-zA-Z\d%-]+\.)+[a-zA-Z]{2,}\n?$/;
const VERSION = /^\d+\.\d+\.\d+\n?$/;

function offsetOfLine(text: string, line = 1): number {
  const ending = line > 1 ? [...text.matchAll(/\r\n?|\n/g)][line - 2] : undefined;
  return ending ? ending.index + ending[0].length : 0;
}

/** Reports each XML namespace prefix that is used but not declared. */
function checkPrefixes(element: XmlTag, isDeclaredOutside: (prefix: string) => boolean, refuse: Refuse): void {
  const names = Object.keys(element.attributes);
  const isDeclared = (prefix: string): boolean => `xmlns:${prefix}` in element.attributes || isDeclaredOutside(prefix);
  for (const name of [element.name, ...names]) {
    const [prefix = '', local] = name.split(':');
    if (local !== undefined && !isDeclared(prefix))
      refuse(element, `the prefix of ${quote(name)} is not declared. Add an xmlns: attribute for it, or remove it.`);
  }
  for (const child of element.children) checkPrefixes(child, isDeclared, refuse);
}

function checkAttributes(element: XmlTag, known: readonly string[], format: number, refuse: Refuse): void {
  for (const name in element.attributes) {
    if (known.includes(name) || name === 'xmlns' || name.includes(':')) continue;
    const advice = allowedAttributes(element.name, 3)?.includes(name) ? 'Use <package format="3">' : 'Remove it';
    refuse(element, `<${element.name}> has no attribute ${quote(name)} in format ${format}. ${advice}.`);
  }
}

/** A maintainer needs an e-mail address. An author may have none. */
function emailProblem(role: 'maintainer' | 'author', email: string | undefined): string | undefined {
  const isValid = email === undefined ? role === 'author' : EMAIL.test(email);
  if (isValid) return undefined;
  const cause = email ? `${quote(email)} is no e-mail address` : `this ${role} has no e-mail address`;
  return `${cause}. Write email="name@example.org".`;
}

/** The message for a tag whose text or attributes have a wrong value, or `undefined` if they are valid. */
function contentProblem(tag: XmlTag): string | undefined {
  const { name, attributes } = tag;
  const value = trimmedText(tag);
  const { email, compatibility } = attributes;
  switch (name) {
    case 'name':
      if (/^[a-zA-Z\d][\w-]*$/.test(value)) return undefined;
      return `${quote(value)} is not a valid package name. Use only letters, digits and underscores.`;
    case 'version':
      if (!VERSION.test(value))
        return '<version> has something else in it besides three numbers. Type it again, like 1.2.3.';
      if (!compatibility || VERSION.test(compatibility)) return undefined;
      return `the compatibility ${quote(compatibility)} is not three numbers. Write it as 1.2.3.`;
    case 'description':
      // catkin_pkg accepts any content here, even a comment.
      return value === '' && !tag.hasMarkup ? '<description> is empty. Say what the package does.' : undefined;
    case 'license':
      return /[^\s\x85]|\ufeff/.test(value) ? undefined : '<license> has no plain text. Name the licence, such as MIT.';
    case 'maintainer':
    case 'author':
      return emailProblem(name, email);
    default:
      return undefined;
  }
}

function checkCondition(where: XmlTag, refuse: Refuse): void {
  const { condition } = where.attributes;
  if (condition !== undefined && !isValidCondition(condition))
    refuse(where, `the condition ${quote(condition)} cannot be read. Write it like "$ROS_VERSION == 2".`);
}

function checkExport({ children: exported }: XmlTag, format: number, refuse: Refuse): void {
  if (format === 3) for (const each of exported) checkCondition(each, refuse);
  const [, second] = exported.filter(
    ({ name, attributes }) => name === 'build_type' && (format < 3 || attributes.condition === undefined),
  );
  if (second) refuse(second, '<build_type> is given twice. Remove one, or use format 3 and give each a condition.');
}

function checkTags(root: XmlTag, format: number, refuse: Refuse): void {
  checkAttributes(root, ['format'], format, refuse);
  const seen = new Set<string>();
  root.children.forEach((tag) => {
    const { name } = tag;
    const known = allowedAttributes(name, format);
    if (!known) return refuse(tag, `format ${format} has no tag ${quote(name)}. ${unknownTagAdvice(name, format)}`);
    checkAttributes(tag, known, format, refuse);
    if (name === 'description' || name === 'export') {
      if (seen.has(name)) refuse(tag, `<${name}> is given twice. Merge the two.`);
    } else if (tag.children.length > 0) refuse(tag, `<${name}> holds another tag. Leave only text in it.`);
    if (known.includes('condition')) return checkCondition(tag, refuse);
    seen.add(name);
    const fault = contentProblem(tag);
    if (fault) refuse(tag, fault);
    if (name === 'export') checkExport(tag, format, refuse);
  });
  for (const name of ['description', 'maintainer', 'license'])
    if (!seen.has(name)) refuse(root, `<${name}> is missing. Add it.`);
}

/**
 * Returns the first `MAX_MANIFEST_FAULTS` problems, in the order of the file. With `decoded`, also checks the encoding.
 */
export function manifestFaults(
  { text, manifest, root, malformed }: ManifestSource,
  decoded?: Decoded,
): ManifestFault[] {
  const faults: ManifestFault[] = [];
  const refuse: Refuse = ({ start }, message) => void faults.push({ start, message });
  if (decoded && (decoded.encoding !== 'utf-8' || decoded.firstInvalidLine !== undefined))
    refuse({ start: offsetOfLine(text, decoded.firstInvalidLine) }, 'the file is not valid UTF-8. Save it as UTF-8.');
  if (malformed) refuse({ start: offsetOfLine(text, malformed.line) }, malformed.message);
  if (/:[^\s<>="':/]+\s*=|<[^\s<>:]*:/.test(text))
    checkPrefixes(root, (prefix) => prefix === 'xml' || prefix === 'xmlns', refuse);
  checkTags(root, manifest.format, refuse);
  checkDependencies(root.children, manifest, refuse);
  return faults.sort((a, b) => a.start - b.start).slice(0, MAX_MANIFEST_FAULTS);
}

/** The problem to report when the package.xml at the path `other` has the same package name. */
export function duplicateNameFault({ name, manifest }: ManifestSource, other: string): ManifestFault {
  const message = `${other} has the name ${quote(manifest.name)} too. Rename one, or put a CATKIN_IGNORE file beside it.`;
  return { start: name.start, message };
}

/** The tags that may not repeat what `<test_depend>` says in format 1, or `<depend>` in the later ones. */
const COVERED_IN_FORMAT_1 = ['build_depend', 'run_depend'];
const COVERED = ['build_depend', 'build_export_depend', 'exec_depend', 'depend'];

/** Whether two dependencies have the same version limits and the same condition. */
function hasSameConstraints(a: XmlTag, b: XmlTag): boolean {
  return [...VERSION_LIMITS, 'condition'].every((name) => a.attributes[name] === b.attributes[name]);
}

/** Checks `tags`, which all have the text `value`. Each is compared with 100 others at most, to bound the time. */
function checkRepeats(value: string, tags: XmlTag[], format: number, refuse: Refuse): void {
  const general = format === 1 ? 'test_depend' : 'depend';
  const covered = tags
    .filter(({ name }) => (format === 1 ? COVERED_IN_FORMAT_1 : COVERED).includes(name))
    .slice(0, 100);
  const member = tags.some(({ name }) => name === 'member_of_group');
  for (const tag of tags) {
    if (tag.name === 'group_depend' && member)
      refuse(tag, `the package depends on the group ${quote(value)}, and is a member of it. Remove one.`);
    if (tag.name !== general) continue;
    const other = covered.find(
      (each) => (each.name !== general || each.start < tag.start) && hasSameConstraints(each, tag),
    );
    if (other) refuse(tag, `${quote(value)} is in <${general}> and in a <${other.name}> too. Remove one.`);
  }
}

/** Reports dependencies that are given twice, and those of a package on itself. */
function checkDependencies(tags: XmlTag[], { name, format }: Manifest, refuse: Refuse): void {
  const byValue = new Map<string, XmlTag[]>();
  const repeated: string[] = [];
  tags.forEach((tag) => {
    const value = trimmedText(tag);
    if (value === name && isDependencyTag(tag.name))
      refuse(tag, `the package depends on itself. Remove this <${tag.name}>.`);
    const same = byValue.get(value);
    if (!same) byValue.set(value, [tag]);
    else {
      same.push(tag);
      if (same.length === 2) repeated.push(value);
    }
  });
  for (const value of repeated) checkRepeats(value, byValue.get(value) ?? [], format, refuse);
}
