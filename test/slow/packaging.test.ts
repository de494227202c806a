import { holdDebianUpdates, holdSpecUpdates, holdVersionOrder } from '../support/packaging';
import { testWith } from '../support/programs';

testWith('dpkg')('the order of versions is that of dpkg', () => holdVersionOrder('dpkg', 2000));
testWith('rpm')('the order of versions is that of rpm', () => holdVersionOrder('rpm', 2000));
testWith('dpkg-parsechangelog')('any debian/changelog is refused or soundly updated', () => holdDebianUpdates(1000));
testWith('rpmspec')('any spec is refused or soundly updated', () => holdSpecUpdates(200));
