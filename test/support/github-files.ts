import { buildSync } from 'esbuild';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { folderWith, ROOT } from './files';

/** GitHub's own parser, as two functions from the text of a file to its errors. */
export function githubParser() {
  // Its package imports JSON in a way that Node does not take, so it is bundled first.
  const outfile = join(folderWith(), 'parser.cjs');
  const contents = `export { parseAction } from '@actions/workflow-parser/actions/action-parser';
    export { parseWorkflow } from '@actions/workflow-parser'`;
  buildSync({ stdin: { contents, resolveDir: ROOT }, bundle: true, platform: 'node', outfile, logLevel: 'error' });
  const { parseAction, parseWorkflow } = createRequire(import.meta.url)(outfile);
  const silent = { error() {}, info() {}, verbose() {} };
  const errorsBy = (parse) => (content) => parse({ name: 'a.yml', content }, silent).context.errors.getErrors();
  return { errorsInAction: errorsBy(parseAction), errorsInWorkflow: errorsBy(parseWorkflow) };
}
