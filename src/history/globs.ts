/** The glob patterns of `generate.excludePaths` and `generate.includePaths`. */
import type Picomatch from 'picomatch';
import { foldersAbove } from '../text/folders';

/** Takes the paths by which one file is known, and tells whether the patterns match it. */
export type FileTest = (paths: string[]) => boolean;

/** A glob that matches a folder matches all in it. A glob that starts with `!` makes an exception from the others. */
export function compileGlobs(globs: string[]): FileTest {
  const picomatch = require('picomatch') as typeof Picomatch;
  const compile = (patterns: string[]): FileTest => {
    const trimmed = patterns.map((pattern) => pattern.replace(/^\/|\/$/g, '')).filter(Boolean);
    const matches = picomatch(trimmed, { dot: true });
    return (paths) => paths.some((path) => [path, ...foldersAbove(path)].some((each) => each !== '' && matches(each)));
  };
  const isException = (glob: string): boolean => /^!(?!\()/.test(glob);
  const isMatched = compile(globs.filter((glob) => !isException(glob)));
  const isExcepted = compile(globs.filter(isException).map((glob) => glob.slice(1)));
  return (paths) => isMatched(paths) && !isExcepted(paths);
}
