'use strict';
// Loads the command's bundles with the bytecode that the build saved for them, which spares V8 the compiling.
const { Script } = require('node:vm');

/**
 * A cache file starts with the Node that made it and a copy of its bundle, and is used only if both are the same now.
 * V8 itself compares just the length of the source, so it would run old code for a bundle that was edited.
 */
function labelOf(source) {
  const { version, versions, platform, arch } = process;
  return Buffer.concat([Buffer.from(`${version} ${versions.v8} ${platform} ${arch} ${source.length}\n`), source]);
}

function bytecodeFor(source, readCache) {
  try {
    const [cache, label] = [readCache(), labelOf(source)];
    return label.equals(cache.subarray(0, label.length)) ? cache.subarray(label.length) : undefined;
  } catch {
    return undefined;
  }
}

/** `read` gives the bytes of a file by its path in dist/. */
exports.bundleLoader = (read) => {
  const loaded = new Map();
  const load = (name) => {
    if (!loaded.has(name)) {
      const source = read(name);
      const cachedData = bytecodeFor(source, () => read(`${name}.cache`));
      const script = new Script(`(function(module,exports,require){${source}\n})`, { filename: name, cachedData });
      const module = { exports: {} };
      script.runInThisContext()(module, module.exports, (id) =>
        id.startsWith('./') ? load(id.slice(2)) : require(id),
      );
      loaded.set(name, { source, script, module });
    }
    return loaded.get(name).module.exports;
  };
  return {
    load,
    // check is run most, and on one file the start is most of its time. So it has a bundle without the other commands.
    run: (args = []) =>
      load(args[0] === 'check' ? 'cli-check.js' : 'cli.js').main(args, () =>
        read('THIRD-PARTY-NOTICES.txt').toString(),
      ),
    /** The name and the bytes of a cache file for each bundle that has run, with all that V8 has compiled of it. */
    caches: () =>
      [...loaded].map(([name, { source, script }]) => [
        `${name}.cache`,
        Buffer.concat([labelOf(source), script.createCachedData()]),
      ]),
  };
};
