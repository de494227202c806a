import { expect, test } from 'vitest';
import { compareDebianVersions, compareRpmVersions } from '../../src/emit/packaging/version-order';
import { holdVersionOrder } from '../support/packaging';
import { testWith } from '../support/programs';
import { SLOW } from '../support/slow';

test.each([
  ['1.2.0-1', '1.2.0-1.1'],
  ['1.2.0-1', '1.2.0-1ubuntu1'],
  ['1.2.0-1', '1.2.0-1+deb12u1'],
  ['1.2.0-1jammy', '1.2.0-1noble'],
  ['1.2.0-2', '1.2.0+dfsg-1'],
  ['1.2.0~rc1-9', '1.2.0-1'],
  ['9.0-1', '1:1.0-1'],
  ['1.2.0~git1-1', '1.2.0+git1-1'],
])('%s is below %s', (low, high) => {
  for (const compare of [compareDebianVersions, compareRpmVersions])
    expect([compare(low, high), compare(high, low)].map(Math.sign)).toEqual([-1, 1]);
});

testWith('dpkg')('the order is that of dpkg', SLOW, () => holdVersionOrder('dpkg', 150));
testWith('rpm')('the order is that of rpm', () => holdVersionOrder('rpm', 300));
