package dev.retc.internal.host.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.retc.internal.host.exchange.Ending;
import dev.retc.internal.host.exchange.Row;
import dev.retc.internal.host.exchange.Total;
import dev.retc.internal.problem.Keys;
import dev.retc.internal.problem.Problem;
import dev.retc.protocol.LinkException;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What every board must do under the loop, faults included. */
abstract class Conformance extends BoardRules {
  static final double COUNT = 2 * Math.PI / 1320;

  private Lab lab(String example, String... overrides) {
    Problem problem = Lab.example(example, overrides);
    bench = benchFor(problem);
    return new Lab(problem, bench);
  }

  /** The motor with a safe duty that is not zero, and a setpoint that it cannot hold with that. */
  private Lab motor() {
    return lab("dc-motor", "hardware.output=[{direction=true, gain=9, safe=0.5625}]");
  }

  @ParameterizedTest
  @CsvSource({
    "rc-circuit, tick",
    "rc-circuit, immediate",
    "dc-motor, tick",
    "inverted-pendulum, tick"
  })
  void loopCostsWhatTheSimulatorSaysAndNothingIsRefused(String example, String mode)
      throws LinkException {
    Lab lab = lab(example, "hardware.mode=" + mode);
    assertThat(lab.run(400)).isEqualTo(Ending.DONE);
    assertThat(lab.exchange.cost())
        .isCloseTo(
            Lab.simulatedCost(Lab.example(example, "hardware.mode=" + mode), 400),
            withinPercentage(5));
    assertThat(
            List.of(
                Total.REFUSED_UPDATES,
                Total.LATE_UPDATES,
                Total.EXPIRED_UPDATES,
                Total.LOST_SAMPLES))
        .allMatch(total -> lab.exchange.total(total) == 0);
    assertThat(lab.rows()).hasSize(400);
    assertThat(bench.duty()).isZero();
  }

  /** Returns the motor's greatest true speed on a move of ten turns. */
  private double tenTurns(String... overrides) throws LinkException {
    Problem problem =
        Lab.example("dc-motor", overrides)
            .without(Keys.SETPOINTS, Keys.PUSHES, Keys.LOADS)
            .overridden("scenario.setpoint=[{step=5, y=[62.832]}]");
    bench = benchFor(problem);
    Lab lab = new Lab(problem, bench);
    double[] fastest = {0};
    LongStream.range(0, 800)
        .forEach(k -> lab.before.put(k, () -> fastest[0] = Math.max(fastest[0], bench.state()[1])));
    assertThat(lab.run(800)).isEqualTo(Ending.DONE);
    assertThat(bench.state()[0]).isCloseTo(62.832, within(3 * COUNT));
    System.out.println("ten turns, fastest: " + fastest[0]);
    return fastest[0];
  }

  @Test
  void motorKeepsItsSpeedLimitOnALongMoveUpToItsEstimatesError() throws LinkException {
    assertThat(tenTurns()).isBetween(14.5, 15.3);
  }

  @Test
  void motorKeepsItExactlyOnceItsSensorErrorIsStated() throws LinkException {
    assertThat(tenTurns("controller.sensor_error_max=0.0024", "controller.keep_alive=3"))
        .isBetween(8.0, 15.0);
  }

  @Test
  void motorMeetsItsSecondSetpointWithItsBucketThreeQuartersFull() throws LinkException {
    Lab lab = lab("dc-motor");
    lab.run(260);
    assertThat(lab.rows().subList(200, 251)).allMatch(row -> row.step.tokens >= 9);
  }

  @Test
  void motorHoldsItsSetpointsWithinTwoCountsUnderLoad() throws LinkException {
    Lab lab = lab("dc-motor");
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

  @Test
  void keepAlivesHoldAQuietOutput() throws LinkException {
    Lab lab = lab("rc-circuit", "controller.bucket_weight=1");
    assertThat(lab.run(600)).isEqualTo(Ending.DONE);
    assertThat(lab.exchange.total(Total.TRANSMISSIONS)).isBetween(600L / 20 - 1, 60L);
    assertThat(lab.exchange.total(Total.EXPIRED_UPDATES)).isZero();
  }

  @Test
  void badFramesAreCountedAndSurvived() throws LinkException {
    Lab lab = motor();
    UnaryOperator<byte[]> lose = frame -> new byte[0];
    UnaryOperator<byte[]> corrupt =
        frame -> {
          frame[frame.length / 2] ^= (byte) (frame[frame.length / 2] == 1 ? 2 : 1);
          return frame;
        };
    UnaryOperator<byte[]> repeat =
        frame -> {
          byte[] twice = Arrays.copyOf(frame, 2 * frame.length);
          System.arraycopy(frame, 0, twice, frame.length, frame.length);
          return twice;
        };
    UnaryOperator<byte[]> delay =
        frame -> {
          bench.idle(1);
          return frame;
        };
    List<UnaryOperator<byte[]>> faults = List.of(lose, corrupt, repeat, delay);
    for (int i = 0; i < faults.size(); i++) {
      UnaryOperator<byte[]> fault = faults.get(i);
      lab.before.put(12L + 20 * i, () -> lab.nextToBoard = fault);
      lab.before.put(
          102L + 20 * i, () -> lab.nextToHost = fault == delay ? UnaryOperator.identity() : fault);
    }
    lab.before.put(245L, () -> assertThat(bench.state()[0]).isCloseTo(1, within(3 * COUNT)));
    assertThat(lab.run(250)).isEqualTo(Ending.DONE);
    assertThat(
            List.of(
                Total.DAMAGED_FRAMES,
                Total.REPEATED_FRAMES,
                Total.LOST_SAMPLES,
                Total.LATE_UPDATES,
                Total.REFUSED_UPDATES))
        .map(lab.exchange::total)
        .containsExactly(2L, 2L, 2L, 1L, 0L);
  }

  @Test
  void afterAStallOnlyTheNewestSampleIsActedOn() throws LinkException {
    Lab lab = motor();
    lab.before.put(20L, () -> bench.idle(60));
    lab.before.put(245L, () -> assertThat(bench.state()[0]).isCloseTo(1, within(3 * COUNT)));
    assertThat(lab.run(250)).isEqualTo(Ending.DONE);
    List<Row> rows = lab.rows();
    assertThat(rows.subList(20, 79))
        .allMatch(row -> row.status == Row.SKIPPED && !row.step.transmit);
    assertThat(rows.get(78).step.u).containsExactly(0.5625);
    assertThat(rows.get(79).status).isNotEqualTo(Row.SKIPPED);
    assertThat(
            List.of(
                Total.SKIPPED_STEPS,
                Total.EXPIRED_UPDATES,
                Total.LATE_UPDATES,
                Total.REFUSED_UPDATES))
        .map(lab.exchange::total)
        .containsExactly(59L, 1L, 0L, 0L);
  }

  @Test
  void stopRequestLeavesTheOutputSafeEvenIfTheFirstStopIsLost() throws LinkException {
    Lab lab = motor();
    lab.before.put(
        14L,
        () -> {
          assertThat(bench.duty()).isNotEqualTo(SAFE);
          lab.exchange.requestStop();
          lab.nextToHost = frame -> new byte[0];
          lab.nextToBoard = frame -> new byte[0];
        });
    assertThat(lab.run(Long.MAX_VALUE)).isEqualTo(Ending.DONE);
    assertThat(bench.duty()).isEqualTo(SAFE);
  }

  @Test
  void resetInMidRunEndsItWithTheOutputOff() throws LinkException {
    Lab lab = motor();
    lab.before.put(14L, () -> bench.pressReset());
    assertThat(lab.run(100)).isEqualTo(Ending.RESET);
    bench.idle(2);
    assertThat(bench.duty()).isZero();
    assertThat(lab.rows()).hasSize(14);
  }

  @Test
  void unpluggingEndsIt() throws LinkException {
    Lab lab = motor();
    lab.before.put(14L, () -> bench.unplug());
    assertThat(lab.run(100)).isEqualTo(Ending.CLOSED);
    assertThat(lab.rows()).hasSize(14);
  }

  @Test
  void boardThatStopsReadingEndsItBeforeAWriteCanBlock() throws LinkException {
    Lab lab = motor();
    lab.before.put(14L, () -> bench.stopReading());
    assertThat(lab.run(10_000)).isEqualTo(Ending.UNHEARD);
    assertThat(bench.duty()).isEqualTo(SAFE);
  }

  @Test
  void infeasibleStartIsNeverArmed() throws LinkException {
    Lab lab = lab("rc-circuit", "constraints.x_min=-2");
    assertThat(lab.run(100)).isEqualTo(Ending.INFEASIBLE);
    assertThat(lab.exchange.total(Total.TRANSMISSIONS)).isZero();
    assertThat(bench.duty()).isZero();
  }
}
