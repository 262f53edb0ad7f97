<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.cleave</groupId>
    <artifactId>cleave-parent</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>src-samples</artifactId>
  <name>Cleave samples</name>
  <description>One short, copyable file per algorithm.</description>

  <properties>
    <maven.deploy.skip>true</maven.deploy.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.cleave</groupId>
      <artifactId>skeleton-api</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.cleave</groupId>
      <artifactId>skeleton-impl</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
