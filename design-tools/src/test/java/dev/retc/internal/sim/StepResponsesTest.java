package dev.retc.internal.sim;

import static org.assertj.core.api.Assertions.assertThat;

import dev.retc.internal.Examples;
import dev.retc.internal.problem.Problem;
import java.util.List;
import org.junit.jupiter.api.Test;

class StepResponsesTest {
  /**
   * Plays an output from step 0 on, whose last value holds, with an update in every second step.
   */
  private static List<StepResponses.Response> measure(
      String setpoints, String pushes, double... y) {
    Problem problem =
        Examples.problem("heater", "scenario.setpoint=" + setpoints, "scenario.push=" + pushes);
    StepResponses responses = new StepResponses(problem, 60);
    Timeline timeline = new Timeline(problem.scenario().setpoints());
    Step step = new Step(problem);
    for (step.k = 0; step.k < 60; step.k++) {
      while (timeline.isDue(step.k)) {
        step.setpoint[0] = timeline.take()[0];
      }
      step.y[0] = y[(int) Math.min(step.k, y.length - 1)];
      step.transmit = step.k % 2 == 0;
      responses.accept(step);
    }
    return responses.responses();
  }

  @Test
  void settlesWhenItLastEntersTheBand() {
    assertThat(measure("[{step=2, y=-8}]", "[]", 0, 0, 0, -4, -8, -10, -7.8, -7.9))
        .containsExactly(new StepResponses.Response(0, 2, 5, 0.25, 3));
  }

  @Test
  void endsAtTheNextEventAndTakesRepeatedRowsAsOneStep() {
    assertThat(
            measure(
                "[{step=0, y=8}, {step=5, y=8}, {step=40, y=4}]",
                "[{step=12, x=1}]",
                0,
                8,
                8,
                8,
                8,
                8,
                8,
                8,
                8,
                8,
                8,
                8,
                16))
        .containsExactly(
            new StepResponses.Response(0, 0, 1, 0, 1),
            new StepResponses.Response(2, 40, Double.POSITIVE_INFINITY, 0, 10));
  }

  @Test
  void rowsOfARampAreNoSteps() {
    assertThat(
            measure(
                "[{step=0, y=1}, {step=3, y=2}, {step=6, y=3}, {step=30, y=5}, {step=55, y=0}]",
                "[]",
                0))
        .extracting(StepResponses.Response::step)
        .containsExactly(30L);
  }
}
