import { isVersion } from '../changelog/version';
import { InputError } from '../text/errors';
import { blankOut, lineAt, quote, collapseWhitespace } from '../text/strings';
import type { Manifest } from './model';
import { parsePlainXml } from './plain-xml';
import { parseXmlTree, type XmlTag } from './xml';

/** Where an element stands in the text, from its `<` to just past its last `>`. */
export interface Range {
  start: number;
  end: number;
}

/** A manifest with its text, for findings and edits. */
export interface ManifestSource {
  manifest: Manifest;
  text: string;
  name: Range;
  version: Range;
  maintainers: Range[];
  root: XmlTag;
  /** Set if the XML is not well-formed, but can be read once its dependency tags are ignored. */
  malformed?: InputError;
}

const PLAIN_DEPENDENCIES = /<([a-z_]*depend)>[\w.+-]+<\/\1>/g;

/**
 * Parses the XML. If that fails, tries again without the dependency tags, so that a misplaced one (for example after
 * `</package>`) does not stop a conversion of the changelog.
 */
function parseRoot(text: string): Pick<ManifestSource, 'root' | 'malformed'> {
  try {
    return { root: parsePlainXml(text) ?? parseXmlTree(text) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { root: parseXmlTree(text.replace(PLAIN_DEPENDENCIES, blankOut)), malformed: error };
  }
}

function childrenNamed(parent: XmlTag | undefined, name: string): XmlTag[] {
  return (parent?.children ?? []).filter((child) => child.name === name);
}

/** The first `<build_type>` without a condition, or else the last one. The default is catkin. */
function chooseBuildType(root: XmlTag): string {
  const all = childrenNamed(childrenNamed(root, 'export')[0], 'build_type');
  const chosen = all.find((element) => element.attributes.condition === undefined) ?? all.at(-1);
  return chosen ? collapseWhitespace(chosen.text) : 'catkin';
}

/** Like `parseManifest`, but also returns the XML tree and the positions of the elements. */
export function parseManifestSource(text: string): ManifestSource {
  const { root, malformed } = parseRoot(text);
  if (root.name !== 'package')
    throw new InputError(
      'the root element is not <package>. Correct it, or put a CATKIN_IGNORE file beside this file.',
      {
        line: 1,
      },
    );
  const fail = (element: XmlTag, message: string): never => {
    throw new InputError(message, { line: lineAt(text, element.start) });
  };
  const requireOne = (name: string): XmlTag => {
    const [element, second] = childrenNamed(root, name);
    if (second) fail(second, `<${name}> is given twice. Remove one.`);
    return element && element.text.trim() !== ''
      ? element
      : fail(element ?? root, `<${name}> is missing or empty. Add it.`);
  };

  const format = (root.attributes.format ?? '1').trim();
  if (!/^[123]$/.test(format)) fail(root, `package format ${quote(format)} is not known. Use format 1, 2 or 3.`);
  const [name, version] = [requireOne('name'), requireOne('version')];
  if (!isVersion(version.text.trim()))
    fail(version, `the version ${quote(version.text)} is not three numbers. Write it as 1.2.3.`);
  const maintainers = childrenNamed(root, 'maintainer');
  const toRange = ({ start, end }: XmlTag): Range => ({ start, end });
  return {
    manifest: {
      format: Number(format),
      name: collapseWhitespace(name.text),
      version: version.text.trim(),
      compatibility: version.attributes.compatibility ?? null,
      maintainers: maintainers.map((element) => ({
        name: collapseWhitespace(element.text),
        email: collapseWhitespace(element.attributes.email ?? ''),
      })),
      urls: childrenNamed(root, 'url').map((element) => ({
        type: element.attributes.type ?? 'website',
        url: element.text.trim(),
      })),
      buildType: chooseBuildType(root),
    },
    text,
    name: toRange(name),
    version: toRange(version),
    maintainers: maintainers.map(toRange),
    root,
    malformed,
  };
}

/** Parses the text of a package.xml of format 1, 2 or 3. Throws an `InputError` that names the line of the problem. */
export function parseManifest(text: string): Manifest {
  return parseManifestSource(text).manifest;
}
