<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.neume</groupId>
    <artifactId>neume-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>neume-schemas</artifactId>
  <description>The Avro records and the topics that carry them.</description>

  <dependencies>
    <dependency>
      <groupId>org.apache.avro</groupId>
      <artifactId>avro</artifactId>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <!-- Avro would write its classes anew in every build, and so recompile every module. -->
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>build-helper-maven-plugin</artifactId>
        <version>3.6.0</version>
        <executions>
          <execution>
            <phase>initialize</phase>
            <goals>
              <goal>uptodate-property</goal>
            </goals>
            <configuration>
              <name>avro.unchanged</name>
              <value>neume.avdl</value>
              <elseValue>nothing</elseValue>
              <fileSet>
                <directory>${project.basedir}</directory>
                <includes>
                  <include>pom.xml</include>
                  <include>src/main/avro/neume.avdl</include>
                </includes>
                <outputDirectory>${project.build.directory}/generated-sources/avro</outputDirectory>
                <mapper>
                  <type>merge</type>
                  <to>dev/neume/avro/Run.java</to>
                </mapper>
              </fileSet>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <groupId>org.apache.avro</groupId>
        <artifactId>avro-maven-plugin</artifactId>
        <version>${avro.version}</version>
        <executions>
          <execution>
            <goals>
              <goal>idl</goal>
            </goals>
            <configuration>
              <stringType>String</stringType>
              <excludes>
                <exclude>${avro.unchanged}</exclude>
              </excludes>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
