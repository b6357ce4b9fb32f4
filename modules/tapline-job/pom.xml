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

  <artifactId>tapline-job</artifactId>
  <description>The job file, and the jar for flink run.</description>

  <properties>
    <module.name>io.tapline.job</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.tapline</groupId>
      <artifactId>tapline-kafka</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.tapline</groupId>
      <artifactId>tapline-sinks</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.flink</groupId>
      <artifactId>flink-streaming-java</artifactId>
      <version>${flink.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.flink</groupId>
      <artifactId>flink-connector-base</artifactId>
      <version>${flink.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.flink</groupId>
      <artifactId>flink-connector-files</artifactId>
      <version>${flink.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-api</artifactId>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <profiles>
    <!-- target/tapline-job.jar, for flink run. The launcher's quick build does without it. -->
    <profile>
      <id>job-jar</id>
      <activation>
        <property><name>!quick</name></property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-shade-plugin</artifactId>
            <executions>
              <execution>
                <phase>package</phase>
                <goals><goal>shade</goal></goals>
                <configuration>
                  <outputFile>${project.build.directory}/tapline-job.jar</outputFile>
                  <createDependencyReducedPom>false</createDependencyReducedPom>
                  <artifactSet>
                    <excludes>
                      <exclude>org.slf4j:*</exclude>
                    </excludes>
                  </artifactSet>
                  <filters>
                    <filter>
                      <artifact>*:*</artifact>
                      <excludes>
                        <exclude>**/module-info.class</exclude>
                        <exclude>META-INF/MANIFEST.MF</exclude>
                        <exclude>META-INF/DEPENDENCIES</exclude>
                      </excludes>
                    </filter>
                    <!-- The job uses neither for SQL, and a registered Parquet format would need Hadoop. -->
                    <filter>
                      <artifact>org.apache.flink:flink-connector-jdbc-core</artifact>
                      <excludes>
                        <exclude>META-INF/services/**</exclude>
                      </excludes>
                    </filter>
                    <filter>
                      <artifact>org.apache.flink:flink-parquet</artifact>
                      <excludes>
                        <exclude>META-INF/services/**</exclude>
                      </excludes>
                    </filter>
                  </filters>
                  <!-- Flink loads its own packages from the cluster first, where another version of these two may lie. -->
                  <relocations>
                    <relocation>
                      <pattern>org.apache.flink.formats.parquet</pattern>
                      <shadedPattern>io.tapline.shaded.flink.parquet</shadedPattern>
                    </relocation>
                    <relocation>
                      <pattern>org.apache.flink.connector.jdbc</pattern>
                      <shadedPattern>io.tapline.shaded.flink.jdbc</shadedPattern>
                    </relocation>
                  </relocations>
                  <transformers>
                    <transformer implementation="org.apache.maven.plugins.shade.resource.ServicesResourceTransformer"/>
                    <transformer implementation="org.apache.maven.plugins.shade.resource.AppendingTransformer">
                      <resource>META-INF/LICENSE</resource>
                    </transformer>
                    <transformer implementation="org.apache.maven.plugins.shade.resource.ApacheNoticeResourceTransformer">
                      <addHeader>false</addHeader>
                      <projectName>Tapline</projectName>
                    </transformer>
                    <transformer implementation="org.apache.maven.plugins.shade.resource.ManifestResourceTransformer">
                      <mainClass>io.tapline.job.JobMain</mainClass>
                      <manifestEntries>
                        <Multi-Release>true</Multi-Release>
                      </manifestEntries>
                    </transformer>
                  </transformers>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
