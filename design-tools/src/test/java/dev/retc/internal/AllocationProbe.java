package dev.retc.internal;

import com.sun.management.ThreadMXBean;
import dev.retc.core.CompiledController;
import dev.retc.core.Controller;
import dev.retc.core.Decision;
import dev.retc.core.Status;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;

/** Counts the bytes that decisions allocate in a fresh JVM, from the very first one on. */
final class AllocationProbe {
  private AllocationProbe() {}

  /**
   * Takes a controller file, a number of decisions and the states' size; prints bytes, statuses.
   */
  public static void main(String[] args) throws IOException {
    CompiledController compiled = CompiledController.load(Path.of(args[0]));
    Controller controller = compiled.newController();
    controller.setDelay(compiled.disturbances() > 0 ? 3 : 0);
    int decisions = Integer.parseInt(args[1]);
    double[][] states = states(compiled.states(), Double.parseDouble(args[2]));
    double[] held = new double[compiled.inputs()];
    double[] disturbance = new double[compiled.disturbances()];
    long levels = compiled.bucket().size() + 1;
    int[] counts = new int[Status.values().length];
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    threads.getCurrentThreadAllocatedBytes();

    long before = threads.getCurrentThreadAllocatedBytes();
    for (int i = 0; i < decisions; i++) {
      double[] state = states[i % states.length];
      if (i % 50 == 5) {
        controller.setPartialSetpoint(states[i / 50 % states.length]);
      }
      if (i % 20 == 7 && disturbance.length > 0) {
        disturbance[0] = states[i % 10][0];
        controller.previewDisturbance(i % 9, disturbance);
        controller.previewSetpoint(i % 11, states[i % 10]);
        controller.setDisturbance(disturbance);
      }
      controller.setWorkLimit(i % 7 == 0 ? i % 200 : Long.MAX_VALUE);
      Decision decision =
          i % 3 == 0 ? controller.solve(i / 3, i % levels, state, held) : controller.step(state);
      counts[decision.status().ordinal()]++;
      held[0] = decision.input(0);
      controller.steeredOutput(0);
      if (i % 1000 == 999) {
        controller.reset();
      }
    }
    long bytes = threads.getCurrentThreadAllocatedBytes() - before;
    System.out.println(bytes);
    System.out.println(
        Arrays.stream(Status.values()).filter(s -> counts[s.ordinal()] > 0).toList());
  }

  private static double[][] states(int length, double size) {
    Random random = new Random(1);
    double[][] states = new double[997][length];
    for (double[] state : states) {
      double scale = size * random.nextDouble();
      Arrays.setAll(state, i -> scale * random.nextGaussian());
    }
    states[10][0] = Double.NaN;
    states[20][0] = Double.POSITIVE_INFINITY;
    Arrays.fill(states[30], 1e-320);
    Arrays.fill(states[40], 0);
    states[50] = new double[length + 1];
    states[60] = null;
    return states;
  }
}
