package dev.retc.internal.host.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.retc.internal.host.exchange.Ending;
import dev.retc.internal.host.exchange.Total;
import dev.retc.internal.problem.Problem;
import dev.retc.protocol.Link;
import dev.retc.protocol.LinkException;
import java.io.IOException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The mishaps of a lab, each of which must end the run safely or do it no harm. */
abstract class Mishaps extends Conformance {
  /** The host believes the example, and the bench is wired otherwise. */
  Lab miswired(String example, String wiring) {
    bench = benchFor(Lab.example(example, "hardware.input=" + wiring));
    return new Lab(Lab.example(example), bench);
  }

  Lab motorWithEncoder(double gain, double offset) {
    return miswired("dc-motor", "[{channel='E1', gain=%s, offset=%s}]".formatted(gain, offset));
  }

  @Test
  void reversedEncoderTripsWithinAHundredSteps() throws LinkException {
    Lab lab = motorWithEncoder(-COUNT, 0);
    assertThat(lab.run(100)).isEqualTo(Ending.TRIPPED);
    assertThat(lab.explanation).contains("E1 (angle)", "backwards");
    assertThat(bench.duty()).isZero();
  }

  @Test
  void stuckEncoderTripsSoonAfterAMoveIsAskedFor() throws LinkException {
    Lab lab = motorWithEncoder(1e9, 0);
    assertThat(lab.run(100)).isEqualTo(Ending.TRIPPED);
    assertThat(lab.explanation).contains("E1 (angle)", "stuck or unplugged");
    assertThat(bench.duty()).isZero();
  }

  /** The second sensor of the RC circuit, which reads 0, reads the middle, or runs backwards. */
  @ParameterizedTest
  @CsvSource({"1e9, 0, stuck", "1e6, -3e8, stuck", "-0.0048828125, 2.495, backwards"})
  void failedAnalogSensorTrips(String gain, String offset, String cause) throws LinkException {
    Lab lab =
        miswired(
            "rc-circuit",
            "[{channel='A0', gain=0.0048828125, offset=-2.5}, {channel='A1', gain=%s, offset=%s}]"
                .formatted(gain, offset));
    assertThat(lab.run(700)).isEqualTo(Ending.TRIPPED);
    assertThat(lab.explanation).contains("A1 (second stage)", cause);
    assertThat(bench.duty()).isZero();
  }

  /**
   * The heater of the tests, a hundred times as fast, so that the simulated chip need not run for
   * minutes.
   */
  @Test
  void heaterWhoseReadingFreezesAt45TripsBelow65() throws LinkException {
    Problem heater =
        TestRig.resource(
            "heater",
            "plant.period=0.02",
            "plant.den=[1.4, 1]",
            "plant.delay=0.15",
            "scenario.sensor_fault={step=43, kind='freeze'}");
    bench = benchFor(heater);
    Lab lab = new Lab(heater, bench);
    assertThat(lab.run(200)).isEqualTo(Ending.TRIPPED);
    assertThat(lab.rows())
        .last()
        .satisfies(row -> assertThat(row.step.y[0]).isCloseTo(45, within(1.0)));
    assertThat(bench.duty()).isZero();
    bench.idle(6);
    assertThat(21 + bench.state()[0]).isBetween(55.0, 65.0);
  }

  @Test
  void motorWithItsDeadZoneCompensatedSettlesWithinTwoCounts() throws LinkException {
    Problem motor =
        Lab.example(
            "dc-motor",
            "hardware.output={direction=true, gain=9, dead_zone=0.12}",
            "scenario.load=[]");
    bench = benchFor(motor);
    Lab lab = new Lab(motor, bench);
    assertThat(lab.run(250)).isEqualTo(Ending.DONE);
    assertThat(lab.rows().subList(50, 250))
        .allSatisfy(row -> assertThat(row.step.y[0]).isCloseTo(1, within(2 * COUNT)));
  }

  @Test
  void frictionAndADeadZoneCostWhatTheSimulatorSays() throws LinkException {
    Problem motor = Lab.example("dc-motor", "scenario.friction=1.5", "scenario.dead_zone=1.5");
    bench = benchFor(motor);
    Lab lab = new Lab(motor, bench);
    assertThat(lab.run(100)).isEqualTo(Ending.DONE);
    assertThat(lab.rows().stream().mapToDouble(row -> row.step.stageCost).sum())
        .isCloseTo(Lab.simulatedCost(motor, 100), withinPercentage(5))
        .isGreaterThan(1.3 * Lab.simulatedCost(Lab.example("dc-motor"), 100));
  }

  @Test
  void encoderThatIsNotAtZeroStartsFromWhereItIs() throws LinkException {
    Lab lab = motorWithEncoder(COUNT, -700 * COUNT);
    assertThat(lab.run(250)).isEqualTo(Ending.DONE);
    assertThat(lab.rows().get(0).step.x).containsExactly(0, 0);
    assertThat(bench.state()[0]).isCloseTo(1, within(3 * COUNT));
  }

  /** Returns a motor whose encoder stands 100 counts below 2³¹. */
  abstract Lab motorAboutToWrap() throws IOException;

  @Test
  void encoderMayPassTheEndOfItsThirtyTwoBits() throws LinkException, IOException {
    Lab lab = motorAboutToWrap();
    assertThat(lab.run(250)).isEqualTo(Ending.DONE);
    assertThat(bench.state()[0]).isCloseTo(1, within(3 * COUNT));
    link = new Link(bench);
    link.greet();
    link.configure(configuration(10_000, false));
    assertThat(next().reading(0)).isLessThan(Integer.MIN_VALUE + 200);
  }

  @Test
  void lostSamplesDoNotPutOffTheKeepAlive() throws LinkException {
    Problem problem = Lab.example("rc-circuit", "controller.bucket_weight=1");
    bench = benchFor(problem);
    Lab lab = new Lab(problem, bench);
    for (long k = 14; k < 700; k += 15) {
      lab.before.put(k, () -> lab.nextToHost = frame -> new byte[0]);
    }
    assertThat(lab.run(700)).isEqualTo(Ending.DONE);
    assertThat(lab.exchange.total(Total.LOST_SAMPLES)).isGreaterThan(40);
    assertThat(lab.exchange.total(Total.EXPIRED_UPDATES)).isZero();
    long[] sent =
        lab.rows().stream().filter(row -> row.step.transmit).mapToLong(row -> row.step.k).toArray();
    assertThat(
            IntStream.range(1, sent.length)
                .mapToLong(i -> sent[i] - sent[i - 1])
                .max()
                .orElseThrow())
        .isBetween(20L, 21L);
  }
}
