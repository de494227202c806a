import { execFileSync } from 'node:child_process';

/** The end-to-end tests run the built command. */
export default function build({ config }) {
  execFileSync(process.execPath, ['bin/build/build.js', ...(config.mode === 'install' ? [] : ['--no-types'])], {
    stdio: 'inherit',
  });
}
