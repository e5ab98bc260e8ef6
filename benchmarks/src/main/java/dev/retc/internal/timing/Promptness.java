package dev.retc.internal.timing;

import dev.retc.core.CompiledController;
import dev.retc.core.Controller;
import dev.retc.internal.design.Design;
import dev.retc.internal.design.Workload;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.problem.ProblemReader;
import dev.retc.internal.problem.State;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Measures what JMH cannot: a fresh JVM's first hard decisions, and the overrun of a time limit.
 */
public final class Promptness {
  /** Tells the fresh JVM that the next argument is a workload. */
  private static final String FRESH = "--fresh";

  private static final int SLOW_STATES = 16;
  private static final int REPEATS = 21;
  private static final long[] LIMIT_MICROS = {0, 20, 50, 100, 200, 400};

  private Promptness() {}

  /** Takes a problem and overrides. */
  public static void main(String[] args) throws IOException, InterruptedException {
    if (args[0].equals(FRESH)) {
      Path directory = Path.of(args[1]);
      Workload workload = Workload.read(directory);
      Controller controller = workload.compiled().newController();
      firstDecisions(controller, workload.states());
      overruns(controller, workload.states());
      return;
    }
    Problem problem =
        ProblemReader.read(Path.of(args[0])).overridden(Arrays.copyOfRange(args, 1, args.length));
    Design design = Design.of(problem);
    CompiledController compiled = design.compile();
    List<State> slow =
        SlowStates.find(design, compiled, TimingStudy.SEARCH_WORK).stream()
            .limit(SLOW_STATES)
            .toList();
    Process fresh =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                Promptness.class.getName(),
                FRESH,
                new Workload(problem, compiled, slow).write().toString())
            .inheritIO()
            .start();
    System.exit(fresh.waitFor());
  }

  private static void firstDecisions(Controller controller, List<State> states) {
    long start = System.nanoTime();
    controller.warmUp();
    double seconds = (System.nanoTime() - start) / 1e9;
    double[] first = new double[states.size()];
    for (int i = 0; i < first.length; i++) {
      first[i] = micros(controller, states.get(i));
    }
    for (long end = System.nanoTime() + 2_000_000_000L; System.nanoTime() < end; ) {
      states.forEach(state -> micros(controller, state));
    }
    double[] settled =
        states.stream().mapToDouble(state -> typicalMicros(controller, state)).toArray();
    System.out.printf(
        "warmUp() took %.1f s. The first slow state then took %.0f us, and %.0f us once settled; the largest such ratio of %d states was %.1f.%n",
        seconds,
        first[0],
        settled[0],
        first.length,
        IntStream.range(0, first.length)
            .mapToDouble(i -> first[i] / settled[i])
            .max()
            .orElseThrow());
  }

  private static void overruns(Controller controller, List<State> states) {
    for (long limit : LIMIT_MICROS) {
      controller.setTimeLimit(1000 * limit);
      double worst =
          states.stream()
              .mapToDouble(state -> typicalMicros(controller, state))
              .max()
              .orElseThrow();
      System.out.printf("With a limit of %d us, the slowest state took %.1f us.%n", limit, worst);
    }
  }

  /** The median of its repeats, which leaves out the machine's own tail. */
  private static double typicalMicros(Controller controller, State state) {
    return Samples.median(
        DoubleStream.generate(() -> micros(controller, state)).limit(REPEATS).toArray());
  }

  private static double micros(Controller controller, State state) {
    long start = System.nanoTime();
    state.recoverWith(controller);
    return (System.nanoTime() - start) / 1e3;
  }
}
