"""Has bloom write debian/changelog in each of the given package folders, without the start-up of bloom-generate for each."""
import os
import sys

import em
import pkg_resources
from bloom.generators.debian.generator import get_changelogs
from catkin_pkg.package import parse_package

template = pkg_resources.resource_string('bloom.generators.debian', 'templates/cmake/changelog.em').decode()
for folder in sys.argv[1:]:
    package = parse_package(folder)
    name = 'ros-jazzy-' + package.name.replace('_', '-')
    text = em.expand(template, changelogs=get_changelogs(package, {}), Package=name, DebianInc='-1', Distribution='noble')
    os.makedirs(os.path.join(folder, 'debian'), exist_ok=True)
    with open(os.path.join(folder, 'debian', 'changelog'), 'w', encoding='utf-8') as changelog:
        changelog.write(text)
