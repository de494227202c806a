/** One Python process that reads the commits of all histories, since loading catkin_pkg takes longer than a history. */
import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { ENV, PYTHON } from '../programs';

export function startCatkinReader() {
  const script = join(import.meta.dirname, 'catkin-reader.py');
  const python = spawn(PYTHON, [script], { env: ENV, stdio: ['pipe', 'pipe', 'inherit'] });
  const answers = createInterface({ input: python.stdout })[Symbol.asyncIterator]();
  return {
    /** The `files` of a commit or tag, and its `packages` by folder. One that bloom refuses has only an `error`. */
    async read(repository, id) {
      python.stdin.write(`${JSON.stringify([repository, id])}\n`);
      const { done, value } = await answers.next();
      if (done) throw new Error(`${script} has ended. Is python3-catkin-pkg installed?`);
      return JSON.parse(value);
    },
    stop: () => python.stdin.end(),
  };
}
