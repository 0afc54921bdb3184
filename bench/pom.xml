<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.hunch</groupId>
    <artifactId>hunch-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>hunch-bench</artifactId>
  <name>Hunch workloads and benchmarks</name>

  <dependencies>
    <dependency>
      <groupId>dev.hunch</groupId>
      <artifactId>hunch</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
