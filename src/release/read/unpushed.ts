/** Tells the releases apart whose push has failed. Each branch, and each package with tags of its own, can have one. */
import { isAncestor } from '../../git/commits';
import { readUnpushed, type Unpushed } from '../../git/unpushed';
import { isDistro, namesBranch, namesDistro } from '../../history/branches';
import type { Repository } from '../../history/load/repository';
import { candidateTags, packageInTag, parseTagName } from '../../history/tags';
import type { EditablePackage } from '../../workspace/editable';

/** What is released now. */
interface Selection {
  repository: Repository;
  packages: EditablePackage[];
  branch: string | undefined;
}

/** Whether a tag names another package or another distribution than the ones that are released now. */
function namesOtherRelease({ repository, packages, branch }: Selection, name: string): boolean {
  const tag = parseTagName(name);
  if (!tag) return false;
  const distro = tag.words.find(isDistro);
  if (distro !== undefined && branch !== undefined && namesDistro(branch) && !namesBranch(distro, branch)) return true;
  return packages.every((pkg) => {
    const owner = repository.loadTagOwner(pkg, branch);
    return packageInTag(tag, owner.siblings) !== undefined && candidateTags([tag], owner).length === 0;
  });
}

function isOnlyOnOtherBranch({ repository }: Selection, tagName: string): boolean {
  const { tags, branches } = repository.readRefs();
  const tag = tags.find(({ name, reached }) => name === tagName && !reached);
  return !!tag && branches.some(({ remote, commit }) => !remote && isAncestor(repository.root, tag.commit, commit));
}

/** The recorded release that has the version of the packages, or else the newest one that can be theirs. */
export function findOwnUnpushed(selection: Selection): Unpushed | undefined {
  const { repository, packages } = selection;
  const recorded = readUnpushed(repository.facts).filter(({ tag }) => !namesOtherRelease(selection, tag));
  return recorded.find(({ version }) => packages.some(({ manifest }) => manifest.version === version)) ?? recorded[0];
}

/** The recorded releases that are still unfinished once the release with the tag `ownTag` is done. */
export function listOtherUnpushed(selection: Selection, ownTag: string | undefined): Unpushed[] {
  return readUnpushed(selection.repository.facts).filter(
    ({ tag }) => tag !== ownTag && (namesOtherRelease(selection, tag) || isOnlyOnOtherBranch(selection, tag)),
  );
}
