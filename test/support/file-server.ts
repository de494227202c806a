import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { onTestFinished } from 'vitest';

const SERVER = `http.createServer(({ url }, reply) =>
  fs.readFile(path.join(process.argv[1], url), (error, bytes) => reply.writeHead(error ? 404 : 200).end(bytes)),
).listen(0, '127.0.0.1', function () { console.log('%s', this.address().port) })`;

/** Serves a folder on loopback until the test ends, and returns its URL. It has its own process, so a test can block. */
export async function serveFolder(folder) {
  const server = spawn(process.execPath, ['-e', SERVER, folder]);
  onTestFinished(() => server.kill());
  return `http://127.0.0.1:${parseInt(await once(server.stdout, 'data'))}`;
}
