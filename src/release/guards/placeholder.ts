import { hasPlaceholderAddress } from '../../changelog/people';
import { lineAt, nameFirstFew } from '../../text/strings';
import type { CommitFacts, Package } from '../facts';
import { warn, type Guard } from './guard';

/** For each placeholder: where a package has it, and the rest of the warning. */
const PLACEHOLDERS: [(pkg: Package) => { start: number } | undefined, string][] = [
  [
    ({ manifest, source, config }) =>
      config.settings['maintainer-cannot-sign'] === 'off'
        ? undefined
        : source.maintainers[manifest.maintainers.findIndex(hasPlaceholderAddress)],
    "a maintainer's address. The build farm writes to it, and lintian rejects it. Give a real one",
  ],
  [
    ({ source }) => source.root.children.find(({ name, text }) => name === 'license' && /^\s*TODO\b/.test(text)),
    'the licence, and rosdistro needs a real one. Name it, as in <license>Apache-2.0</license>',
  ],
];

export const placeholder: Guard<CommitFacts> = {
  id: 'placeholder',
  routes: ['new'],
  help: 'package.xml still has the address or the licence that `ros2 pkg create` left. Answer `n`, correct it, and commit.',
  check: ({ packages }) =>
    PLACEHOLDERS.flatMap(([find, ending]) => {
      const having = packages.filter((pkg) => !pkg.config.ignored && find(pkg));
      const [first] = having;
      if (!first) return [];
      const names = nameFirstFew(having.map(({ manifest }) => manifest.name));
      const place = { file: first.manifestPath, line: lineAt(first.source.text, find(first)?.start ?? 0) };
      return warn(`${names} ${having.length > 1 ? 'have' : 'has'} a placeholder for ${ending}, and commit.`, place);
    }),
  wrong: {
    "sonar has a placeholder for a maintainer's": {
      packages: [{ manifest: { maintainers: [{ email: 'mia@todo.todo' }] } }],
    },
    'for the licence': {
      packages: [{ source: { root: { children: [{ name: 'license', text: 'TODO: License declaration' }] } } }],
    },
  },
};
