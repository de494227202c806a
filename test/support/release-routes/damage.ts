/** Ways to break a package.xml or a changelog so that bloom refuses it, and their repair. */
export const BAD_DEPENDENCY = '<run_depend>other</run_depend>';

const DAMAGE = [
  { file: 'sonar/package.xml', before: '</package>', text: BAD_DEPENDENCY },
  { file: 'sonar/package.xml', before: '</package>', text: '<export>' },
  { file: 'sonar/package.xml', before: '</name>', text: ' Two' },
  { file: 'sonar/CHANGELOG.rst', before: '1.0.0 (', text: '9.0.0 (2024-03-01)\n------------------\n* Ahead\n\n' },
  { file: 'sonar/CHANGELOG.rst', before: '1.0.0 (', text: '1.0.0 (2023-03-01)\n------------------\n* Twice\n\n' },
  { file: 'sonar/CHANGELOG.rst', before: '* First release', text: '* Old\n  ---------\n' },
];

/** Returns the path of the file that it broke. */
export function breakFile(clone, index) {
  const { file, before, text } = DAMAGE[index];
  clone.edit(file, (content) => (content.includes(text) ? content : content.replace(before, text + before)));
  return file;
}

export function repairFile(clone, path) {
  for (const { text } of DAMAGE.filter(({ file }) => file === path))
    clone.edit(path, (content) => content.replaceAll(text, ''));
}
