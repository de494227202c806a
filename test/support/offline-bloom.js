'use strict';
// Keeps the real bloom off the network: its index and rosdep's sources are local files, and an empty ~/.bloom stops its
// check for updates.
const { execFileSync } = require('node:child_process');
const { mkdirSync, symlinkSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');

/** Fills the folder `home`, and returns the environment for bloom, with rep132 on the path. rosdep knows only `keys`. */
exports.prepareOfflineBloom = (home, keys = ['cmake']) => {
  const files = {
    '.bloom': '',
    '.gitconfig': '[user]\nname = Dev One\nemail = one@example.org\n',
    'index.yaml': JSON.stringify({
      type: 'index',
      version: 4,
      distributions: {
        jazzy: {
          distribution: ['jazzy.yaml'],
          distribution_status: 'active',
          distribution_type: 'ros1',
          python_version: 3,
        },
      },
    }),
    'jazzy.yaml': JSON.stringify({
      type: 'distribution',
      version: 2,
      release_platforms: { ubuntu: ['noble'], rhel: ['9'] },
      repositories: {},
    }),
    'keys.yaml': JSON.stringify(Object.fromEntries(keys.map((key) => [key, { ubuntu: ['cmake'], rhel: ['cmake'] }]))),
    'sources/local.list': `yaml file://${home}/keys.yaml\n`,
    // bloom's spec calls %cmake3, which Debian's rpm lacks.
    '.rpmmacros': `%cmake3 cmake\n%_topdir ${home}/rpmbuild\n%_dbpath ${home}/rpmdb\n`,
  };
  mkdirSync(join(home, 'sources'), { recursive: true });
  for (const [path, text] of Object.entries(files)) writeFileSync(join(home, path), text);
  symlinkSync(join(__dirname, '../../bin/rep132.js'), join(home, 'rep132'));
  const env = {
    HOME: home,
    PATH: `${home}:${process.env.PATH}`,
    GIT_CONFIG_GLOBAL: join(home, '.gitconfig'),
    ROSDISTRO_INDEX_URL: `file://${home}/index.yaml`,
    ROSDEP_SOURCE_PATH: join(home, 'sources'),
    TZ: 'UTC',
  };
  execFileSync('rosdep', ['update'], { env, stdio: 'pipe' });
  return env;
};
