<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.neume</groupId>
    <artifactId>neume-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>neume-inference-service</artifactId>
  <description>Runs models over features and publishes onsets, accents and tokens.</description>

  <properties>
    <main.class>dev.neume.inference.service.InferenceCommand</main.class>
    <onnxruntime.artifact>onnxruntime</onnxruntime.artifact>
  </properties>

  <dependencies>
    <dependency>
      <groupId>com.microsoft.onnxruntime</groupId>
      <artifactId>${onnxruntime.artifact}</artifactId>
      <!-- Later versions send telemetry by default. -->
      <version>1.28.0</version>
    </dependency>
    <dependency>
      <groupId>dev.neume</groupId>
      <artifactId>neume-music</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.neume</groupId>
      <artifactId>neume-models</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.neume</groupId>
      <artifactId>neume-platform</artifactId>
    </dependency>
  </dependencies>

  <profiles>
    <!-- Swaps in the build of ONNX Runtime that has CUDA. -->
    <profile>
      <id>gpu</id>
      <properties>
        <onnxruntime.artifact>onnxruntime_gpu</onnxruntime.artifact>
      </properties>
    </profile>
  </profiles>
</project>
