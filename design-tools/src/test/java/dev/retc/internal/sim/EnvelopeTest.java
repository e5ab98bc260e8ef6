package dev.retc.internal.sim;

import static org.assertj.core.api.Assertions.assertThat;

import dev.retc.internal.Examples;
import dev.retc.internal.problem.Problem;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class EnvelopeTest {
  @Test
  void shortSignalIsKeptWhole() {
    double[] signal = new Random(1).doubles(Envelope.MOST_POINTS).toArray();
    Envelope envelope = new Envelope();
    IntStream.range(0, signal.length).forEach(k -> envelope.add(k, signal[k]));
    assertThat(envelope.values()).containsExactly(signal);
  }

  @Test
  void longSignalKeepsEveryPeakAtItsStep() {
    Random random = new Random(2);
    Envelope envelope = new Envelope();
    for (int k = 0; k < 300_000; k++) {
      envelope.add(k, k % 7001 == 13 ? (k % 2 == 0 ? k : -k) : random.nextDouble());
    }
    assertThat(envelope.steps())
        .isSorted()
        .hasSizeBetween(Envelope.MOST_POINTS / 2, Envelope.MOST_POINTS);
    for (int k = 13; k < 300_000; k += 7001) {
      assertThat(Math.abs(envelope.values()[Arrays.binarySearch(envelope.steps(), k)]))
          .isEqualTo(k);
    }
  }

  @Test
  void latestStepsAreKeptWholeWithTheCostSoFar() {
    Problem problem = Examples.problem("dc-motor");
    LatestSteps latest = new LatestSteps(problem);
    Step step = new Step(problem);
    step.stageCost = 1;
    for (step.k = 0; step.k < 5000; step.k++) {
      step.y[0] = (double) (step.k % 7);
      latest.accept(step);
    }
    Recording recording = latest.recording();
    assertThat(recording.get(Recording.Signal.OUTPUT, 0).values())
        .containsExactly(IntStream.range(3000, 5000).mapToDouble(k -> k % 7).toArray());
    assertThat(recording.get(Recording.Signal.COST, 0).values()).startsWith(3001).endsWith(5000);
  }
}
