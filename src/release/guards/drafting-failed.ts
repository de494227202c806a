import type { RemoteFacts } from '../facts';
import { isError } from '../gate';
import { stop, type Guard } from './guard';

export const draftingFailed: Guard<RemoteFacts> = {
  id: 'drafting-failed',
  routes: ['new'],
  help: '`--generate` cannot write into a changelog. Fix the errors above this line, and commit.',
  check: ({ messages }) => (messages.some(isError) ? stop('nothing was released, because of the errors above.') : []),
  wrong: { 'the errors above': { messages: [{ severity: 'error' }] } },
};
