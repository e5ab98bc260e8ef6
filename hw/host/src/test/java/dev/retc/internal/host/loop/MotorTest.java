package dev.retc.internal.host.loop;

import static dev.retc.internal.host.loop.Conformance.COUNT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.retc.internal.host.exchange.Ending;
import dev.retc.internal.problem.Keys;
import dev.retc.internal.problem.Problem;
import dev.retc.protocol.LinkException;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How well the DC motor is controlled, on the virtual board and through the firmware. */
class MotorTest {
  private Bench bench;

  private Lab lab(String board, Problem problem) {
    bench = board.equals("virtual") ? new VirtualBench(problem) : new RigBench(problem, board);
    return new Lab(problem, bench);
  }

  @AfterEach
  void closeBench() {
    if (bench != null) {
      bench.close();
    }
  }

  /** Returns the motor's greatest true speed on a move of ten turns. */
  private double tenTurns(String board, String... overrides) throws LinkException {
    Problem problem =
        Lab.example("dc-motor", overrides)
            .without(Keys.SETPOINTS, Keys.PUSHES, Keys.LOADS)
            .overridden("scenario.setpoint=[{step=5, y=[62.832]}]");
    Lab lab = lab(board, problem);
    double[] fastest = {0};
    LongStream.range(0, 800)
        .forEach(k -> lab.before.put(k, () -> fastest[0] = Math.max(fastest[0], bench.state()[1])));
    assertThat(lab.run(800)).isEqualTo(Ending.DONE);
    assertThat(bench.state()[0]).isCloseTo(62.832, within(3 * COUNT));
    System.out.println("ten turns, fastest: " + fastest[0]);
    return fastest[0];
  }

  @ParameterizedTest
  @ValueSource(strings = {"virtual", "uno"})
  void motorKeepsItsSpeedLimitOnALongMoveUpToItsEstimatesError(String board) throws LinkException {
    assertThat(tenTurns(board)).isBetween(14.5, 15.3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"virtual", "uno"})
  void motorKeepsItExactlyOnceItsSensorErrorIsStated(String board) throws LinkException {
    assertThat(tenTurns(board, "controller.sensor_error_max=0.0024", "controller.keep_alive=3"))
        .isBetween(8.0, 15.0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"virtual", "uno"})
  void motorMeetsItsSecondSetpointWithItsBucketThreeQuartersFull(String board)
      throws LinkException {
    Lab lab = lab(board, Lab.example("dc-motor"));
    lab.run(260);
    assertThat(lab.rows().subList(200, 251)).allMatch(row -> row.step.tokens >= 9);
  }

  @ParameterizedTest
  @ValueSource(strings = {"virtual", "uno"})
  void motorHoldsItsSetpointsWithinTwoCountsUnderLoad(String board) throws LinkException {
    Lab lab = lab(board, Lab.example("dc-motor"));
    for (long k = 200; k < 250; k++) {
      lab.before.put(k, () -> assertThat(bench.state()[0]).isCloseTo(1, within(2 * COUNT)));
      lab.before.put(
          k + 200, () -> assertThat(bench.state()[0]).isCloseTo(-0.3, within(2 * COUNT)));
      lab.before.put(k + 400, () -> assertThat(bench.state()[0]).isCloseTo(2, within(2 * COUNT)));
    }
    lab.before.put(460L, () -> lab.exchange.postSetpoint(new double[] {2}));
    assertThat(lab.run(660)).isEqualTo(Ending.DONE);
    assertThat(lab.before).isEmpty();
  }
}
