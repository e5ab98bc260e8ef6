package dev.retc.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.retc.internal.problem.Settings;
import dev.retc.internal.problem.Template;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.ForkJoinTask;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ScopeType;

/** The retc command and its subcommands. */
@Command(
    name = "retc",
    description = "Rollout event-triggered control in real time.",
    mixinStandardHelpOptions = true,
    versionProvider = Retc.Version.class,
    scope = ScopeType.INHERIT,
    sortOptions = false,
    usageHelpWidth = 100,
    footerHeading = "%nExamples:%n",
    footer = {
      "  retc simulate examples/two-mass-spring.toml",
      "  retc design --help",
      "",
      "Exit status: 0 done, 1 the job failed, 2 bad input or usage."
    })
public final class Retc {

  private static final List<Class<?>> SUBCOMMANDS =
      List.of(
          InitCommand.class,
          RecordCommand.class,
          IdentifyCommand.class,
          DesignCommand.class,
          SolveCommand.class,
          SimulateCommand.class,
          CompareCommand.class,
          SweepCommand.class,
          TuneCommand.class,
          TimingCommand.class,
          RunCommand.class,
          PortsCommand.class,
          ProbeCommand.class,
          RigModelCommand.class);

  private Retc() {}

  public static void main(String[] args) {
    // No option takes a date, and looking for their classes is slow.
    System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
    Interruption.runAndExit(
        () -> run(writer(FileDescriptor.out), writer(FileDescriptor.err), args));
  }

  /** Not System.out, which hides a failed write and follows the locale's encoding. */
  private static PrintWriter writer(FileDescriptor descriptor) {
    return new PrintWriter(
        new BufferedWriter(new OutputStreamWriter(new FileOutputStream(descriptor), UTF_8)));
  }

  static int run(PrintWriter out, PrintWriter err, String... args) {
    int status;
    try {
      status =
          commandLine(args)
              .setOut(out)
              .setErr(err)
              .setExpandAtFiles(false)
              .setCaseInsensitiveEnumValuesAllowed(true)
              .setParameterExceptionHandler(new Failures())
              .setExecutionExceptionHandler(new Failures())
              .execute(args);
    } catch (OutOfMemoryError e) {
      err.println(
          "retc: out of memory; raise the heap with RETC_JAVA_OPTS=-Xmx16g, or lower controller.horizon if it is long");
      status = Failures.FAILED;
    }
    if (out.checkError() && status == 0) {
      err.println("retc: cannot write to standard output");
      status = Failures.FAILED;
    }
    err.flush();
    return status;
  }

  /**
   * Has only the subcommand that is named, if one is, since reading all takes a tenth of a second.
   */
  static CommandLine commandLine(String... args) {
    // The TOML parser takes as long to load as the options take to read.
    ForkJoinTask<?> parser =
        ForkJoinTask.adapt(() -> Settings.parse(Template.text(), Path.of(""))).fork();
    List<Class<?>> named =
        SUBCOMMANDS.stream()
            .filter(
                type -> args.length > 0 && args[0].equals(type.getAnnotation(Command.class).name()))
            .toList();

    CommandLine line = new CommandLine(new Retc());
    // A lambda that uses picocli would keep it out of the class archive.
    for (Class<?> type : named.isEmpty() ? SUBCOMMANDS : named) {
      line.addSubcommand(type);
    }
    parser.join();
    return line;
  }

  /** Reads the version from the jar's manifest. */
  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Retc.class.getPackage().getImplementationVersion();
      return new String[] {"retc " + (version == null ? "(not packaged)" : version)};
    }
  }
}
