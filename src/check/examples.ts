/** Builders for the examples that each rule shows. */

export function section(title: string, ...body: string[]): string {
  return `${[title, '-'.repeat(title.length), ...body].join('\n')}\n`;
}

/** Release 1.0.0 with these lines. */
export function release(...body: string[]): string {
  return section('1.0.0 (2024-01-10)', ...body);
}

/** Empty sections with these titles. */
export function sections(...titles: string[]): string {
  return titles.map((title) => section(title)).join('\n');
}

export function manifest({ name = 'sonar', version = '1.0.0', email = 'team@example.org' } = {}): string {
  const lines = [
    `<name>${name}</name>`,
    `<version>${version}</version>`,
    `<maintainer email="${email}">Sonar Team</maintainer>`,
    '<description>A driver</description>',
    '<license>MIT</license>',
  ];
  return `<package format="3">\n${lines.map((line) => `  ${line}\n`).join('')}</package>\n`;
}

/** A valid package, with `files` added or replaced. */
export function packageWith(files: Record<string, string> = {}): Record<string, string> {
  return { 'package.xml': manifest(), 'CHANGELOG.rst': release('* First release'), ...files };
}
