<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.neume</groupId>
    <artifactId>neume-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>neume-app</artifactId>
  <description>The command line, the embedded broker and the Java library.</description>

  <dependencies>
    <dependency>
      <groupId>dev.neume</groupId>
      <artifactId>neume-ingest-service</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.neume</groupId>
      <artifactId>neume-feature-service</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.neume</groupId>
      <artifactId>neume-inference-service</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.neume</groupId>
      <artifactId>neume-score-service</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.neume</groupId>
      <artifactId>neume-evaluation</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.neume</groupId>
      <artifactId>neume-api</artifactId>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
    </dependency>
  </dependencies>
</project>
