/** The dependencies that catkin_pkg refuses: those given twice over, and those of a package on itself. */
import { quote } from '../text/strings';
import type { Manifest } from './model';
import type { Refuse } from './refusals';
import { VERSION_LIMITS } from './schema';
import { isDependencyTag, type Tag } from './tags';

/** Two dependencies are the same if their limits and conditions are too. */
function identity({ value, attributes, element }: Tag): string {
  const limits = element ? [...VERSION_LIMITS, 'condition'].map((name) => attributes[name]) : [];
  return limits.some((limit) => limit !== undefined) ? `${value}\0${JSON.stringify(limits)}` : value;
}

/** Refuses each `general` tag for which one of `others` says the same. */
function repeatFaults(tags: Tag[], general: string, others: string[], refuse: Refuse): void {
  const given = new Map<string, Tag>();
  for (const tag of tags) if (others.includes(tag.name)) given.set(identity(tag), tag);
  for (const tag of tags) {
    if (tag.name !== general) continue;
    const key = identity(tag);
    const other = given.get(key);
    if (other) refuse(tag, `${quote(tag.value)} is in <${general}> and in a <${other.name}> too. Remove one.`);
    else if (general === 'depend') given.set(key, tag);
  }
}

export function dependencyFaults(tags: Tag[], { name, format }: Manifest, refuse: Refuse): void {
  if (format === 1) repeatFaults(tags, 'test_depend', ['build_depend', 'run_depend'], refuse);
  else repeatFaults(tags, 'depend', ['build_depend', 'build_export_depend', 'exec_depend'], refuse);
  const groups = new Set<string>();
  for (const tag of tags) if (tag.name === 'member_of_group') groups.add(tag.value);
  for (const tag of tags) {
    if (tag.value === name && isDependencyTag(tag.name))
      refuse(tag, `the package depends on itself. Remove this <${tag.name}>.`);
    if (tag.name === 'group_depend' && groups.has(tag.value))
      refuse(tag, `the package depends on the group ${quote(tag.value)}, and is a member of it. Remove one.`);
  }
}
