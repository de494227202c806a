import { quote } from '../../text/strings';
import type { VersionFacts } from '../facts';
import { ALL_ROUTES, cannotRun, stop, type Guard } from './guard';

export const tagUnclear: Guard<VersionFacts> = {
  id: 'tag-unclear',
  routes: ALL_ROUTES,
  help: 'The earlier tags and the config do not give one valid name for the new tag. Add the option in the message, or set [`release.tag`](config.md#keys-for-releasing).',
  check({ request, route, clone, packages, unreachable, tags, tag, tagDoubt, isTagValid }) {
    const config = packages[0]?.config;
    if (tag !== undefined && !isTagValid) {
      const cause = `git does not allow the tag name ${quote(tag)}.`;
      if (request.tagForm === undefined) return cannotRun(`${cause} Correct "release.tag" in this file.`, config);
      return cannotRun(`${cause} Choose another --tag-prefix or --tag-format.`);
    }
    // A pull request makes no tag, so it does not wait for the tag's form to be settled.
    if (route.upTo === 'commit') return [];
    if (
      clone.isShallow &&
      unreachable &&
      tags.length === 0 &&
      !(request.tagForm ?? config?.release.tag ?? route.unpushedTag)
    )
      return stop(
        'this clone is shallow and has no tags, so the form of the tag is unknown. Fetch them, or give --tag-format.',
      );
    return tagDoubt === undefined ? [] : stop(tagDoubt);
  },
  wrong: {
    'does not allow': { isTagValid: false },
    'has no tags': { clone: { isShallow: true }, unreachable: {}, tags: [] },
    'two forms': { tagDoubt: 'two forms' },
  },
  right: [{ tagDoubt: 'two forms', route: { upTo: 'commit' } }],
};
