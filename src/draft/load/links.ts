/** The links of one repository. */
import type { Span } from '../../changelog/model';
import type { Reporter } from '../../host/reporter';
import type { Manifest } from '../../manifest/model';
import { addressOf, chooseForge } from '../choose-project';
import { linker, readLinkTemplate } from '../links';

/** Makes the function that links `#12` and its like. When it first meets one, it warns if the sources disagree. */
export function makeLinker(
  packages: { manifest: Manifest; files: { manifest: string | undefined } }[],
  remotes: Map<string, string>,
  linkTemplates: string[] | undefined,
  reporter: Reporter,
): (text: string) => Span[] {
  const templates = (linkTemplates ?? []).map(readLinkTemplate);
  const { forge, dissent, otherRemote } = chooseForge(
    packages.map(({ manifest }) => manifest),
    remotes,
  );
  const link = linker(forge, templates);
  let told = templates.some(({ prefix }) => prefix === '#');
  const tell = (): void => {
    told = true;
    const choice = forge ? `links go to ${addressOf(forge)}` : 'nothing is linked';
    for (const { manifest, forge: other } of dissent) {
      reporter.warn(packages.find((own) => own.manifest === manifest)?.files.manifest, {
        message: `this names ${addressOf(other)}, unlike the remotes or the other packages, so ${choice}. Correct the URL, or add the right project as the remote "upstream".`,
      });
    }
    if (otherRemote)
      reporter.warn(undefined, {
        message: `the remote is ${addressOf(otherRemote)}, but most packages name another project, so ${choice}. If that is wrong, add the right one as the remote "upstream".`,
      });
  };
  return (text) => {
    if (!told && /[#!]\d/.test(text)) tell();
    return link(text);
  };
}
