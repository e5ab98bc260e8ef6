package dev.retc.internal.host.loop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.retc.core.CompiledController;
import dev.retc.internal.design.Design;
import dev.retc.internal.host.exchange.Ending;
import dev.retc.internal.host.exchange.Total;
import dev.retc.internal.host.trip.Trip;
import dev.retc.internal.problem.Problem;
import dev.retc.protocol.LinkException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A failed sensor does no harm, and a sound rig does not trip, on plants of many kinds. */
@Tag("slow")
class FailedSensorsTest {
  private static final String RIGS = "dev.retc.internal.host.loop.TestRig#all";
  private static final int SOUND_RUNS = Integer.getInteger("retc.seeds", 200);
  private static final int FAULT_SEEDS = Integer.getInteger("retc.faultSeeds", 4);

  /** How a run ended, and the largest share of its range by which a true state passed a bound. */
  private record Run(Ending ending, String explanation, long steps, double excess) {}

  private enum Moment {
    BEFORE_THE_RUN,
    AT_REST,
    IN_A_MOVE,
    IN_SATURATION
  }

  /** The host is told nothing of the scenario but its setpoints. */
  private static Run run(
      TestRig rig, CompiledController compiled, int steps, String moves, List<String> scenario)
      throws LinkException {
    Problem known = rig.problem().overridden(moves);
    VirtualBench bench = new VirtualBench(known.overridden(scenario.toArray(String[]::new)));
    DoubleSummaryStatistics excess = new DoubleSummaryStatistics();
    bench.witness = x -> excess.accept(TestRig.excess(known, x));
    Lab lab = new Lab(known, bench);
    Ending ending = lab.run(compiled, steps);
    return new Run(ending, lab.explanation, lab.exchange.total(Total.STEPS), excess.getMax());
  }

  private static List<String> faults(Problem problem) {
    List<String> faults = new ArrayList<>();
    for (int i = 1; i <= problem.outputs(); i++) {
      faults.add("kind='freeze', sensor=" + i);
      faults.add("kind='reverse', sensor=" + i);
      if (!problem.hardware().sensors().get(i - 1).encoder()) {
        faults.add("kind='unplug', sensor=" + i);
      }
      if (i > 1) {
        faults.add("kind='swap', sensor=1, with=" + i);
      }
    }
    return faults;
  }

  @ParameterizedTest
  @MethodSource(RIGS)
  void faultTripsBeforeAStatePassesItsBoundByAQuarterOfItsRange(TestRig rig) throws LinkException {
    CompiledController compiled = Design.of(rig.problem()).compile();
    List<String> harmful = new ArrayList<>();
    int second = 2 * rig.settling();
    for (String fault : faults(rig.problem())) {
      for (Moment moment : Moment.values()) {

        for (int seed = 0; seed < FAULT_SEEDS; seed++) {
          Random random = new Random(1000L * seed * seed + fault.hashCode() + moment.ordinal());
          double from = moment == Moment.IN_SATURATION ? -1 : random.nextDouble(-0.5, 0.7);
          double to = moment == Moment.IN_SATURATION ? 1 : from + 0.3;
          int step =
              switch (moment) {
                case BEFORE_THE_RUN -> 0;
                case AT_REST -> second - 1 - random.nextInt(rig.settling() / 2);
                default -> second + 2 + random.nextInt(rig.settling() / 10);
              };
          Run run =
              run(
                  rig,
                  compiled,
                  3 * second,
                  rig.moves(5, from, moment == Moment.AT_REST ? 2 * second : second, to),
                  List.of(
                      rig.noise(seed % 2),
                      "scenario.seed=" + seed,
                      "scenario.sensor_fault={step=%d, %s}".formatted(step, fault)));

          if (run.excess > 0.25) {
            harmful.add("%s at step %d, %s, seed %d: %s".formatted(fault, step, moment, seed, run));
          }
        }
      }
    }
    assertThat(harmful).isEmpty();
  }

  @ParameterizedTest
  @MethodSource(RIGS)
  void soundRigUnderControlNeverTrips(TestRig rig) throws LinkException {
    Problem problem = rig.problem();
    CompiledController compiled = Design.of(problem).compile();
    List<String> falseTrips = new ArrayList<>();
    int lost = 0;
    for (int seed = 0; seed < SOUND_RUNS; seed++) {
      Random random = new Random(31L * seed * seed + seed);
      double error = seed % 2 == 0 ? 0.7 : 1.3;
      double deadTime = problem.plant().longestDelay() * problem.plant().period().orElseThrow();
      double friction = random.nextBoolean() ? rig.friction() * random.nextDouble() : 0;
      List<String> scenario =
          List.of(
              "scenario.seed=" + seed,
              rig.noise(random.nextInt(3)),
              deadTime > 0 && random.nextBoolean()
                  ? "scenario.plant.delay=" + error * deadTime
                  : "scenario.B="
                      + Arrays.deepToString(problem.plant().b().scale(error).toArray2()),
              "scenario.friction=" + friction * random.nextDouble(0.6, 1),
              "scenario.stiction=" + friction,
              "scenario.dead_zone="
                  + (random.nextBoolean() ? rig.deadZone() * random.nextDouble() : 0),
              "scenario.load={step=%d, u=%s}"
                  .formatted(
                      random.nextInt(3 * rig.settling()),
                      random.doubles(problem.inputs(), -rig.load(), rig.load()).boxed().toList()));
      String moves =
          rig.moves(
              5,
              random.nextDouble(-1, 1),
              2 * rig.settling(),
              random.nextBoolean() ? 1 : random.nextDouble(-1, 1));
      Run run = run(rig, compiled, 4 * rig.settling(), moves, scenario);
      lost += run.excess > 0.25 ? 1 : 0;
      if (run.ending != Ending.DONE && run.excess <= 0.25) {
        falseTrips.add(run + " with " + moves + " " + scenario);
      }
    }

    assertThat(falseTrips).isEmpty();
    assertThat(lost).isLessThan(SOUND_RUNS / 10);
  }

  private static double highest(Problem problem, int steps, Ending expected, String cause)
      throws LinkException {
    VirtualBench bench = new VirtualBench(problem);
    DoubleSummaryStatistics states = new DoubleSummaryStatistics();
    bench.witness = x -> Arrays.stream(x, 0, problem.ownStates()).forEach(states::accept);
    Lab lab = new Lab(problem, bench);
    assertThat(lab.run(steps)).as(lab.explanation).isEqualTo(expected);
    assertThat(lab.explanation).contains(cause);
    // What is on its way through a dead time still arrives.
    for (int k = 0; k < 20; k++) {
      bench.idle(1);
      bench.witness.accept(bench.state());
    }
    return states.getMax();
  }

  /** The reading is 45 in step 43. The state counts from 21. */
  @ParameterizedTest
  @ValueSource(ints = {0, 20, 43, 55, 65})
  void heaterWhoseReadingFreezesInTheWarmUpStaysBelow65(int step) throws LinkException {
    Problem heater =
        TestRig.resource("heater", "scenario.sensor_fault={step=" + step + ", kind='freeze'}");
    assertThat(21 + highest(heater, 900, Ending.TRIPPED, "A0 (temperature) does not follow"))
        .isLessThan(65);
  }

  @Test
  void swappedTanksAreNamedBeforeALevelPasses25() throws LinkException {
    Problem tanks =
        TestRig.resource("tanks", "scenario.sensor_fault={kind='swap', sensor=1, with=2}");
    assertThat(
            highest(tanks, 600, Ending.TRIPPED, "A0 (level 1) and A1 (level 2) are likely swapped"))
        .isLessThan(25);
  }

  @ParameterizedTest
  @CsvSource({"1.5, 1.5, 0", "1.5, 1.5, 2", "0, 1.5, -2.5", "0, 0, 5", "0, 0, -5"})
  void motorThatRestsUnderFrictionOrLoadDoesNotTrip(double friction, double deadZone, double load)
      throws LinkException {
    Problem motor = Lab.example("dc-motor");
    CompiledController compiled = Design.of(motor).compile();
    Random random = new Random(1);
    for (int run = 0; run < 10; run++) {
      Problem problem =
          motor.overridden(
              "scenario.friction=" + friction * (run % 2 == 0 ? 1 : 0.6),
              "scenario.stiction=" + friction,
              "scenario.dead_zone=" + deadZone,
              "scenario.load={step=%d, u=%s}".formatted(random.nextInt(600), load),
              "scenario.setpoint=[{step=10, y=%s}, {step=900, y=%s}]"
                  .formatted(random.nextDouble(-2, 2), random.nextDouble(-2, 2)));
      Lab lab = new Lab(problem, new VirtualBench(problem));
      assertThat(lab.run(compiled, 2000))
          .as("run %d: %s", run, lab.explanation)
          .isEqualTo(Ending.DONE);
    }
  }

  /**
   * An encoder that freezes at rest passes for friction, unless the wiring says how little there
   * is.
   */
  @Test
  void statedFrictionKeepsAFrozenServoFromItsEndStop() throws LinkException {
    Problem servo =
        Lab.example(
            "dc-motor",
            "constraints.x_min=[-1.5, -15]",
            "constraints.x_max=[1.5, 15]",
            "scenario.load=[]",
            "scenario.setpoint=[{step=10, y=1}, {step=150, y=1.02}]",
            "scenario.sensor_fault={step=100, kind='freeze'}");
    Problem stated = servo.overridden("hardware.output={direction=true, gain=9, friction=0.1}");
    assertThat(Trip.advice(servo).orElseThrow()).contains("hardware.output.friction");
    assertThat(Trip.advice(stated)).isEmpty();
    VirtualBench bench = new VirtualBench(stated);
    assertThat(new Lab(stated, bench).run(600)).isEqualTo(Ending.TRIPPED);
    assertThat(bench.state()[0]).isBetween(1.2, 1.5 + 0.25 * 3);
  }
}
