import { Judge } from './judge';
import { Maintainer } from './maintainer';
import { World } from './world';

/** Plays a history in an empty folder, and returns the names of the pushed tags. A failure shows every command so far. */
export async function play(folder, history, catkin) {
  const world = new World(folder, history);
  const judge = new Judge(world, catkin);
  try {
    for (const plan of history.releases) {
      world.isOvertaken = false;
      const maintainer = new Maintainer(world, judge, world.first, structuredClone(plan));
      await maintainer.prepare();
      await maintainer.reachRelease();
    }
  } catch (error) {
    const log = world.log.filter(Boolean).join('\n');
    throw new Error(`${error.message}\n\n${JSON.stringify(history)}\n\n${log}`, { cause: error });
  }
  return [...judge.pushedTags.keys()];
}
