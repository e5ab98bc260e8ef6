package dev.retc.internal.host.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.retc.core.CompiledController;
import dev.retc.internal.design.Design;
import dev.retc.internal.host.exchange.Ending;
import dev.retc.internal.host.exchange.Row;
import dev.retc.internal.problem.Keys;
import dev.retc.internal.problem.Problem;
import dev.retc.protocol.LinkException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.aggregator.ArgumentsAccessor;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("slow")
class TripTest {
  private static final int SEEDS = 200;

  private static Lab lab(Problem problem) {
    return new Lab(problem, new VirtualBench(problem));
  }

  private static String scaled(SimpleMatrix b, double factor) {
    return Arrays.toString(b.scale(factor).getDDRM().data);
  }

  /** Noise, loss, a load, a push, two moves and a gain that is 30 % off, each of the given size. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "dc-motor | [%s] | 40 | 3 | [0, %s] | 10 | [1e-8, 1e-2] | 1e-5",
        "rc-circuit | [%1$s, %1$s] | 2.4 | 1 | [0, %s] | 1 | [1e-5, 1e-5] | 1e-4",
        "inverted-pendulum | [%s, 0] | 0.25 | 0.5 | [0, 0, 0, %s] | 0.4 | [0, 0, 1e-5, 1e-5] | 1e-8"
      })
  void plantUnderControlNeverTrips(ArgumentsAccessor sizes) throws LinkException {
    Problem example =
        Lab.example(sizes.getString(0)).without(Keys.SETPOINTS, Keys.PUSHES, Keys.LOADS);
    CompiledController compiled = Design.of(example).compile();
    int lost = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      Random random = new Random(31L * seed * seed + seed);
      IntToDoubleFunction upTo = column -> sizes.getDouble(column) * (2 * random.nextDouble() - 1);
      Problem problem =
          example.overridden(
              "scenario.seed=" + seed,
              "scenario.loss=0.1",
              "scenario.B=" + scaled(example.plant().b(), seed % 2 == 0 ? 0.7 : 1.3),
              "scenario.process_noise=" + sizes.getString(6),
              "scenario.measurement_noise=" + sizes.getString(7),
              "scenario.setpoint=[{step=20, y=%s}, {step=300, y=%s}]"
                  .formatted(
                      sizes.getString(1).formatted(upTo.applyAsDouble(2)),
                      sizes.getString(1).formatted(upTo.applyAsDouble(2))),
              "scenario.load=[{step=%d, u=[%s]}]"
                  .formatted(random.nextInt(400), upTo.applyAsDouble(3)),
              "scenario.push=[{step=%d, x=%s}]"
                  .formatted(
                      1 + random.nextInt(400),
                      sizes.getString(4).formatted(upTo.applyAsDouble(5))));
      VirtualBench bench = new VirtualBench(problem);
      Lab lab = new Lab(problem, bench);
      Ending ending = lab.run(compiled, 600);
      boolean fallen = problem.states() == 4 && !(Math.abs(bench.state()[1]) < 1);
      lost += fallen ? 1 : 0;
      assertThat(fallen || ending == Ending.DONE).as("seed %d: %s", seed, lab.explanation).isTrue();
    }
    System.out.println(sizes.getString(0) + ": control was lost in " + lost + " of " + SEEDS);
    assertThat(lost).isLessThan(SEEDS / 4);
  }

  @Test
  void keyTurnsTheCheckOff() throws LinkException {
    Problem backwards = Lab.example("dc-motor", "scenario.B=[0, -50]");
    assertThat(lab(backwards).run(200)).isEqualTo(Ending.TRIPPED);
    assertThat(lab(backwards.overridden("hardware.trip=false")).run(200)).isEqualTo(Ending.DONE);
  }

  @Test
  void limitTripsAtTheFirstSampleBeyondIt() throws LinkException {
    Lab lab = lab(Lab.example("dc-motor", "hardware.trip=false", "hardware.trip_max=0.5"));
    assertThat(lab.run(200)).isEqualTo(Ending.TRIPPED);
    assertThat(lab.rows())
        .filteredOn(row -> row.step.y[0] > 0.5)
        .singleElement()
        .matches(row -> row.status == Row.SKIPPED, "is not acted on");
    assertThat(lab.explanation)
        .contains("E1 (angle) reads 0.5", "rad, past the 0.5 of hardware.trip_max");
  }

  @Test
  void startBeyondALimitIsNeverArmed() throws LinkException {
    Lab lab = lab(Lab.example("rc-circuit", "hardware.trip_min=[-inf, -2]"));
    assertThat(lab.run(200)).isEqualTo(Ending.TRIPPED);
    assertThat(lab.rows()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "-1e-4, 0.00157, E1 (position) moves against",
    "1e-4, -0.00157, E2 (angle) moves against",
    "1e9, 0.00157, E1 (position) does not follow",
    "1e-4, 1e9, E2 (angle) does not follow"
  })
  void pendulumsFaultIsPutDownToTheRightEncoder(String first, String second, String cause)
      throws LinkException {
    Problem problem = Lab.example("inverted-pendulum");
    String wiring =
        "hardware.input=[{channel='E1', gain=%s}, {channel='E2', gain=%s}]"
            .formatted(first, second);
    Lab lab = new Lab(problem, new VirtualBench(problem.overridden(wiring)));
    assertThat(lab.run(400)).isEqualTo(Ending.TRIPPED);
    assertThat(lab.explanation).contains(cause);
  }

  @Test
  void absoluteEncoderKeepsItsCountAndIsNotReadAsASpeed() throws LinkException {
    String wiring = "hardware.input=[{channel='E1', gain=0.005, %s}]";
    Problem problem = Lab.example("dc-motor", wiring.formatted("absolute=true"));
    Lab lab = new Lab(problem, new VirtualBench(problem.overridden(wiring.formatted("offset=-4"))));
    assertThat(lab.run(200)).isEqualTo(Ending.DONE);
    List<Row> rows = lab.rows();
    assertThat(rows.get(0).step.x).containsExactly(new double[] {4, 0}, within(1e-9));
    assertThat(rows.get(199).step.y[0]).isCloseTo(1, within(0.02));
  }
}
