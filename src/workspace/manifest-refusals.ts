import { duplicateNameFault, manifestFaults } from '../manifest/refusals';
import { entryOf } from '../text/collections';
import { InputError } from '../text/errors';
import { lineAt } from '../text/strings';
import type { Editable } from './editable';

/** All that bloom would refuse in these manifests. Two of one name are found only if both are among `packages`. */
export function manifestRefusals(packages: Editable[]): InputError[] {
  const firstOfName = new Map<string, string>();
  return packages.flatMap(({ source, manifestFile, manifestPath: file }) => {
    const first = entryOf(firstOfName, source.manifest.name, () => file);
    const faults = [
      ...manifestFaults(source, manifestFile),
      ...(first === file ? [] : [duplicateNameFault(source, first)]),
    ];
    return faults.map(
      ({ start, message }) =>
        new InputError(`bloom would refuse this file: ${message}`, { file, line: lineAt(source.text, start) }),
    );
  });
}
