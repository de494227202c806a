/** What can happen around a release. Each event gets the maintainer whose release it is. */
import { add } from '../../../src/commands/index';
import { manifest, write } from '../files';
import { call } from '../repository';
import { breakFile, repairFile } from './damage';

const readVersion = (clone) => /<version>(.*)</.exec(clone.read('sonar/package.xml'))[1];

function reword(clone) {
  clone.edit('sonar/CHANGELOG.rst', (text) => text.replace(/^\* (?!First|Old|Ahead|Twice).*/m, '$&, as reviewed'));
}

/** The colleague edits the release branch in a clone of their own, and pushes. */
function pushAsColleague({ world, plan }, subject, edit) {
  const clone = world.updateSecondClone(plan.branch);
  edit(clone);
  clone.sh(`git add -A; git commit -q --allow-empty -m "${subject}"; git push -q`);
}

function addPackage(maintainer, findVersion) {
  pushAsColleague(maintainer, 'Add radar', (clone) => {
    if (clone.has('radar')) return;
    write(clone.root, { 'radar/package.xml': manifest({ name: 'radar', version: findVersion(clone) }) });
  });
}

async function releaseAsColleague(maintainer, branch) {
  const colleague = maintainer.makeColleague(branch);
  maintainer.world.isOvertaken = true;
  colleague.work = colleague.clone.commitChange('Repair');
  colleague.clone.sh('git push -q');
  await colleague.reachRelease();
}

export const EVENTS = {
  sparseCheckout: ({ clone }) => clone.sh('git sparse-checkout set sonar'),

  commitFix: ({ clone, expectedChanges }) => expectedChanges.push(clone.commitChange('Correction')),

  reword({ clone }) {
    reword(clone);
    clone.commit('Reword an entry');
  },

  async addNextEntry({ clone }) {
    const { subject } = clone.writeChange('Feature');
    await call(clone, add, { path: 'sonar', text: subject });
    clone.commit(subject);
  },

  breakFile({ clone, world }) {
    breakFile(clone, world.history.damage);
    clone.commit('Address the review');
  },

  breakAndFixFile({ clone, world }) {
    const path = breakFile(clone, world.history.damage);
    clone.commit('Address the review');
    repairFile(clone, path);
    clone.commit('Repair what the review broke');
  },

  pushBranch(maintainer) {
    if (maintainer.isBranchProtected) return;
    maintainer.clone.trySh('git push -q --no-follow-tags');
    maintainer.hasPushedByHand = true;
  },

  /** Merges the release branch into that of the pull request. */
  catchUp: ({ clone, plan }) =>
    clone.trySh(`git fetch -q; git merge -q --autostash origin/${plan.branch} || git merge --abort`),

  async releaseTooEarly(maintainer) {
    maintainer.clone.sh('git push -q --no-follow-tags');
    await maintainer.runRelease({ nonInteractive: true });
  },

  async finishTooEarly(maintainer) {
    maintainer.clone.sh('git push -q --no-follow-tags');
    await maintainer.runRelease({ finish: true, nonInteractive: true });
  },

  colleagueCommits: (maintainer) =>
    pushAsColleague(maintainer, 'Tune a filter', (clone) => clone.writeChange('Tuning')),
  colleagueRewords: (maintainer) => pushAsColleague(maintainer, 'Reword an entry', reword),
  colleagueAddsPackage: (maintainer) => addPackage(maintainer, readVersion),
  colleagueAddsPackageAtZero: (maintainer) => addPackage(maintainer, () => '0.0.0'),
  colleagueRemovesPackage: (maintainer) =>
    pushAsColleague(maintainer, 'Drop lidar', (clone) => clone.sh('rm -rf lidar')),
  colleagueReleases: (maintainer) => releaseAsColleague(maintainer, maintainer.plan.branch),
  colleagueReleasesOtherBranch: (maintainer) =>
    releaseAsColleague(maintainer, maintainer.plan.branch === 'main' ? 'jazzy' : 'main'),

  async colleagueFinishes(maintainer) {
    const colleague = maintainer.makeColleague(maintainer.plan.branch);
    Object.assign(colleague, { work: maintainer.work, expectedChanges: maintainer.expectedChanges });
    await colleague.reachRelease({ finish: true });
  },

  /** Puts the manifests and changelogs back as they were before the release, unless a tag has been pushed since. */
  colleagueReverts(maintainer) {
    const { world, judge, work, commitBeforeRelease } = maintainer;
    if (judge.isReleased(work)) return;
    world.isOvertaken = true;
    pushAsColleague(maintainer, 'Revert the release', (clone) =>
      clone.sh(`git diff --name-only --no-renames --diff-filter=M ${commitBeforeRelease} -- '*/package.xml' '*/CHANGELOG.rst' |
        xargs -r git checkout -q ${commitBeforeRelease} --`),
    );
  },
};
