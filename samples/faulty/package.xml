<?xml version="1.0"?>
<package format="3">
  <name>wheel_odometry</name>
  <version>0.2.0</version>
  <description>A package whose changelog has faults</description>
  <maintainer email="rover@example.org">Rover Team</maintainer>
  <license>Apache-2.0</license>
  <url type="repository">https://example.org/rover/rover</url>
  <export>
    <build_type>ament_cmake</build_type>
  </export>
</package>
