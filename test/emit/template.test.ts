import { expect, test } from 'vitest';
import { parseChangelog, parseManifest, renderDebian, renderNotes, renderRpm } from '../../src/index';
import { manifest, release } from '../support/files';

const changelog = parseChangelog(release('Intro', '', '* See `it <https://e.org>`_'));
const notes = (template) => renderNotes(changelog, { template });
const packaging = (render, template) => render(changelog, { manifest: parseManifest(manifest()), template });
const failure = (line, words) =>
  expect.objectContaining({ name: 'RunError', line, message: expect.stringContaining(words) });
const inBody = (inner) => `{{#each releases}}{{#each groups}}{{#each body}}${inner}{{/each}}{{/each}}{{/each}}`;

test.each([
  ['{{relases}}', 'relases'],
  ['{{#each relases}}x{{/each}}', 'relases'],
  ['{{#with relases}}x{{else}}y{{/with}}', 'relases'],
  ['{{#each groups}}x{{/each}}', 'groups'],
  ['{{#each releases.[0].grups}}x{{/each}}', 'grups'],
  ['{{#each releases as |one|}}{{#each one.grups}}x{{/each}}{{/each}}', 'grups'],
  ['{{#each releases}}{{#each ../pakages}}x{{/each}}{{/each}}', 'pakages'],
  ['{{#each releases}}{{#each @root.pakages}}x{{/each}}{{/each}}', 'pakages'],
  ['{{#if single}}x{{else with titel}}y{{/if}}', 'titel'],
  ['{{escapeMarkdown (concat "a" titel)}}', 'titel'],
  ['{{#with constructor}}x{{/with}}', 'constructor'],
])('%s is an error that gives the name and the line', (template, name) => {
  expect(() => notes(`\n\n${template}`)).toThrow(failure(3, `the name "${name}" does not exist`));
});

test.each([
  ['{{#if nothing}}x{{else}}-{{/if}}{{#unless nothing.at.all}}-{{/unless}}', '--'],
  ['{{#with timeline}}x{{else}}-{{/with}}{{#each timeline.marks}}x{{else}}-{{/each}}', '--'],
  ['{{#each packages}}{{#each releases}}{{#each groups}}x{{else}}-{{/each}}{{/each}}{{/each}}', '-'],
  [inBody('{{#each items}}i{{/each}}{{#each spans}}s{{#with url}}u{{/with}}{{/each}}'), 'si'],
  [
    '{{#each releases as |one at|}}{{concat at one.label @first ../single this.anchor}}{{/each}}',
    '01.0.0truefalsev1.0.0',
  ],
  ['a\n  {{#each releases}}\n{{label}}\n  {{/each}}\nb', 'a\n1.0.0\nb'],
])('%s is no error', (template, expected) => {
  expect(notes(template)).toBe(expected);
});

test('one template can serve Debian and RPM, but one for notes cannot', () => {
  const template = '{{#with urgency}}{{this}}{{/with}}{{#each entries}}|{{#with offsetMinutes}}x{{/with}}{{/each}}';
  expect([packaging(renderDebian, template), packaging(renderRpm, template)]).toEqual(['medium|x', '|']);
  expect(() => packaging(renderDebian, '{{#each releases}}x{{/each}}')).toThrow(failure(1, '"releases"'));
});

test.each([
  ['{{markdown label}}', 'the helper "markdown" cannot use the value'],
  ['{{join label}}', 'the helper "join" cannot use the value'],
  ['{{#each}}x{{/each}}', 'the helper "each"'],
  ['{{#if a b}}x{{/if}}', 'exactly one argument'],
])('an error in %s gives its own line, and not that of the block around it', (call, words) => {
  expect(() => notes(`{{#each releases}}\n\n${call}\n{{/each}}`)).toThrow(failure(3, words));
});
