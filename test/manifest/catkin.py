"""Reads a JSON list of manifests in base64. Prints for each why bloom's use of catkin_pkg fails on it, or null."""
import base64
import json
import sys
import tempfile

from catkin_pkg.package import parse_package


def refusal(file, content):
    file.seek(0)
    file.truncate()
    file.write(content)
    file.flush()
    try:
        package = parse_package(file.name, warnings=[])
        if package.package_format >= 3:
            package.evaluate_conditions({'ROS_VERSION': '2'})
        package.get_build_type()
    except Exception as error:
        return repr(error)


with tempfile.NamedTemporaryFile() as file:
    json.dump([refusal(file, base64.b64decode(content)) for content in json.load(sys.stdin)], sys.stdout)
