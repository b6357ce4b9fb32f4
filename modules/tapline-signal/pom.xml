<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.tapline</groupId>
    <artifactId>tapline-parent</artifactId>
    <version>0.2.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>tapline-signal</artifactId>
  <description>One sensor's stream: order, gaps, segments and alignment.</description>

  <properties>
    <module.name>io.tapline.signal</module.name>
    <maven.javadoc.skip>false</maven.javadoc.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.tapline</groupId>
      <artifactId>tapline-convolve</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.tapline</groupId>
      <artifactId>tapline-text</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
