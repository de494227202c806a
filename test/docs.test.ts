import { expect, test } from 'vitest';
import { configSchema } from '../src/check/config';
import { rulesPage } from '../src/check/manual';
import { toJson } from '../src/text/strings';

test('the generated docs are current ("npm run docs" writes them)', async () => {
  await expect(rulesPage()).toMatchFileSnapshot('../docs/rules.md');
  await expect(toJson(configSchema())).toMatchFileSnapshot('../docs/config.schema.json');
});
