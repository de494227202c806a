import { parseXml, XmlElement, XmlError } from '@rgrove/parse-xml';
import { isVersion } from '../changelog/version';
import { InputError } from '../text/errors';
import { blankOut, lineAt, quote, squeeze } from '../text/strings';
import type { Manifest } from './model';
import { tagOf, tagsWith, type Tag, type Tags } from './tags';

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
  /** Converters have no use for these. It throws an `InputError` if a dependency stands where XML allows no tag. */
  readTags(): Tags;
}

/** Most of a manifest, and of no use here. These are well-formed as they stand, so the XML parser is spared them. */
const PLAIN_DEPENDENCIES = /<([a-z_]*depend)>([\w.+-]+)<\/\1>/g;

/** Entities that a DOCTYPE declares are never expanded, so they can neither read a file nor grow. */
function rootOf(text: string): XmlElement {
  try {
    const { root } = parseXml(text, { includeOffsets: true, preserveComments: true, preserveCdata: true });
    if (root?.name === 'package') return root;
  } catch (error) {
    if (error instanceof RangeError) throw new InputError('the XML is nested too deeply to be a manifest. Flatten it.');
    if (!(error instanceof XmlError)) throw error;
    const cause = squeeze(error.message.split(' (line ')[0] ?? '').slice(0, 200);
    throw new InputError(`this is not well-formed XML: ${cause}. Correct it at column ${error.column}.`, {
      line: error.line,
    });
  }
  throw new InputError('the root element is not <package>. Make it one, or put a CATKIN_IGNORE file beside it.', {
    line: 1,
  });
}

function childrenNamed(parent: XmlElement | undefined, name: string): XmlElement[] {
  return (parent?.children ?? []).filter(
    (child): child is XmlElement => child instanceof XmlElement && child.name === name,
  );
}

function buildTypeOf(root: XmlElement): string {
  const all = childrenNamed(childrenNamed(root, 'export')[0], 'build_type');
  const chosen = all.find((element) => element.attributes.condition === undefined) ?? all.at(-1);
  return chosen ? squeeze(chosen.text) : 'catkin';
}

const NO_ATTRIBUTES = {};

function tagsOf(text: string, root: XmlElement, blanked: Tag[]): Tags {
  const tags = tagsWith(root, blanked);
  if (tags) return { root, tags };
  const whole = rootOf(text);
  return { root: whole, tags: whole.children.filter((child) => child instanceof XmlElement).map(tagOf) };
}

export function readManifest(text: string): ManifestSource {
  const blanked: Tag[] = [];
  const root = rootOf(
    text.replace(PLAIN_DEPENDENCIES, (whole, name: string, value: string, start: number) => {
      blanked.push({ name, start, end: start + whole.length, attributes: NO_ATTRIBUTES, value });
      return blankOut(whole);
    }),
  );
  const fail = (element: XmlElement, message: string): never => {
    throw new InputError(message, { line: lineAt(text, element.start) });
  };
  const single = (name: string): XmlElement => {
    const [element, second] = childrenNamed(root, name);
    if (second) fail(second, `<${name}> is given twice. Remove one.`);
    return element && element.text.trim() !== ''
      ? element
      : fail(element ?? root, `<${name}> is missing or empty. Add it.`);
  };

  const format = (root.attributes.format ?? '1').trim();
  if (!/^[123]$/.test(format)) fail(root, `package format ${quote(format)} is not known. Use format 1, 2 or 3.`);
  const [name, version] = [single('name'), single('version')];
  if (!isVersion(version.text.trim()))
    fail(version, `the version ${quote(version.text)} is not three numbers. Write it as 1.2.3.`);
  const maintainers = childrenNamed(root, 'maintainer');
  const rangeOf = ({ start, end }: XmlElement): Range => ({ start, end });
  return {
    manifest: {
      format: Number(format),
      name: squeeze(name.text),
      version: version.text.trim(),
      compatibility: version.attributes.compatibility ?? null,
      maintainers: maintainers.map((element) => ({
        name: squeeze(element.text),
        email: squeeze(element.attributes.email ?? ''),
      })),
      urls: childrenNamed(root, 'url').map((element) => ({
        type: element.attributes.type ?? 'website',
        url: element.text.trim(),
      })),
      buildType: buildTypeOf(root),
    },
    text,
    name: rangeOf(name),
    version: rangeOf(version),
    maintainers: maintainers.map(rangeOf),
    readTags: () => tagsOf(text, root, blanked),
  };
}

/** Reads the text of a package.xml of format 1, 2 or 3. Throws an `InputError` that names the line of a fault. */
export function parseManifest(text: string): Manifest {
  return readManifest(text).manifest;
}
