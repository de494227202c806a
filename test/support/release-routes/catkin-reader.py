"""Reads commits as bloom does, with catkin_pkg. Each line of input is [repository, id], and gets one line of JSON."""
import contextlib
import io
import json
import os
import subprocess
import sys
import tarfile
import tempfile

from catkin_pkg.changelog import get_changelog_from_path
from catkin_pkg.package import parse_package
from catkin_pkg.packages import find_package_paths


def read_package(folder):
    try:
        manifest = parse_package(folder, warnings=[])
        changelog = get_changelog_from_path(folder)
        releases = changelog.foreach_version() if changelog else []
        sections = {version: '\n'.join(map(str, body)) for version, _, body in releases}
        return {'name': manifest.name, 'version': manifest.version, 'sections': sections if changelog else None}
    except (Exception, SystemExit) as error:
        return {'error': repr(error)}


def read_commit(repository, revision):
    archive = subprocess.run(['git', '-C', repository, 'archive', revision], capture_output=True, check=True).stdout
    with tempfile.TemporaryDirectory() as folder, tarfile.open(fileobj=io.BytesIO(archive)) as tar:
        tar.extractall(folder)
        packages = {path: read_package(os.path.join(folder, path)) for path in find_package_paths(folder)}
        return {'files': tar.getnames(), 'packages': packages}


for line in sys.stdin:
    with contextlib.redirect_stderr(io.StringIO()):
        answer = read_commit(*json.loads(line))
    print(json.dumps(answer), flush=True)
