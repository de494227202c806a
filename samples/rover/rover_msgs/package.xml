<?xml version="1.0"?>
<package format="3">
  <name>rover_msgs</name>
  <version>1.2.0</version>
  <description>Messages of a rover</description>
  <maintainer email="rover@example.org">Rover Team</maintainer>
  <license>Apache-2.0</license>
  <url type="repository">https://example.org/rover/rover</url>
  <export>
    <build_type>ament_cmake</build_type>
  </export>
</package>
