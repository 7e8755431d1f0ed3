<?xml version="1.0" encoding="UTF-8"?>
<!-- Fetches one Hadoop artifact and what it needs. Its name and version come as -D options. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>dev.whittle</groupId>
  <artifactId>hadoop-jars</artifactId>
  <version>0</version>
  <packaging>pom</packaging>

  <dependencies>
    <dependency>
      <groupId>org.apache.hadoop</groupId>
      <artifactId>${hadoop.artifact}</artifactId>
      <version>${hadoop.version}</version>
    </dependency>
  </dependencies>
</project>
