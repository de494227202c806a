'use strict';
// Stands in for the parts of GitHub's REST API that the Action uses, on loopback, for one bare repository.
const { once } = require('node:events');
const { createServer } = require('node:http');
const { text } = require('node:stream/consumers');
const { URL } = require('node:url');
const { changeState, findRef, git, REPOSITORY, TOKEN } = require('./state.js');

const NOT_FOUND = [404, { message: 'Not Found' }];
const invalid = (message) => [422, { message: 'Validation Failed', errors: [{ message }] }];

function listPulls({ pulls }, query) {
  const matches = (name, value) => !query.has(name) || query.get(name) === value;
  const size = Math.min(Number(query.get('per_page') ?? 30), 100);
  return pulls
    .filter(({ state }) => state === (query.get('state') ?? 'open'))
    .filter(({ head, base }) => matches('head', head.label) && matches('base', base.ref))
    .reverse()
    .slice(0, size);
}

function openPull(remote, { pulls }, { head, base, title, body }) {
  if (!findRef(remote, `refs/heads/${head}`)) return invalid('head is invalid');
  const label = `${REPOSITORY.split('/')[0]}:${head}`;
  if (pulls.some((pull) => pull.state === 'open' && pull.head.label === label && pull.head.repo.id === 1))
    return invalid('A pull request already exists');
  const number = pulls.length + 1;
  pulls.push({
    number,
    html_url: `https://github.example/${REPOSITORY}/pull/${number}`,
    state: 'open',
    merged_at: null,
    title,
    body,
    head: { label, ref: head, repo: { id: 1 } },
    base: { ref: base, sha: findRef(remote, `refs/heads/${base}`), repo: { id: 1 } },
  });
  return [201, pulls.at(-1)];
}

function createRelease(remote, { releases }, release) {
  const tag = release.tag_name;
  if (releases.some((each) => each.tag_name === tag)) return invalid('tag_name already exists');
  // Like GitHub, it makes a missing tag on the default branch.
  if (!findRef(remote, `refs/tags/${tag}`)) git(remote, 'tag', tag, 'HEAD');
  releases.push({ make_latest: 'true', ...release });
  return [201, releases.at(-1)];
}

/** Returns the status and the data. `route` is such as "GET pulls". */
function answer(remote, state, route, query, data) {
  const most = route === 'POST releases' ? 125_000 : 65_536;
  if (data.body?.length > most) return invalid(`body is too long (maximum is ${most} characters)`);
  if (route === 'GET pulls') return [200, listPulls(state, query)];
  if (route === 'POST pulls') return openPull(remote, state, data);
  if (route === 'POST releases') return createRelease(remote, state, data);
  const [, start, name] = /^(PATCH pulls|GET releases\/tags|GET git\/ref)\/(.+)/.exec(route) ?? [];
  let found;
  if (start === 'PATCH pulls') found = state.pulls[name - 1] && Object.assign(state.pulls[name - 1], data);
  if (start === 'GET releases/tags') found = state.releases.find((each) => each.tag_name === name);
  if (start === 'GET git/ref') found = findRef(remote, `refs/${name}`) && { ref: `refs/${name}` };
  return found ? [200, found] : NOT_FOUND;
}

function refuse({ method, headers }, route, permissions) {
  if (headers.authorization !== `Bearer ${TOKEN}`) return [401, { message: 'Bad credentials' }];
  const isAllowed =
    method === 'GET' || permissions[route.includes(' pulls') ? 'pull-requests' : 'contents'] === 'write';
  return isAllowed ? undefined : [403, { message: 'Resource not accessible by integration' }];
}

/** `permissions` are those of the workflow. `intercept` gets each route, and can return [status, data, headers]. */
exports.startApi = async (remote, permissions, intercept = () => undefined) => {
  const server = createServer(async (request, response) => {
    const { pathname, searchParams } = new URL(request.url, 'http://127.0.0.1');
    const route = `${request.method} ${decodeURIComponent(pathname).replace(`/api/v3/repos/${REPOSITORY}/`, '')}`;
    const sent = JSON.parse((await text(request)) || '{}');
    const [status, data, headers] =
      refuse(request, route, permissions) ??
      intercept(route) ??
      changeState(remote, (state) => answer(remote, state, route, searchParams, sent));
    response.writeHead(status, { 'content-type': 'application/json', ...headers }).end(JSON.stringify(data));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { url: `http://127.0.0.1:${server.address().port}/api/v3`, stop: () => server.close() };
};
