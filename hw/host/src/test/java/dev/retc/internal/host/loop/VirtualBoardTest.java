package dev.retc.internal.host.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.retc.core.Status;
import dev.retc.internal.design.Design;
import dev.retc.internal.host.board.Channels;
import dev.retc.internal.host.exchange.Ending;
import dev.retc.internal.host.exchange.Row;
import dev.retc.internal.host.exchange.Total;
import dev.retc.internal.problem.Problem;
import dev.retc.internal.sim.Policy;
import dev.retc.internal.sim.Simulator;
import dev.retc.protocol.LinkException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class VirtualBoardTest extends Mishaps {
  @Override
  Lab motorAboutToWrap() {
    return motorWithEncoder(COUNT, -(0x1p31 - 100) * COUNT);
  }

  @Test
  void runWhoseUpdatesAreAllLateEnds() throws LinkException {
    Problem problem = Lab.example("rc-circuit");
    for (int steps : new int[] {30, 100_000}) {
      bench = benchFor(problem);
      Lab lab = new Lab(problem, bench);
      lab.ticksOnTheWay = 1;
      assertThat(lab.run(steps)).isEqualTo(Ending.MISSING);
      assertThat(lab.exchange.total(Total.STEPS)).isLessThan(200);
    }
  }

  @Test
  void stopThatIsNeverConfirmedIsAFailure() throws LinkException {
    Problem problem = Lab.example("dc-motor");
    bench = benchFor(problem);
    Lab lab = new Lab(problem, bench);
    lab.before.put(19L, () -> bench.stopReading());
    assertThat(lab.run(20)).isEqualTo(Ending.UNCONFIRMED);
  }

  @Override
  Bench benchFor(Problem problem) {
    return new VirtualBench(problem);
  }

  /** The examples that have reference results. */
  static Stream<String> references() {
    return Stream.of(Lab.ROOT.resolve("design-tools/src/test/resources/expected").toFile().list())
        .filter(file -> file.endsWith(".csv"))
        .map(file -> file.replace(".csv", ""))
        .sorted();
  }

  @ParameterizedTest
  @MethodSource("references")
  void unwiredProblemRunsAsSimulatedAndKeepAlivesCostNoFeasibility(String name)
      throws LinkException {
    // That reactor starts too near a bound to wait a step for its first update.
    for (int delay = 0; delay <= (name.equals("batch-reactor-constrained") ? 0 : 1); delay++) {
      Problem problem =
          Lab.example(
              name,
              "hardware.mode=" + (delay == 0 ? "immediate" : "tick"),
              "scenario.delay=" + delay);
      Lab lab = new Lab(problem, benchFor(problem));
      assertThat(lab.run(300)).isEqualTo(Ending.DONE);
      assertThat(lab.rows()).allMatch(row -> row.status == Status.OPTIMAL.ordinal());
      assertThat(lab.exchange.cost())
          .isCloseTo(Lab.simulatedCost(problem, 300), withinPercentage(0.1));
    }
  }

  /** A board of version 1 passes over the request for a delay. */
  @Test
  void oldBoardServesADelayOfOneAndIsNamedForALongerOne() throws LinkException {
    for (int delay = 1; delay <= 2; delay++) {
      Problem problem = Lab.example("dc-motor", "hardware.delay=" + delay);
      Lab lab = new Lab(problem, new VirtualBench(problem));
      lab.unknownType = 7;
      if (delay == 1) {
        assertThat(lab.run(50)).isEqualTo(Ending.DONE);
      } else {
        assertThatThrownBy(() -> lab.run(50)).hasMessageContaining("protocol version 1; flash");
      }
    }
  }

  @Test
  void motorAtRestSendsLittleButKeepAlives() throws LinkException {
    Problem problem = Lab.example("dc-motor");
    Lab lab = new Lab(problem, benchFor(problem));
    lab.run(1500);
    List<Row> atRest = lab.rows().subList(400, 1500);
    assertThat(atRest.stream().filter(row -> row.step.transmit).count())
        .isLessThan(2 * atRest.size() / new Channels(problem).keepAlive());
    assertThat(atRest).allMatch(row -> Math.abs(row.step.y[0] + 0.3) < 2 * COUNT);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 4})
  void scenarioIsTheSimulatorsToTheLastDraw(int delay) throws LinkException {
    Problem problem =
        Lab.example(
            "burst",
            "hardware.delay=" + delay,
            "scenario.sample_loss=0.1",
            "scenario.loss_burst=2",
            "controller.keep_alive=14",
            "scenario.loss=0.1",
            "scenario.seed=5",
            "scenario.process_noise=1e-4",
            "scenario.measurement_noise=1e-4",
            "scenario.input_resolution=0.01",
            "scenario.B=[0,0,1.1,0]",
            "scenario.load=[{step=40, u=[0.1]}]");
    Lab lab = new Lab(problem, benchFor(problem));
    lab.run(150);
    Map<Long, Double> inputs =
        lab.rows().stream().collect(Collectors.toMap(row -> row.step.k, row -> row.step.u[0]));
    assertThat(inputs).hasSizeBetween(110, 149);
    Simulator.run(
        problem,
        Policy.rollout(problem, Design.of(problem).compile()),
        150,
        step ->
            assertThat(inputs.getOrDefault(step.k, step.u[0])).isCloseTo(step.u[0], within(1e-9)));
  }

  @Test
  void boardThatFallsSilentEndsTheRun() throws LinkException {
    Problem problem = Lab.example("dc-motor");
    Bench virtual = benchFor(problem);
    Lab lab = new Lab(problem, virtual);
    lab.before.put(
        5L,
        () -> {
          virtual.pressReset();
          virtual.read(new byte[256], false);
        });
    assertThat(lab.run(100)).isEqualTo(Ending.SILENT);
  }
}
