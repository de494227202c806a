/** The debian/changelog.em that makes bloom call rep132. */

/** The first line of the template. It tells our template from one that a person wrote. */
const FIRST_LINE = '@# Written by "rep132 bloom-overlay", which replaces this file when it runs again.';

/**
 * An empy template, the same for every package: no name or path is put into it, and empy does not expand what a template
 * prints. The work is in one function with its own imports, because empy runs a block with separate local variables, which
 * a nested scope cannot see. The file that it writes is the one that bloom is about to write.
 */
export const BLOOM_TEMPLATE = String.raw`${FIRST_LINE}
@# It gives the entries that bloom made to "rep132 debian --update", which adds the text that they lack.
@{
def complete_changelog(package, increment, distribution, entries):
    import io
    import subprocess
    import sys

    path = 'debian/changelog'
    form = u'%s (%s%s%s) %s; urgency=high\n\n%s\n\n -- %s <%s>  %s\n'
    text_of_bloom = u'\n'.join(
        form % (package, version, increment, distribution, distribution, changes, name, email, date)
        for version, date, changes, name, email in entries)
    try:
        with io.open(path, 'w', encoding='utf-8') as changelog:
            changelog.write(text_of_bloom)
        subprocess.check_call(['rep132', 'debian', '--update', path])
        with io.open(path, encoding='utf-8') as changelog:
            return changelog.read()
    except subprocess.CalledProcessError:
        cause = 'rep132 failed. Correct the error above'
    except EnvironmentError as error:
        cause = 'rep132 could not be run (%s). Install it' % error
    sys.stderr.write(
        'warning: the changelog of %s has only the text from bloom, because %s, and release again.\n' % (package, cause))
    return text_of_bloom
}@
@(complete_changelog(Package, DebianInc, Distribution, changelogs))@
`;

export function isOurBloomTemplate(text: string): boolean {
  return text.startsWith(FIRST_LINE);
}
