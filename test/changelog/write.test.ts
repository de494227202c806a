import { expect, test } from 'vitest';
import { formatRstContent } from '../../src/changelog/write';
import { link, testWriting } from '../support/writing';

testWriting(25);

test('escapes nothing that is no markup', () => {
  const text = 'Keep 2 * 3, a | b, char* and snake_case';
  expect(formatRstContent([{ type: 'paragraph', spans: link(text) }], new Map())).toEqual([text]);
});
