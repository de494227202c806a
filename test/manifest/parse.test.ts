import { expect, test } from 'vitest';
import { parseXmlTree } from '../../src/manifest/xml';
import { InputError, parseManifest } from '../../src/index';
import { manifest } from '../support/files';
import { comparePlainXml, generatedManifests } from './generated';

test('reads format 3', () => {
  const text = `<?xml version="1.0"?><package format="3"><name> sonar </name><version compatibility="1.0.0">1.2.0</version>
    <maintainer email="a@example.org">R&amp;D
      Team</maintainer><maintainer>B</maintainer><url>https://example.org</url><url type="repository">https://example.org/a/b</url>
    <export><build_type condition="$ROS_VERSION == 1">catkin</build_type><build_type condition="$ROS_VERSION == 2">ament_cmake</build_type></export></package>`;
  expect(parseManifest(text)).toEqual({
    format: 3,
    name: 'sonar',
    version: '1.2.0',
    compatibility: '1.0.0',
    maintainers: [
      { name: 'R&D Team', email: 'a@example.org' },
      { name: 'B', email: '' },
    ],
    urls: [
      { type: 'website', url: 'https://example.org' },
      { type: 'repository', url: 'https://example.org/a/b' },
    ],
    buildType: 'ament_cmake',
  });
});

test('reads format 1, which builds with catkin', () => {
  expect(parseManifest(manifest().replace(' format="3"', ''))).toMatchObject({
    format: 1,
    buildType: 'catkin',
    compatibility: null,
  });
});

test('reads around a dependency after the end, and through XML that is not plain', () => {
  expect(parseManifest(`${manifest()}<depend>a</depend>`).name).toBe('sonar');
  expect(parseManifest(manifest({ name: '<![CDATA[so]]>n&#97;r' })).name).toBe('sonar');
});

test('the fast reader gives the tree of the general one, or nothing', () => {
  const { taken, wrong } = comparePlainXml(generatedManifests(20, 3), 800, 1);
  expect(wrong).toEqual([]);
  expect(taken).toBeGreaterThan(250);
});

test.each([
  [manifest({ version: '1.0' }), /not three numbers/, 3],
  [manifest({ name: '' }), /<name> is missing/, 2],
  [manifest().replace('</version>', ''), /not well-formed.*end tag for element version/, 7],
  [manifest().replace('"3"', '"4"'), /format "4"/, 1],
  ['<project/>', /root element/, 1],
  [`<!DOCTYPE package [<!ENTITY x SYSTEM "file:///etc/hostname">]>\n${manifest({ name: '&x;' })}`, /entity/, 3],
  ['<a>'.repeat(100_000), /nested too deeply/, undefined],
])('names the cause and line of fault %#', (text, message, line) => {
  expect(() => parseManifest(text)).toThrow(InputError);
  expect(() => parseManifest(text)).toThrow(expect.objectContaining({ message: expect.stringMatching(message), line }));
});

test('the XML declaration may have any version that catkin_pkg accepts', () => {
  for (const version of ['"2.0"', "'1'", '"1.0.0" encoding="UTF-8"']) {
    const declaration = `<?xml version=${version}?>`;
    expect(parseXmlTree(`${declaration}<package/>`)).toMatchObject({ name: 'package', start: declaration.length });
  }
  for (const version of ['"1 0"', '"2.0" colour="red"'])
    expect(() => parseXmlTree(`<?xml version=${version}?><package/>`)).toThrow('not well-formed');
});
