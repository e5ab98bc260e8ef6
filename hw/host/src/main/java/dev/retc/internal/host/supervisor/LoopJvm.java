package dev.retc.internal.host.supervisor;

import com.sun.management.ThreadMXBean;
import dev.retc.core.CompiledController;
import dev.retc.internal.host.board.FirstEstimate;
import dev.retc.internal.host.exchange.Job;
import dev.retc.internal.host.exchange.RunOptions;
import dev.retc.internal.host.loop.LoopProcess;
import dev.retc.internal.host.trip.Trip;
import dev.retc.internal.problem.Keys;
import dev.retc.internal.sim.Tracking;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Starts the JVM that {@link LoopProcess} needs. */
final class LoopJvm {
  /** For the JVM, the warm-up and the messages. */
  private static final long SPARE_HEAP = 96 << 20;

  /**
   * No collector, no page faults, no periodic safepoints, and no deoptimisation when a branch is
   * first taken. Inlining less costs the solver no speed, and nearly halves the time to compile it.
   */
  private static final List<String> OPTIONS =
      List.of(
          "-XX:+UnlockExperimentalVMOptions",
          "-XX:+UseEpsilonGC",
          "-XX:+AlwaysPreTouch",
          "-XX:+UnlockDiagnosticVMOptions",
          "-XX:GuaranteedSafepointInterval=0",
          "-XX:-UsePerfData",
          "-XX:PerMethodTrapLimit=0",
          "-XX:PerBytecodeTrapLimit=0",
          "-XX:FreqInlineSize=100",
          "-XX:InlineSmallCode=600",
          "-Xlog:disable",
          "--enable-native-access=ALL-UNNAMED");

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
    long megabytes = heapBytes(directory) >> 20;

    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(OPTIONS);
    command.add("-XX:CompilerDirectivesFile=" + directives);
    command.addAll(List.of("-Xms" + megabytes + "m", "-Xmx" + megabytes + "m"));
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

  /** Nothing is ever freed there, so it needs all that loading allocates here, garbage included. */
  private static long heapBytes(Path directory) throws IOException {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    Job loaded = Job.read(directory);
    Optional<CompiledController> compiled =
        loaded instanceof Job.ClosedLoop closed ? Optional.of(closed.compiled()) : Optional.empty();
    compiled.ifPresent(CompiledController::newController);
    long once = threads.getCurrentThreadAllocatedBytes() - before;
    compiled.ifPresent(
        controller ->
            new Tracking(
                loaded.problem().with(Keys.RECOVER.is(true)),
                controller,
                loaded.problem().initial().w(),
                0));
    new FirstEstimate(loaded.problem());
    new Trip(loaded.problem(), loaded.problem().initial().w());
    long eachLoop = threads.getCurrentThreadAllocatedBytes() - before - once;
    return SPARE_HEAP + 3 * once + 6 * eachLoop;
  }
}
