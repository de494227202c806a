/** The dependencies that catkin_pkg refuses: those given twice over, and those of a package on itself. */
import { quote } from '../text/strings';
import type { Manifest } from './model';
import type { Refuse } from './refusals';
import { isDependencyTag, VERSION_LIMITS } from './schema';
import { valueOf, type XmlTag } from './xml';

/** The tags that may not repeat what `<test_depend>` says in format 1, or `<depend>` in the later ones. */
const COVERED_IN_FORMAT_1 = ['build_depend', 'run_depend'];
const COVERED = ['build_depend', 'build_export_depend', 'exec_depend', 'depend'];

function isSame(a: XmlTag, b: XmlTag): boolean {
  return [...VERSION_LIMITS, 'condition'].every((name) => a.attributes[name] === b.attributes[name]);
}

/** `tags` all name `value`. Only the first few are compared with, which bounds the work. */
function repeatFaults(value: string, tags: XmlTag[], format: number, refuse: Refuse): void {
  const general = format === 1 ? 'test_depend' : 'depend';
  const covered = tags
    .filter(({ name }) => (format === 1 ? COVERED_IN_FORMAT_1 : COVERED).includes(name))
    .slice(0, 100);
  const member = tags.some(({ name }) => name === 'member_of_group');
  for (const tag of tags) {
    if (tag.name === 'group_depend' && member)
      refuse(tag, `the package depends on the group ${quote(value)}, and is a member of it. Remove one.`);
    if (tag.name !== general) continue;
    const other = covered.find((each) => (each.name !== general || each.start < tag.start) && isSame(each, tag));
    if (other) refuse(tag, `${quote(value)} is in <${general}> and in a <${other.name}> too. Remove one.`);
  }
}

export function dependencyFaults(tags: XmlTag[], { name, format }: Manifest, refuse: Refuse): void {
  const byValue = new Map<string, XmlTag[]>();
  const repeated: string[] = [];
  tags.forEach((tag) => {
    const value = valueOf(tag);
    if (value === name && isDependencyTag(tag.name))
      refuse(tag, `the package depends on itself. Remove this <${tag.name}>.`);
    const same = byValue.get(value);
    if (!same) byValue.set(value, [tag]);
    else if (same.push(tag) === 2) repeated.push(value);
  });
  for (const value of repeated) repeatFaults(value, byValue.get(value) ?? [], format, refuse);
}
