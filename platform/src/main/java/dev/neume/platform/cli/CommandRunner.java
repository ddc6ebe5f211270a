package dev.neume.platform.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.neume.music.BadInputException;
import dev.neume.platform.OutageException;
import dev.neume.platform.SetupException;
import dev.neume.platform.metrics.Logs;
import dev.neume.text.SettingsFile;
import dev.neume.text.TextFile;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;

/**
 * Runs a command line. Any option may also come from a variable ({@code NEUME_DATA_DIR} for {@code
 * --data-dir}) or from the properties file that {@code --config} names; a flag wins over a variable
 * and a variable over the file. Exit status: 0 done, 1 failed, 2 wrong usage.
 */
public final class CommandRunner {
  public static final int FAILED = 1;

  private static final String CONFIG = "--config";
  private static final String LOG_LEVEL = "--log-level";

  /** What Kubernetes puts in NEUME_PORT for a service named neume, and so on. It is no setting. */
  private static final Pattern SERVICE_LINK = Pattern.compile("(tcp|udp|sctp)://.*:[0-9]+");

  private CommandRunner() {}

  /** Runs as a process's main, in UTF-8 whatever the locale, and exits. */
  public static void main(Object command, String[] args) {
    System.exit(
        run(
            command,
            System.getenv(),
            new PrintWriter(System.out, true, UTF_8),
            new PrintWriter(System.err, true, UTF_8),
            args));
  }

  public static int run(
      Object command,
      Map<String, String> variables,
      PrintWriter out,
      PrintWriter err,
      String... args) {
    CommandLine line = new CommandLine(command);
    addCommonOptions(line.getCommandSpec());
    addHelp(line.getCommandSpec());
    line.setOut(out).setErr(err).setCaseInsensitiveEnumValuesAllowed(true);
    // A file may well be named "@take.flac".
    line.setExpandAtFiles(false);
    line.setParameterExceptionHandler((failure, given) -> wrongUsage(failure));
    line.setExecutionExceptionHandler((failure, cli, parsed) -> report(failure, cli.getErr()));
    line.setExecutionStrategy(CommandRunner::execute);
    try {
      Map<String, String> file =
          configFile(variables, args)
              .map(CommandRunner::text)
              .map(SettingsFile::parse)
              .orElse(Map.of());
      checkNames(file.keySet(), line.getCommandSpec());
      line.setDefaultValueProvider(argument -> setting(argument, variables, file));
    } catch (BadInputException e) {
      err.println("neume: " + e.getMessage());
      return CommandLine.ExitCode.USAGE;
    }
    int status = line.execute(args);
    out.flush();
    err.flush();
    return status;
  }

  /**
   * Reads a file of Java properties by the rules that Kafka's own tools keep, in any encoding that
   * it marks. Values lose trailing spaces.
   */
  public static Map<String, String> properties(Path file) {
    Properties properties = new Properties();
    try {
      properties.load(new StringReader(text(file)));
    } catch (IOException | IllegalArgumentException e) {
      throw new BadInputException(
          file + ": " + describe(e) + " Write a backslash as two, or use / in paths", e);
    }
    return properties.stringPropertyNames().stream()
        .collect(Collectors.toMap(name -> name, name -> properties.getProperty(name).strip()));
  }

  private static String text(Path file) {
    try {
      return TextFile.read(file);
    } catch (BadInputException e) {
      // Settings have no --encoding to suggest.
      throw new BadInputException(
          file + ": " + describe(e).replaceFirst(", or name its code page.*", ""), e);
    }
  }

  /** A failure as words for its user. */
  public static String describe(Exception failure) {
    Exception cause =
        failure instanceof UncheckedIOException io ? requireNonNull(io.getCause()) : failure;
    if (cause instanceof NoSuchFileException missing) {
      return missing.getFile() + ": no such file or folder";
    }
    if (cause instanceof AccessDeniedException denied) {
      return denied.getFile() + ": permission denied";
    }
    if (cause instanceof java.nio.file.FileAlreadyExistsException inTheWay) {
      return inTheWay.getFile() + ": a file is in the way";
    }
    return cause instanceof FileSystemException || cause.getMessage() != null
        ? String.valueOf(cause.getMessage())
        : cause.toString();
  }

  private static void addHelp(CommandSpec command) {
    if (!command.optionsMap().containsKey("--help")) {
      command.mixinStandardHelpOptions(true);
    }
    command
        .versionProvider(new Version())
        .usageMessage()
        .sortOptions(false)
        .abbreviateSynopsis(true)
        .width(100);
    command.subcommands().values().forEach(sub -> addHelp(sub.getCommandSpec()));
  }

  private static void addCommonOptions(CommandSpec root) {
    root.addOption(
        OptionSpec.builder(CONFIG)
            .paramLabel("FILE")
            .type(Path.class)
            .scopeType(ScopeType.INHERIT)
            .description("A properties file of options, named without their dashes.")
            .build());
    root.addOption(
        OptionSpec.builder(LOG_LEVEL)
            .paramLabel("LEVEL")
            .type(Logs.Detail.class)
            .scopeType(ScopeType.INHERIT)
            .description(
                "off, error, warn, info or debug. Services log at info, others not at all.")
            .build());
  }

  private static int execute(ParseResult parsed) {
    ParseResult last = parsed;
    Logs.Detail detail = parsed.commandSpec().findOption(LOG_LEVEL).getValue();
    while (last.hasSubcommand()) {
      last = last.subcommand();
    }
    boolean service = last.commandSpec().userObject() instanceof LongRunning;
    Logs.configure(
        Objects.requireNonNullElse(detail, service ? Logs.Detail.INFO : Logs.Detail.OFF));
    return new CommandLine.RunLast().execute(parsed);
  }

  private static Optional<Path> configFile(Map<String, String> variables, String[] args) {
    String file = variables.get(variable(CONFIG));
    for (int i = 0; i < args.length && !args[i].equals("--"); i++) {
      if (args[i].equals(CONFIG) && i + 1 < args.length) {
        file = args[i + 1];
      } else if (args[i].startsWith(CONFIG + "=")) {
        file = args[i].substring(CONFIG.length() + 1);
      }
    }
    return Optional.ofNullable(file).filter(name -> !name.isBlank()).map(Path::of);
  }

  /** One file may serve every command, but a name that none of them knows is a mistake. */
  private static void checkNames(Set<String> names, CommandSpec root) {
    if (root.subcommands().isEmpty()) {
      return;
    }
    for (String name : names) {
      if (!knows(root, "--" + name)) {
        throw new BadInputException(
            "the " + CONFIG + " file sets '" + name + "', which is no option");
      }
    }
  }

  private static boolean knows(CommandSpec command, String flag) {
    return command.optionsMap().containsKey(flag)
        || command.subcommands().values().stream()
            .anyMatch(sub -> knows(sub.getCommandSpec(), flag));
  }

  private static @Nullable String setting(
      ArgSpec argument, Map<String, String> variables, Map<String, String> file) {
    if (!(argument instanceof OptionSpec option) || option.usageHelp() || option.versionHelp()) {
      return null;
    }
    String flag = option.longestName();
    return Stream.of(fromVariable(flag, variables), file.get(flag.replaceFirst("^-+", "")))
        .filter(value -> value != null && !value.isEmpty())
        .findFirst()
        // picocli would expand ${...} in a default, and a title or password must stay as typed.
        .map(value -> value.replace("$", "$$"))
        .orElse(null);
  }

  private static @Nullable String fromVariable(String flag, Map<String, String> variables) {
    String value = variables.get(variable(flag));
    return value != null && flag.endsWith("-port") && SERVICE_LINK.matcher(value).matches()
        ? null
        : value;
  }

  private static String variable(String flag) {
    return "NEUME_" + flag.replaceFirst("^-+", "").replace('-', '_').toUpperCase(Locale.ROOT);
  }

  private static int wrongUsage(ParameterException failure) {
    CommandLine line = failure.getCommandLine();
    line.getErr().println("neume: " + failure.getMessage());
    CommandLine.UnmatchedArgumentException.printSuggestions(failure, line.getErr());
    line.getErr().println("See '" + line.getCommandSpec().qualifiedName() + " --help'.");
    return CommandLine.ExitCode.USAGE;
  }

  private static int report(Exception failure, PrintWriter err) throws Exception {
    if (failure instanceof BadInputException
        || failure instanceof SetupException
        || failure instanceof OutageException
        || failure instanceof IOException
        || failure instanceof UncheckedIOException) {
      err.println("neume: " + describe(failure));
      return FAILED;
    }
    throw failure;
  }
}
