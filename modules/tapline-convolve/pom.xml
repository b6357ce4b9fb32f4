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

  <artifactId>tapline-convolve</artifactId>
  <description>Direct, FFT and decimating convolution over arrays.</description>

  <properties>
    <module.name>io.tapline.convolve</module.name>
    <maven.javadoc.skip>false</maven.javadoc.skip>
    <!-- On JDK 17, the release flag hides classes that the incubator module needs. -->
    <maven.compiler.release/>
    <maven.compiler.source>17</maven.compiler.source>
    <maven.compiler.target>17</maven.compiler.target>
    <!-- javac always warns of an incubator module. Error Prone's errors and NullAway still fail the build. -->
    <lint.failOnWarning>false</lint.failOnWarning>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.tapline</groupId>
      <artifactId>tapline-design</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>com.github.wendykierp</groupId>
      <artifactId>JTransforms</artifactId>
      <version>3.2</version>
      <exclusions>
        <!-- JLargeArrays declares it outside the test scope. -->
        <exclusion>
          <groupId>junit</groupId>
          <artifactId>junit</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <compilerArgs>
            <arg>--add-modules=jdk.incubator.vector</arg>
          </compilerArgs>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <executions>
          <execution>
            <id>256-bit-vectors</id>
            <goals><goal>test</goal></goals>
            <configuration>
              <argLine>${test.jvm} -XX:MaxVectorSize=32</argLine>
            </configuration>
          </execution>
          <execution>
            <id>128-bit-vectors</id>
            <goals><goal>test</goal></goals>
            <configuration>
              <argLine>${test.jvm} -XX:MaxVectorSize=16</argLine>
            </configuration>
          </execution>
          <execution>
            <id>no-vector-api</id>
            <goals><goal>test</goal></goals>
            <configuration>
              <argLine>-DexpectPortable=true</argLine>
            </configuration>
          </execution>
          <execution>
            <id>no-fused-multiply-add</id>
            <goals><goal>test</goal></goals>
            <configuration>
              <argLine>-DexpectPortable=true -XX:-UseFMA</argLine>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
