/** The gate that every route passes before a tag: `verify`, on the packages of the commit that gets the tag. */
import type { QuotedFinding } from '../check/finding';
import { unlessError } from '../text/errors';
import type { VersionFacts } from './facts';
import { findFaultsInNewSection } from './stamp';
import { packageName, packagesUnderTag } from './tag-scope';
import { verify, type CommittedPackage } from './verify';

/** The packages of a commit that have to be at the release's version. A new release of the whole repository may miss none. */
export function packagesInRelease(packages: CommittedPackage[], facts: VersionFacts): CommittedPackage[] {
  const { route, isWholeRepository, released, tag } = facts;
  const isWhole = route.kind === 'new' && isWholeRepository;
  const underTag = isWhole ? packages : ((tag === undefined ? undefined : packagesUnderTag(tag, packages)) ?? []);
  const isReleased = (pkg: CommittedPackage): boolean =>
    released.some(({ manifest }) => manifest.name === packageName(pkg));
  const judged = packages.filter((pkg) => !pkg.ignored && (isReleased(pkg) || underTag.includes(pkg)));
  return judged.length > 0 ? judged : packages.filter(isReleased);
}

/** What `rep132 verify` would say of the tag. */
export function verifyCommit(all: CommittedPackage[], facts: VersionFacts): QuotedFinding[] {
  const packages = packagesInRelease(all, facts);
  const otherPackages = all.filter((pkg) => !packages.includes(pkg));
  return verify({ tag: facts.tag ?? facts.version, packages, otherPackages });
}

export function isError({ severity }: { severity: string }): boolean {
  return severity === 'error';
}

/** What `verify` finds, and the faults in the sections about to be released. Those are errors, since they can still be fixed. */
export function findGateFindings(all: CommittedPackage[], facts: VersionFacts): QuotedFinding[] {
  const findings = verifyCommit(all, facts);
  const isKnown = ({ file, line, rule }: QuotedFinding): boolean =>
    findings.some((each) => isError(each) && each.file === file && each.line === line && each.rule === rule);
  const sectionFaults = packagesInRelease(all, facts).flatMap(({ changelog, settings, ignored }) => {
    const file = unlessError(changelog);
    return file && !ignored ? findFaultsInNewSection(file, facts.version, settings) : [];
  });
  const newFaults = sectionFaults.filter((fault) => !isKnown(fault));
  return [...findings, ...newFaults.map((fault): QuotedFinding => ({ ...fault, severity: 'error' }))];
}
