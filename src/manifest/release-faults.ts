/** What bloom refuses in a package only when it releases it: in the files that package.xml names, and in its build type. */
import type { Decoded } from '../text/encoding';
import { collapseWhitespace, quote } from '../text/strings';
import type { ManifestSource } from './parse';
import { trimmedText, type XmlTag } from './xml';

export interface ReleaseFault {
  /** The element of package.xml that it is reported at. */
  element: XmlTag;
  rule: 'manifest-invalid' | 'build-type-unknown';
  severity: 'error' | 'warning';
  message: string;
}

/** The files of `listNamedFiles` that the package's folder has. One that is no text is `undefined`. */
export type NamedFiles = Map<string, Decoded | undefined>;

const BUILD_TYPES_OF_BLOOM = ['ament_cmake', 'ament_python', 'catkin', 'cmake', 'meson'];
const IF_NOT_RELEASED = 'If bloom should skip the package, put it under "ignore" in .rep132.json.';

function listExports({ root }: ManifestSource, name: string): XmlTag[] {
  return root.children
    .flatMap((child) => (child.name === 'export' ? child.children : []))
    .filter((each) => each.name === name);
}

function listLicenseFiles({ root }: ManifestSource): { element: XmlTag; file: string }[] {
  return root.children.flatMap((element) => {
    const { file } = element.attributes;
    return element.name === 'license' && file !== undefined ? { element, file } : [];
  });
}

/** The files that bloom reads because of package.xml, from the package's folder. */
export function listNamedFiles(source: ManifestSource): string[] {
  const ofMetapackage = listExports(source, 'metapackage').length > 0 ? ['CMakeLists.txt'] : [];
  return [...listLicenseFiles(source).map(({ file }) => file), ...ofMetapackage];
}

/** bloom copies a licence into debian/copyright. By then it has only the package's own folder. */
function describeLicenseFault(file: string, files: NamedFiles): string | undefined {
  if (!files.has(file))
    return `bloom stops at this licence, since ${quote(file)} is not a file in the package's folder. Commit the file there and name it here, or remove the attribute "file".`;
  const decoded = files.get(file);
  if (decoded?.encoding === 'utf-8' && decoded.firstInvalidLine === undefined) return undefined;
  const place = decoded?.firstInvalidLine === undefined ? '' : `, in its line ${decoded.firstInvalidLine}`;
  return `bloom crashes on this licence, since ${quote(file)} is not UTF-8${place}. Save that file as UTF-8 text.`;
}

/** Which rule of REP 127 a metapackage breaks. bloom looks at no condition for these. */
function findMetapackageFault({ root, manifest }: ManifestSource, files: NamedFiles): string | undefined {
  const dependencies = (...kinds: string[]): string[] =>
    root.children.filter(({ name }) => kinds.includes(name)).map(trimmedText);
  const buildTools = dependencies('buildtool_depend');
  if (!buildTools.includes('catkin')) return 'does not have <buildtool_depend>catkin</buildtool_depend>';
  const [forbidden] = [
    ...buildTools.filter((name) => name !== 'catkin'),
    ...dependencies('depend', 'build_depend', 'test_depend'),
  ];
  if (forbidden !== undefined) return `needs ${quote(forbidden)} to build or to test`;

  const lines = [`project(${manifest.name})`, 'find_package(catkin REQUIRED)', 'catkin_metapackage()'];
  const cmakeLists = files.get('CMakeLists.txt');
  const text = cmakeLists?.bom ? undefined : cmakeLists?.text.replace(/\r\n?/g, '\n');
  const rest = text && /^cmake_minimum_required\(VERSION \d+\.\d+\.\d+\)\n(.*)\n$/s.exec(text)?.[1];
  if (rest === lines.join('\n')) return undefined;
  return `does not have a CMakeLists.txt of exactly the four lines cmake_minimum_required(VERSION X.Y.Z), ${lines.join(', ')}`;
}

export function findReleaseFaults(source: ManifestSource, files: NamedFiles): ReleaseFault[] {
  const faults: ReleaseFault[] = [];
  for (const { element, file } of listLicenseFiles(source)) {
    const message = describeLicenseFault(file, files);
    if (message) faults.push({ element, rule: 'manifest-invalid', severity: 'error', message });
  }

  const [metapackage] = listExports(source, 'metapackage');
  const cause = metapackage && findMetapackageFault(source, files);
  if (cause) {
    const advice =
      source.manifest.buildType === 'catkin' ? 'Correct that, or remove' : 'Only catkin has metapackages, so remove';
    const message = `bloom refuses this metapackage, since it ${cause}. ${advice} <metapackage/>. ${IF_NOT_RELEASED}`;
    faults.push({ element: metapackage, rule: 'manifest-invalid', severity: 'error', message });
  }

  for (const element of listExports(source, 'build_type')) {
    const type = collapseWhitespace(element.text);
    const message = `bloom has no template for the build type ${quote(type)}, and crashes on it. It knows ${BUILD_TYPES_OF_BLOOM.join(', ')}. ${IF_NOT_RELEASED}`;
    if (!BUILD_TYPES_OF_BLOOM.includes(type))
      faults.push({ element, rule: 'build-type-unknown', severity: 'warning', message });
  }
  return faults;
}
