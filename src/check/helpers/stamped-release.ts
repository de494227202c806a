import { nextVersionKeys, sortKey } from '../../changelog/version';
import type { ChangelogContext } from '../rule';

/**
 * Whether the top section looks as `rep132 tag` leaves it: it is the only one newer than package.xml, and nothing is
 * pending. The earlier revision must have a pending section, or else the version must be the next one, since `generate`
 * and `tag` can share one commit.
 */
export function isJustStamped({ layout, change }: ChangelogContext, packageVersion: string): boolean {
  const [top, ...others] = layout.releases;
  const current = sortKey(packageVersion);
  if (!top || layout.pending.length > 0 || others.some(({ heading }) => heading.order > current)) return false;
  return !!change?.before?.pending.length || nextVersionKeys(packageVersion).includes(top.heading.order);
}
