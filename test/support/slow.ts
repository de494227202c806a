/** The options of a test that `npm test` skips and `npm run test:slow` runs. The only test of a guard must not get them. */
export const SLOW = { tags: 'slow' };
