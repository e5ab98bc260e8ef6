package dev.retc.internal.timing;

import dev.retc.internal.design.Workload;
import dev.retc.internal.io.BadInput;
import dev.retc.internal.io.JobFailed;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.results.format.ResultFormatFactory;
import org.openjdk.jmh.results.format.ResultFormatType;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * Runs a benchmark whose iterations follow a {@link TrialOrder}, in a JVM of its own. Each
 * iteration samples one trial for a millisecond, and the rounds spread a trial's samples over the
 * whole run.
 */
public final class Stopwatch {
  /** How thoroughly to measure. */
  public record Effort(long warmUpMillis, int rounds) {
    public static final Effort NORMAL = new Effort(1500, 3);
    public static final Effort THOROUGH = new Effort(4000, 7);

    /** Shows that a benchmark runs; its figures mean little. */
    public static final Effort TOKEN = new Effort(0, 1);
  }

  static {
    // The lock would refuse a second user of the machine, with a file in /tmp as the reason.
    System.setProperty("jmh.ignoreLock", "true");
  }

  private final Effort effort;
  private final List<RunResult> results = new ArrayList<>();

  public Stopwatch(Effort effort) {
    this.effort = effort;
  }

  public Samples time(
      Class<?> benchmark, Workload workload, int trials, Map<String, String> parameters) {
    try {
      Path directory = workload.write();
      ChainedOptionsBuilder options =
          options(benchmark, trials)
              .param("workload", directory.toString())
              .param("horizon", String.valueOf(workload.compiled().horizon()));
      parameters.forEach(options::param);
      RunResult result = new Runner(options.build()).runSingle();
      results.add(result);
      return new Samples(result, trials);
    } catch (IOException e) {
      throw new JobFailed("cannot write the benchmark's temporary files: " + BadInput.reason(e), e);
    } catch (RunnerException e) {
      throw new JobFailed("JMH could not run the benchmark: " + e.getMessage(), e);
    }
  }

  private ChainedOptionsBuilder options(Class<?> benchmark, int trials) {
    return new OptionsBuilder()
        .include("^" + Pattern.quote(benchmark.getName() + "."))
        .param("warmUpMillis", String.valueOf(effort.warmUpMillis))
        .mode(Mode.SampleTime)
        .timeUnit(TimeUnit.MICROSECONDS)
        .forks(1)
        .jvmArgs(jvmOptions())
        .syncIterations(false)
        .warmupIterations(effort.warmUpMillis == 0 ? 0 : Math.min(100, trials / 4))
        .warmupTime(TimeValue.milliseconds(1))
        .measurementIterations(trials * effort.rounds)
        .measurementTime(TimeValue.milliseconds(1))
        .shouldFailOnError(true)
        .verbosity(VerboseMode.SILENT);
  }

  /** Those of this JVM, less the launcher's delay of the optimising compiler. */
  private static String[] jvmOptions() {
    return ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
        .filter(option -> !option.startsWith("-XX:Tier4"))
        .toArray(String[]::new);
  }

  /** Returns all results so far in JMH's own JSON format. */
  public byte[] json() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (PrintStream out = new PrintStream(bytes, false, StandardCharsets.UTF_8)) {
      ResultFormatFactory.getInstance(ResultFormatType.JSON, out).writeOut(results);
    }
    return bytes.toByteArray();
  }
}
