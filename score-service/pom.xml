<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.neume</groupId>
    <artifactId>neume-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>neume-score-service</artifactId>
  <description>Gathers a track, finds its beats and writes the score.</description>

  <properties>
    <main.class>dev.neume.score.service.ScoreCommand</main.class>
    <onnxruntime.artifact>onnxruntime</onnxruntime.artifact>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.neume</groupId>
      <artifactId>neume-music</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.neume</groupId>
      <artifactId>neume-models</artifactId>
    </dependency>
    <dependency>
      <groupId>com.microsoft.onnxruntime</groupId>
      <artifactId>${onnxruntime.artifact}</artifactId>
      <!-- The same as in the inference service. -->
      <version>1.28.0</version>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-numbers-arrays</artifactId>
      <version>1.2</version>
    </dependency>
    <dependency>
      <groupId>dev.neume</groupId>
      <artifactId>neume-platform</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.kafka</groupId>
      <artifactId>kafka-streams-test-utils</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <profiles>
    <!-- One class path holds one build of ONNX Runtime, so this follows the inference service. -->
    <profile>
      <id>gpu</id>
      <properties>
        <onnxruntime.artifact>onnxruntime_gpu</onnxruntime.artifact>
      </properties>
    </profile>
  </profiles>
</project>
