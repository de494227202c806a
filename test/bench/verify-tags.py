"""Prints, as JSON, what catkin_pkg finds wrong with a release. The arguments are the extracted tag's folder and its name."""
import json
import os
import re
import sys

from catkin_pkg.changelog import get_changelog_from_path
from catkin_pkg.package import parse_package
from catkin_pkg.packages import find_package_paths, find_packages, verify_equal_package_versions


def numbers(version):
    return [int(part) for part in version.split('.')]


def changelog_faults(folder, package):
    # bloom runs in the package's folder, and docutils looks for included files from there.
    os.chdir(folder)
    path = 'CHANGELOG.rst'
    if not os.path.exists(path):
        return []
    try:
        sections = list(get_changelog_from_path(path).foreach_version(reverse=True))
        for _, date, entries in sections:
            date.strftime('%s')
            for entry in entries:
                str(entry)
    except Exception:
        return ['changelog crashes']
    if package and any(numbers(version) > numbers(package.version) for version, _, _ in sections):
        return ['newer section']
    return []


def license_faults(folder, package):
    """bloom's Debian generator opens each licence file, on a branch that holds only the package's folder."""
    paths = [os.path.normpath(os.path.join(folder, each.file)) for each in package.licenses if each.file is not None]
    found = all(path.startswith(os.path.normpath(folder) + os.sep) and os.path.isfile(path) for path in paths)
    return [] if found else ['licence file missing']


def find_faults(root, tag):
    """A fault of one package has that package's folder after its kind."""
    folders = find_package_paths(root)
    if not folders:
        return ['no package']
    faults = []
    packages = []
    for folder in folders:
        try:
            package = parse_package(os.path.join(root, folder), warnings=[])
            packages.append(package)
            kinds = [] if package.name == package.name.lower() else ['capitals in a name']
            kinds += license_faults(os.path.join(root, folder), package)
        except Exception:
            package = None
            kinds = ['package.xml refused']
        kinds += changelog_faults(os.path.join(root, folder), package)
        faults += ['%s: %s' % (kind, folder) for kind in kinds]

    if len(packages) == len(folders):
        try:
            find_packages(root, warnings=[])
        except RuntimeError:
            faults.append('duplicate name')
    try:
        verify_equal_package_versions(packages)
    except RuntimeError:
        faults.append('mixed versions')
    tag_number = re.search(r'\d+(\.\d+)+', tag).group()
    if packages and all(numbers(package.version) != numbers(tag_number) for package in packages):
        faults.append('tag of another version')
    return faults


print(json.dumps(find_faults(*sys.argv[1:])))
