package dev.retc.internal.host.supervisor;

import dev.retc.internal.host.exchange.Job;
import dev.retc.internal.host.exchange.RunOptions;
import dev.retc.internal.host.loop.LoopProcess;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Starts the JVM that {@link LoopProcess} needs. */
final class LoopJvm {
  /** It frees nothing, so beyond this JVM's heap it needs room for the garbage of loading. */
  private static final long FURTHER_HEAP = 512 << 20;

  /** No collector, no periodic safepoints, and no deoptimisation when a branch is first taken. */
  private static final List<String> NO_PAUSES =
      List.of(
          "-XX:+UnlockExperimentalVMOptions",
          "-XX:+UseEpsilonGC",
          "-XX:+UnlockDiagnosticVMOptions",
          "-XX:GuaranteedSafepointInterval=0",
          "-XX:-UsePerfData",
          "-XX:PerMethodTrapLimit=0",
          "-XX:PerBytecodeTrapLimit=0");

  /**
   * The JIT gets three optimising threads even on two cores, and leaves out what gains the solver
   * no speed.
   */
  private static final List<String> QUICK_WARM_UP =
      List.of(
          "-XX:CICompilerCount=" + Math.max(4, Runtime.getRuntime().availableProcessors() / 2),
          "-XX:FreqInlineSize=100",
          "-XX:InlineSmallCode=400",
          "-XX:-DoEscapeAnalysis",
          "-XX:-UseOnStackReplacement");

  /**
   * The thread that asks for a method to be optimised first allocates its class's strings and loads
   * the classes in its signature. No warm-up can rule that out for later, so only rt-core, which is
   * written for it, is optimised: the wildcard covers its subpackages. All else gets the quick
   * compiler.
   */
  static final String DIRECTIVES =
      """
      [{match: "dev/retc/core/*.*", c2: {Exclude: false}},
       {match: "*.*", c2: {Exclude: true}}]
      """;

  /** The variables through which every JVM takes options. */
  private static final List<String> VARIABLES =
      List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS");

  /** Options that choose a collector or size the heap, which here would clash with the loop's. */
  private static final Pattern OF_THE_HEAP =
      Pattern.compile(
          "(?<!\\S)[\"']?(-XX:[+-]Use\\w+GC|-Xm[snx]\\S+|-XX:(\\w+HeapSize|\\w*NewSize)=\\S+)[\"']?(?!\\S)");

  private LoopJvm() {}

  static Process start(Job job, Path sharedFile, RunOptions options) throws IOException {
    Path directory = job.write();
    Path directives = Files.writeString(directory.resolve("jit.json"), DIRECTIVES);
    directives.toFile().deleteOnExit();

    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(NO_PAUSES);
    command.addAll(QUICK_WARM_UP);
    command.addAll(classArchive());
    command.addAll(List.of("-Xlog:disable", "--enable-native-access=ALL-UNNAMED"));
    command.add("-XX:CompilerDirectivesFile=" + directives);
    command.addAll(List.of("-Xms64m", "-Xmx" + (Runtime.getRuntime().maxMemory() + FURTHER_HEAP)));
    command.addAll(
        List.of("-cp", System.getProperty("java.class.path"), LoopProcess.class.getName()));
    command.addAll(List.of(directory.toString(), sharedFile.toString()));
    command.addAll(options.toArguments());
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    for (String variable : VARIABLES) {
      builder
          .environment()
          .computeIfPresent(variable, (name, value) -> OF_THE_HEAP.matcher(value).replaceAll(""));
    }
    return builder.start();
  }

  /** Returns whether a line of output is only the JVM confirming its options. */
  static boolean isEcho(String line) {
    return line.endsWith("compiler directives added") || line.matches("(NOTE: )?Picked up \\w+:.*");
  }

  /** The option with which the launcher has given this JVM its classes ready loaded, if it has. */
  private static List<String> classArchive() {
    return ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
        .filter(option -> option.startsWith("-XX:SharedArchiveFile="))
        .toList();
  }
}
