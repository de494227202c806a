import { hasPlaceholderAddress, signingProblem } from '../../changelog/people';
import { manifest, packageWith } from '../examples';
import { inManifest } from '../helpers/violations';
import type { Rule } from '../rule';

export const maintainerCannotSign: Rule = {
  id: 'maintainer-cannot-sign',
  severity: 'warning',
  summary: 'A maintainer with no usable name or e-mail address',
  reason:
    'Each Debian and RPM entry is signed with a name and an e-mail address, by default those of the maintainer. lintian rejects addresses at placeholder domains such as todo.todo and localhost.',
  wrong: packageWith({ 'package.xml': manifest({ email: 'root@todo.todo' }) }),
  right: packageWith(),
  checkManifest(context) {
    const advice = 'Write <maintainer email="name@example.org">Name</maintainer>.';
    if (context.maintainers.length === 0) {
      return [
        inManifest(context, context.name, `This package has no maintainer, so nobody can sign its entries. ${advice}`),
      ];
    }
    return context.manifest.maintainers.flatMap((person, index) => {
      const problem =
        signingProblem(person) ?? (hasPlaceholderAddress(person) ? 'has a placeholder for an address' : undefined);
      const range = context.maintainers[index];
      if (!problem || !range) return [];
      const message = `This maintainer ${problem}, so dpkg or lintian rejects the entries they sign. ${advice}`;
      return [inManifest(context, range, message)];
    });
  },
};
