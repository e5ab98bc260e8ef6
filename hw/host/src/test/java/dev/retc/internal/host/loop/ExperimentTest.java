package dev.retc.internal.host.loop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.retc.internal.host.exchange.Ending;
import dev.retc.internal.host.exchange.Experiment;
import dev.retc.internal.host.exchange.Job;
import dev.retc.internal.host.exchange.Row;
import dev.retc.internal.host.exchange.Total;
import dev.retc.internal.problem.Keys;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.sim.Tally;
import dev.retc.protocol.LinkException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ExperimentTest {
  private String explanation;

  private List<Row> record(Problem given, Experiment.Signal signal, int seed, Ending expected)
      throws LinkException {
    Problem problem = given.with(Keys.TRIP.is(false));
    VirtualBench bench = new VirtualBench(problem);
    Lab lab = new Lab(problem, bench);
    assertThat(lab.run(new Job.OpenLoop(problem, new Experiment(signal, 1, 30, seed)), 1000))
        .as(lab.explanation)
        .isEqualTo(expected);
    assertThat(bench.duty()).isZero();
    assertThat(
            lab.exchange.total(Total.REFUSED_UPDATES) + lab.exchange.total(Total.EXPIRED_UPDATES))
        .isZero();
    explanation = lab.explanation;
    return lab.rows();
  }

  static List<Problem> boundedRigs() {
    return List.of(
        Lab.example("heater", "scenario.measurement_noise=0.24"),
        TestRig.resource("level"),
        TestRig.resource("level", "plant.B=-0.01"),
        Lab.example(
            "dc-motor",
            "constraints.x_min=[-3, -inf]",
            "constraints.x_max=[3, inf]",
            "constraints.du_max=5"));
  }

  /** At full amplitude each would pass its bounds by far, and two of them integrate. */
  @ParameterizedTest
  @MethodSource("boundedRigs")
  void turnsBackBeforeABoundAndKeepsTheInputLimits(Problem problem) throws LinkException {
    for (int seed = 0; seed < 40; seed++) {
      Tally tally = new Tally(problem, new double[1]);
      List<Row> rows = record(problem, Experiment.Signal.values()[seed % 2], seed, Ending.DONE);
      rows.forEach(row -> tally.accept(row.step));
      assertThat(tally.breaches()).as("seed %d", seed).isEmpty();
      assertThat(tally.keepsBucket()).isTrue();
      assertThat(rows.stream().mapToDouble(row -> row.step.u[0]).distinct().count())
          .isGreaterThan(3);
    }
  }

  @Test
  void endsOnADeadSensorATripLimitOrABoundThatCannotBeKept() throws LinkException {
    record(
        Lab.example("heater", "scenario.sensor_fault={kind='freeze'}"),
        Experiment.Signal.RANDOM,
        1,
        Ending.TRIPPED);
    assertThat(explanation).contains("A0 (temperature) does not follow");
    Problem overheated = Lab.example("heater", "scenario.load={step=50, u=90}");
    record(overheated, Experiment.Signal.RANDOM, 1, Ending.TRIPPED);
    assertThat(explanation).contains("constraints.y_max");
    record(
        overheated.overridden("hardware.trip_max=55"), Experiment.Signal.RANDOM, 1, Ending.TRIPPED);
    assertThat(explanation).contains("hardware.trip_max");
  }
}
