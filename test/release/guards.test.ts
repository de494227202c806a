/** Runs the examples that each guard has. They are facts, so no git runs. */
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { runGuards } from '../../src/release/guards/guard';
import { GUARDS } from '../../src/release/guards/registry';
import { planRelease } from '../../src/release/plan';
import { ROOT } from '../support/files';
import { factsOf } from '../support/release-facts';

describe.each(GUARDS)('$id', (guard) => {
  const say = (example) => runGuards([guard], factsOf(example, guard.routes[0]));

  test.each(Object.entries(guard.wrong))('says "%s"', (words, example) => {
    const problems = say(example);
    const said = problems.map(({ severity, message, line = '' }) => `:${line}: ${severity}: ${message}`).join('\n');
    expect(said).toContain(words);
    expect(said).not.toContain('undefined');
    expect(problems.at(-1).guard).toBe(said.includes('error: ') ? guard.id : undefined);
  });

  test('is silent where nothing is wrong', () => {
    expect(Object.keys(guard.wrong)).not.toEqual([]);
    for (const example of [...guard.routes.map((kind) => ({ route: { kind } })), ...(guard.right ?? [])])
      expect(say(example), JSON.stringify(example)).toEqual([]);
  });
});

test('each guard is in a file that is named after its id, and in the registry once', () => {
  const files = readdirSync(join(ROOT, 'src/release/guards')).filter((name) => !/^(?:guard|registry)\.ts$/.test(name));
  expect(GUARDS.map(({ id }) => `${id}.ts`).sort()).toEqual(files.sort());
});

test('the first guard that stops ends the plan, and the warnings before it are kept', () => {
  const example = { unreachable: { address: 'origin' }, version: '0.9.0', uncommitted: [{}] };
  expect(planRelease(factsOf(example, 'new'))).toEqual({
    problems: [expect.objectContaining({ severity: 'warning' }), expect.objectContaining({ guard: 'version-lower' })],
  });
});
