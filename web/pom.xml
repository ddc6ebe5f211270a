<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.neume</groupId>
    <artifactId>neume-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>neume-web</artifactId>
  <description>The files of the web page, with its libraries and the example recordings.</description>

  <properties>
    <npm.command>npm</npm.command>
  </properties>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-antrun-plugin</artifactId>
        <version>3.1.0</version>
        <executions>
          <execution>
            <phase>process-resources</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <ant antfile="${project.basedir}/src/main/ant/bundle.xml" dir="${project.basedir}">
                  <property name="npm" value="${npm.command}"/>
                  <property name="work" value="${project.build.directory}"/>
                  <property name="page" value="${project.build.outputDirectory}/dev/neume/web"/>
                </ant>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
