"""Reads a JSON list of texts, and prints what docutils, or the reader that the argument names, makes of each."""
import base64
import contextlib
import io
import json
import re
import sys
import tempfile

from docutils import core, nodes

CONSTRUCTS = {
    'table': 'no-table', 'definition_list': 'no-definition-list', 'field_list': 'no-field-list',
    'option_list': 'no-option-list', 'literal_block': 'no-literal-block', 'line_block': 'no-line-block',
    'block_quote': 'no-block-quote', 'doctest_block': 'no-doctest-block', 'section': 'no-subsection',
}


def shown(node):
    if node.tagname in ('system_message', 'comment', 'substitution_definition'):
        return []
    return [node] + [each for child in node.children for each in shown(child)]


def by_docutils(text):
    log = io.StringIO()
    settings = {'warning_stream': log, 'halt_level': 5, 'doctitle_xform': False, 'docinfo_xform': False,
                'file_insertion_enabled': False, 'syntax_highlight': 'none'}
    try:
        tree = core.publish_doctree(text, settings_overrides=settings)
    except Exception:  # docutils crashes on a few documents, which then say nothing about us
        return None
    first = next((each for each in tree.findall(nodes.section) if not each[0].astext().startswith('Changelog')), None)
    inside = shown(first)[1:] if first else []
    return {
        'warnings': [line.split(') ', 1)[1] for line in log.getvalue().splitlines() if line.startswith('<string>')],
        'constructs': sorted({CONSTRUCTS[each.tagname] for each in inside if each.tagname in CONSTRUCTS}),
        'text': ' '.join(each.astext() for each in inside if isinstance(each, nodes.Text)),
        'paragraphs': [each.astext() for each in inside if isinstance(each, nodes.paragraph)],
        'links': [each['refuri'] for each in inside if isinstance(each, nodes.reference) and 'name' in each and 'refuri' in each],
    }


def by_sections(text):
    """The text of each version, with its subsections and the addresses of its links."""
    def version_of(node):
        return node.tagname == 'section' and re.match(r'\d+\.\d+\.\d+(?= |$)', node[0].astext())

    def text_of(node):
        if version_of(node) or not shown(node):
            return ''
        if isinstance(node, nodes.Text):
            return node.astext()
        return ' '.join([*map(text_of, node.children), node.get('refuri', '') if node.tagname == 'reference' and 'name' in node else ''])

    settings = {'warning_stream': io.StringIO(), 'halt_level': 5, 'doctitle_xform': False, 'file_insertion_enabled': False}
    sections = core.publish_doctree(text, settings_overrides=settings).findall(version_of)
    return {version_of(each)[0]: ' '.join(map(text_of, each.children[1:])) for each in sections}


def by_catkin(text):
    from catkin_pkg.changelog import Changelog, populate_changelog_from_rst
    try:
        with contextlib.redirect_stderr(io.StringIO()):
            releases = populate_changelog_from_rst(Changelog(), text).foreach_version(reverse=True)
    except Exception:  # bloom crashes on this document
        return None
    return [{'version': version, 'date': date.isoformat(), 'text': '\n'.join(map(str, body))} for version, date, body in releases]


def by_bloom(encoded):
    """The versions that bloom gets from a file's bytes, given in Base64, or what it crashes with."""
    from catkin_pkg.changelog import get_changelog_from_path
    with tempfile.NamedTemporaryFile() as file, contextlib.redirect_stderr(io.StringIO()):
        file.write(base64.b64decode(encoded))
        file.flush()
        try:
            return {'versions': [version for version, _, _ in get_changelog_from_path(file.name).foreach_version()]}
        except (Exception, SystemExit) as error:
            return {'crash': repr(error)}


def by_dateutil(written):
    from dateutil import parser
    try:
        with contextlib.redirect_stderr(io.StringIO()):
            return parser.parse(written).date().isoformat()
    except ValueError:
        return None


READERS = {'docutils': by_docutils, 'sections': by_sections, 'catkin': by_catkin, 'bloom': by_bloom, 'dateutil': by_dateutil}
reader = READERS[sys.argv[1] if sys.argv[1:] else 'docutils']
json.dump([reader(text) for text in json.load(sys.stdin)], sys.stdout)
