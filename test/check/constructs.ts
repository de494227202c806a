/** Releases made of each construct of RST, at the top level and inside others. Each @ becomes a word of its own. */
import fc from 'fast-check';
import { release } from '../support/files';

// prettier-ignore
const INLINE = [
  '@', '*@* **@** ``@`` `@`', ':sub:`@` :code:`@` :math:`@`', 'https://example.org/@', '`@ <https://example.org/@>`_',
  '`@ <https://example.org/@>`__', '`link%`_\n\n.. _link%: https://example.org/@', '|sub%|\n\n.. |sub%| replace:: @',
  '|sub%|_\n\n.. |sub%| replace:: @\n.. _sub%: https://example.org/@', '|sub%|\n\n.. |sub%| replace:: `@ <https://example.org/@>`__',
  '@ [#note%]_\n\n.. [#note%] @', '@ [cite%]_\n\n.. [cite%] @',
];

// prettier-ignore
const LEAVES = [
  '.. image:: @.png', '.. figure:: @.png\n\n   @', '.. rubric:: @', '.. math::\n\n   @', '.. raw:: html\n\n   @', '.. code::\n\n   @',
  '.. deprecated:: @', '.. a comment', '.. contents::', '.. class:: wide\n\n@', '@::\n\n  @', '| @', '>>> @', ':@: @', '@\n  @',
  '.. csv-table::\n\n   @', '.. table:: @\n\n   ======  =\n   a       b\n   ======  =',
];

// prettier-ignore
const CONTAINERS = [
  '* ', '* ', '* ', '* @\n\n  ', '1. ', '#. @\n\n   ', '.. note:: @\n\n   ', '.. warning::\n\n   ', '.. admonition:: @\n\n   ',
  '.. topic:: @\n\n   ', '.. container::\n\n   ', '.. compound::\n\n   ', '.. class:: wide\n\n   ', '.. epigraph::\n\n   ',
];

function putInside(text, container) {
  const indent = ' '.repeat(container.split('\n').at(-1).length);
  return container + text.replace(/\n(?=.)/g, `\n${indent}`);
}

const construct = fc
  .tuple(
    fc.oneof(fc.constantFrom(...INLINE), fc.constantFrom(...INLINE, ...LEAVES)),
    fc.array(fc.constantFrom(...CONTAINERS), { maxLength: 2 }),
  )
  .map(([leaf, containers]) => containers.reduce(putInside, leaf));

/** In a bullet, catkin_pkg shows the text of a definition, which would hide that it drops the text of the link. */
const DEFINITION = /^ *\.\. [|_]sub.*$/gm;

export const releaseOfConstructs = fc.array(construct, { minLength: 1, maxLength: 2 }).map((constructs) => {
  let count = 0;
  const body = constructs.map((text, index) => text.replaceAll('%', index)).join('\n\n');
  const definitions = (body.match(DEFINITION) ?? []).map((line) => line.trim());
  const text = release('Start', '', body.replace(DEFINITION, ''), '', ...definitions);
  return text.replaceAll('@', () => `mark${count++}x`);
});
