import { chmodSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { folderWith, ROOT } from '../support/files';
import { dpkgEntries, RPM_QUERY, splitRpmQuery } from '../support/oracles';
import { BIN, must, run, testWith } from '../support/programs';

const SAMPLE = join(ROOT, 'samples/rover/sonar_driver');

testWith(
  'dpkg-buildpackage',
  'dh',
  'lintian',
)('a real .deb carries every entry, and lintian finds no fault in them', () => {
  const folder = folderWith({
    'src/debian/control':
      'Source: sonar-driver\nSection: misc\nPriority: optional\nMaintainer: Rover Team <rover@example.org>\nBuild-Depends: debhelper-compat (= 13)\nRules-Requires-Root: no\n\nPackage: sonar-driver\nArchitecture: all\nDescription: Sonar driver\n It drives the sonar.\n',
    'src/debian/rules': '#!/usr/bin/make -f\n%:\n\tdh $@\n',
  });
  const cwd = join(folder, 'src');
  chmodSync(join(cwd, 'debian/rules'), 0o755);
  must(BIN, ['debian', SAMPLE, '--distribution', 'unstable', '--output', 'debian/changelog'], { cwd });
  must('dpkg-buildpackage', ['-b', '-d', '-us', '-uc'], { cwd });

  const deb = join(folder, 'sonar-driver_1.2.0-1_all.deb');
  must('dpkg-deb', ['-x', deb, join(folder, 'root')]);
  const entries = dpkgEntries(must('zcat', [join(folder, 'root/usr/share/doc/sonar-driver/changelog.Debian.gz')]));
  expect(entries.map(({ version }) => version)).toEqual(['1.2.0-1', '1.1.1-1', '1.1.0-1', '1.0.0-1']);
  expect(entries[0].text).toContain('Cuts false readings by 30%');
  const { stdout } = run('lintian', ['--pedantic', '--display-info', deb]);
  // The tag for the missing copyright file shows that lintian did look.
  expect(stdout).toContain('no-copyright-file');
  expect(stdout).not.toMatch(/changelog|closes/);
});

testWith('rpmbuild', 'rpmlint')('a real .rpm carries every entry, and rpmlint finds no fault in them', () => {
  const cwd = folderWith({
    'sonar-driver.spec':
      'Name: sonar-driver\nVersion: 1.2.0\nRelease: 1\nSummary: Sonar driver\nLicense: Apache-2.0\nBuildArch: noarch\n\n%description\nIt drives the sonar.\n\n%files\n',
  });
  must(BIN, ['rpm', SAMPLE, '--spec', 'sonar-driver.spec'], { cwd });
  must('rpmbuild', ['-bb', '--define', `_topdir ${cwd}`, '--define', `_dbpath ${cwd}/db`, 'sonar-driver.spec'], {
    cwd,
  });

  const rpm = join(cwd, 'RPMS/noarch', readdirSync(join(cwd, 'RPMS/noarch'))[0]);
  const entries = splitRpmQuery(must('rpm', ['--dbpath', `${cwd}/db`, '-qp', '--qf', RPM_QUERY, rpm]));
  expect(entries.map(({ version }) => version)).toEqual(['1.2.0-1', '1.1.1-1', '1.1.0-1', '1.0.0-1']);
  expect(entries[0].text).toContain('Cuts false readings by 30%\n');
  const { stdout } = run('rpmlint', [rpm, 'sonar-driver.spec'], { cwd });
  expect(stdout).toContain('1 packages and 1 specfiles checked');
  expect(stdout).not.toMatch(/changelog|controlchar|non-break/);
});
