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

  <artifactId>tapline-bom</artifactId>
  <packaging>pom</packaging>
  <description>The versions of Tapline's libraries, to import.</description>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>io.tapline</groupId>
        <artifactId>tapline-design</artifactId>
        <version>${project.version}</version>
      </dependency>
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
      <dependency>
        <groupId>io.tapline</groupId>
        <artifactId>tapline-signal</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.tapline</groupId>
        <artifactId>tapline-flink</artifactId>
        <version>${project.version}</version>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <build>
    <plugins>
      <!-- Installs this POM without its parent, whose versions of Jackson and JUnit would override the user's. -->
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>flatten-maven-plugin</artifactId>
        <version>1.7.3</version>
        <executions>
          <execution>
            <phase>process-resources</phase>
            <goals><goal>flatten</goal></goals>
            <configuration>
              <flattenMode>bom</flattenMode>
              <outputDirectory>${project.build.directory}</outputDirectory>
              <pomElements>
                <dependencies>remove</dependencies>
                <properties>remove</properties>
                <profiles>remove</profiles>
              </pomElements>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
