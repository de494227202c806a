/** Manifests with few faults each, so that one fault seldom hides another, and what catkin_pkg makes of them. */
import { join } from 'node:path';
import fc from 'fast-check';
import { parseManifestSource } from '../../src/manifest/parse';
import { parsePlainXml } from '../../src/manifest/plain-xml';
import { manifestFaults } from '../../src/manifest/refusals';
import { parseXmlTree } from '../../src/manifest/xml';
import { decode } from '../../src/text/encoding';
import { tryOrError, UserError } from '../../src/text/errors';
import { must, PYTHON } from '../support/programs';

const one = fc.constantFrom;
const seldom = (usual, odd, weight = 24) => fc.oneof({ weight, arbitrary: usual }, { weight: 1, arbitrary: odd });
const mostly = (usual, ...odd) => seldom(one(usual), one(...odd));
const joined = (...parts) =>
  fc.tuple(...parts.map((part) => (typeof part === 'string' ? one(part) : part))).map((texts) => texts.join(''));
const several = (part, maxLength, glue = '') => fc.array(part, { maxLength }).map((texts) => texts.join(glue));

const stray = seldom(one(''), one(' x="1"', ' xmlns=""', ' xml:lang="en"', ' p:x="1"', ' xmlns:p="u" p:x="1"'), 99);
const dressings = [
  (text) => ` \n${text}\t`,
  (text) => `<![CDATA[${text}]]>`,
  (text) => `<!-- c -->${text}`,
  (text) => `${text}<b/>`,
  (text) => `${text}<depend>x</depend>`,
  (text) => `\u00a0${text}`,
  (text) => `${text}<?pi x?>`,
];
const content = (text) =>
  fc.tuple(text, seldom(one(String), one(...dressings), 40)).map(([text, dress]) => dress(text));
const tag = (name, attributes, text) => joined(`<${name}`, attributes, stray, '>', content(text), `</${name}>`);
const required = (element) => seldom(element, fc.oneof(one(''), joined(element, element)), 40);

const email = seldom(
  one(' email="a.b+c@example.org"'),
  fc.oneof(
    one('', ' email=""', ' email=" a@example.org"', ' email="a@b_c.org"', ' email="é@example.org"'),
    joined(' email="', several(one(...'a.%_'), 2), 'a@', several(one(...'b.-'), 2), one('.org', '.o', '.o1', ''), '"'),
  ),
  12,
);
const comparison = one('$A == 1', '$A!=b-c', "'x y' &lt;= $B", '(1 > 2)', '$A = 1', '$A', '$ == 1', '$A == 1.0', '');
const condition = joined(
  ' condition="',
  fc.oneof(
    one('$ROS_VERSION == 1', '$ROS_VERSION == 2'),
    joined(mostly('', '(', ' '), comparison, several(joined(one(' and ', ' or ', 'or', ') or (', ' '), comparison), 2)),
  ),
  '"',
);

function relation(format) {
  const all = ['run_depend', 'depend', 'exec_depend', 'build_export_depend', 'buildtool_export_depend', 'doc_depend'];
  const groups = ['group_depend', 'member_of_group'];
  const own = [all.slice(0, 1), all.slice(1), [...all.slice(1), 'depend', ...groups, ...groups]][format - 1];
  const name = seldom(
    one(...own, 'build_depend', 'buildtool_depend', 'test_depend', 'conflict', 'replace'),
    one(...all, ...groups, 'my_depend', 'licence', 'constructor'),
  );
  const limits = seldom(one(''), one(' version_eq="1.0.0"', ' version_gte="1.0.0"', ' version_lt=""'), 6);
  const attributes = joined(limits, seldom(one(''), condition, format === 3 ? 4 : 40));
  const element = name.chain((name) => tag(name, attributes, seldom(one('a', 'b'), one('sonar', ''), 12)));
  return seldom(element, fc.oneof(joined('<!-- ', element, ' -->'), joined('<![CDATA[', element, ']]>')), 12).filter(
    (text) => !/<!--.*<!--|CDATA.*CDATA/s.test(text),
  );
}

const exported = mostly(
  '<build_type>ament_cmake</build_type>',
  '<metapackage/><depend>sonar</depend>',
  '<build_type>a</build_type><build_type>b</build_type>',
  '<build_type condition="$ROS_VERSION == 1">a</build_type><build_type condition="$ROS_VERSION == 2">b</build_type>',
  '<plugin condition="yes"/>',
  '<p:plugin/>',
);

const text = (format) =>
  joined(
    mostly('', '<?xml version="1.0"?>\n', '\n<?xml version="1.0"?>', '<?xml version="1.0" encoding="ISO-8859-1"?>'),
    `<package${format === 1 ? '' : ` format="${format}"`}`,
    stray,
    '>\n',
    tag('name', '', mostly('sonar', 'Sonar-2', '2d', '_sonar', 'so nar', 'so.nar', 'sönar')),
    tag('version', mostly('', ' compatibility="1.0.0"', ' compatibility="1"', ' compatibility=""'), one('1.02.0')),
    required(tag('description', '', mostly('Né', '', ' ', '<p/>', '<!-- c -->', '<![CDATA[]]>', '<depend>a</depend>'))),
    required(tag('maintainer', email, mostly('Team', ''))),
    required(tag('license', mostly('', ' file="LICENSE"'), mostly('MIT', '', ' ', '\u2003', '\x85', '\ufeff'))),
    several(fc.oneof(tag('author', email, one('A')), tag('url', one('', ' type="x"'), one('http://a/?b:c=d', ''))), 1),
    several(relation(format), 4, '\n'),
    required(tag('export', '', exported)),
    mostly('\n</package>\n', '</package><depend>a</depend>', '</package><!-- <depend>a</depend> -->', '&</package>'),
  );

const encoding = mostly(
  (text) => Buffer.from(text),
  (text) => Buffer.from(`\ufeff${text}`),
  (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
  (text) => Buffer.from(text, 'latin1'),
  (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
);

export function generatedManifests(numRuns, seed) {
  const files = fc.tuple(fc.oneof(text(1), text(2), text(3), text(3)), encoding).map(([text, encode]) => encode(text));
  return fc.sample(files, { numRuns, seed, unbiased: true });
}

const DAMAGE = [
  ...`<>/&"'=-?! \t\r\0:x]`,
  '🤖',
  '--',
  ']]>',
  '&lt;',
  '&#65;',
  '<a>',
  '</a>',
  '<a/>',
  ' a="1"',
  '<!--',
  '-->',
];
const PROLOG = `<?xml version="1.0" encoding="UTF-8"?>\n<?xml-model href="a"?>\n<!-- a - b -->`;
const SAMPLE = `${PROLOG}<package a="1" b='"'>\r\n<d>R&amp;D <b>x<br /></b>\r</d ><!----><e a="1">é</e></package>\n`;

/** Those of `files` and of many slightly damaged texts that the fast reader takes, and those that it reads wrongly. */
export function comparePlainXml(files, numRuns, seed) {
  const damage = fc.tuple(fc.nat(SAMPLE.length), fc.nat(2), one('', ...DAMAGE));
  const damaged = fc
    .sample(fc.array(damage, { maxLength: 2 }), { numRuns, seed, unbiased: true })
    .map((all) => all.reduce((text, [at, cut, added]) => text.slice(0, at) + added + text.slice(at + cut), SAMPLE));
  const taken = [...files.map(String), ...damaged].filter((text) => parsePlainXml(text));
  const isSame = (text) => JSON.stringify(parsePlainXml(text)) === JSON.stringify(tryOrError(() => parseXmlTree(text)));
  return { taken: taken.length, wrong: taken.filter((text) => !isSame(text)) };
}

function ourRefusals(bytes) {
  const faults = tryOrError(() => manifestFaults(parseManifestSource(decode(bytes).text), decode(bytes)));
  return (faults instanceof UserError ? [faults] : faults).map(({ message }) => message);
}

/** Set PYTHONPATH to judge by another catkin_pkg than the installed one. */
export function verdicts(files) {
  const input = JSON.stringify(files.map((bytes) => bytes.toString('base64')));
  const env = { PYTHONPATH: process.env.PYTHONPATH };
  const theirs = JSON.parse(must(PYTHON, [join(import.meta.dirname, 'catkin.py')], { input, env }));
  const all = files.map((bytes, index) => ({
    text: bytes.toString(),
    ours: ourRefusals(bytes),
    theirs: theirs[index],
  }));
  return {
    disagreements: all.filter(({ ours, theirs }) => ours.length > 0 !== (theirs !== null)),
    accepted: all.filter(({ theirs }) => theirs === null).length,
    /** The kinds of fault that were alone in a manifest, and so were put to the test. */
    kinds: new Set(all.flatMap(({ ours }) => (ours.length === 1 ? [ours[0].replace(/".*"|<\w+>|\d+/g, '')] : []))),
  };
}
