package dev.cleave.bench.cli;

import dev.cleave.QueueStrategy;
import dev.cleave.SkeletonException;
import dev.cleave.SpawnPolicy;
import dev.cleave.StealPolicy;
import dev.cleave.bench.io.BadInputException;
import dev.cleave.bench.io.Names;
import dev.cleave.bench.workload.Sizes;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.charset.Charset;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The {@code cleave} command. */
@Command(
    name = "cleave",
    description = "Runs and measures divide-and-conquer samples.",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    versionProvider = Main.Version.class,
    subcommands = {
      ListCommand.class,
      RunCommand.class,
      ProfileCommand.class,
      TuneCommand.class,
      BenchCommand.class,
      CompareCommand.class
    })
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    // Not through System.out, which would hide a failed write from this writer.
    Writer out = new OutputStreamWriter(new FileOutputStream(FileDescriptor.out), outputCharset());
    System.exit(
        execute(commandLine().setOut(new PrintWriter(new BufferedWriter(out), true)), args));
  }

  private static Charset outputCharset() {
    String name = System.getProperty("stdout.encoding", System.getProperty("sun.stdout.encoding"));
    return name != null && Charset.isSupported(name)
        ? Charset.forName(name)
        : Charset.defaultCharset();
  }

  static CommandLine commandLine() {
    return new CommandLine(new Main())
        .setExpandAtFiles(false)
        .setOverwrittenOptionsAllowed(true)
        .registerConverter(
            QueueStrategy.class, text -> Names.parse(QueueStrategy.class, "queue", text))
        .registerConverter(SpawnPolicy.class, text -> Names.parse(SpawnPolicy.class, "spawn", text))
        .registerConverter(
            StealPolicy.class, text -> Names.parse(StealPolicy.class, "stealing", text))
        .setParameterExceptionHandler((e, args) -> refuse(e.getCommandLine(), explain(e)))
        .setExecutionExceptionHandler(
            (e, command, parsed) -> {
              // A sample breaks the skeleton's contract only by what it was asked to do.
              if (e instanceof BadInputException || e instanceof SkeletonException) {
                return refuse(command, e.getMessage());
              }
              throw e;
            });
  }

  static int execute(CommandLine command, String... args) {
    try {
      int status = command.execute(args);
      return command.getOut().checkError()
          ? refuse(command, "cannot write to standard output")
          : status;
    } catch (OutOfMemoryError e) {
      return refuse(command, "the heap is too small: use a smaller input, or " + Sizes.MORE_HEAP);
    } finally {
      command.getOut().flush();
      command.getErr().flush();
    }
  }

  private static String explain(ParameterException e) {
    if (e.getCause() instanceof BadInputException bad) {
      return Objects.toString(bad.getMessage());
    }
    CommandLine command = e.getCommandLine();
    if (command.getParent() == null) {
      String commands =
          " (expected one of " + String.join(", ", command.getSubcommands().keySet()) + ")";
      return e instanceof UnmatchedArgumentException unmatched
          ? "command: " + unmatched.getUnmatched().get(0) + commands
          : "a command is missing" + commands;
    }
    return e.getMessage() + " (see cleave " + command.getCommandName() + " --help)";
  }

  private static int refuse(CommandLine command, @Nullable String message) {
    Notices.print(command, Objects.toString(message));
    return ExitCode.USAGE;
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Main.class.getPackage().getImplementationVersion();
      return new String[] {"cleave " + Objects.requireNonNullElse(version, "(unpackaged)")};
    }
  }
}
