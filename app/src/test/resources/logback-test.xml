<configuration>
  <!-- Quiet until a test, or a command that it runs, sets up logging. -->
  <root level="OFF"/>
</configuration>
